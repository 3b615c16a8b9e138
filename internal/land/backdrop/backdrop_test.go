package backdrop_test

import (
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/land/backdrop"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/presets"
)

const side = 64 // cells

func surrounded(t *testing.T, input string, overrides ...string) (own, all *cover.Terrain) {
	preset := fixture.Must(presets.Load(input, append(overrides, "size=65")...))
	own = fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(preset, plan.Options{}))))
	return own, fixture.Must(own.WithBackdrop(t.Context()))
}

// coastFile writes hills in the east that fall to a sea in the west.
func coastFile(t *testing.T) string {
	m, path := image.NewGray16(image.Rect(0, 0, side+1, side+1)), filepath.Join(t.TempDir(), "coast.png")
	for i := range (side + 1) * (side + 1) {
		x, y := float64(i%(side+1)), float64(i/(side+1))
		m.SetGray16(int(x), int(y), color.Gray16{uint16(x * (700 + 200*math.Sin(x/3)*math.Cos(y/4)))})
	}
	f := fixture.Must(os.Create(path))
	fixture.OK(t, png.Encode(f, m))
	fixture.OK(t, f.Close())
	return path
}

func TestASurroundJoinsItsTerrainAndGoesOnLikeIt(t *testing.T) {
	for _, c := range [][]string{
		{"hills", "extent=3000"}, {"dunes"}, {coastFile(t), "extent=4000", "elevation=[10, 500]"},
	} {
		own, all := surrounded(t, c[0], c[1:]...)
		wide := fixture.Must(all.Heights(t.Context(), own.Bounds().Inset(-side)))
		inner := fixture.Must(own.Heights(t.Context(), own.Bounds()))
		if !slices.Equal(wide.Crop(own.Bounds()).Data, inner.Data) {
			t.Errorf("%s: the terrain itself has changed", c[0])
		}
		corner := image.Rect(side-3, -20, side+30, 5)
		if !slices.Equal(wide.Crop(corner).Data, fixture.Must(all.Heights(t.Context(), corner)).Data) {
			t.Errorf("%s: a window differs from the whole", c[0])
		}
		// rise is the mean step from each column to the next. A wall would make it large, and streaks 0.
		rise := func(from, to int) (mean float64) {
			for i := range (to - from) * side {
				x, y := from+i/side, i%side
				mean += math.Abs(float64(wide.At(x+1, y)-wide.At(x, y))) / float64((to-from)*side)
			}
			return mean
		}
		usual := rise(side/2, side)
		for x := side; x < side+8; x++ {
			if step := rise(x, x+1); step > 2*usual {
				t.Errorf("%s: the land steps by %.1f m at column %d, and usually by %.1f", c[0], step, x, usual)
			}
		}
		if far := rise(side+16, 2*side); far < usual/5 || far > 2*usual {
			t.Errorf("%s: far out the land steps by %.1f m, and on the terrain by %.1f", c[0], far, usual)
		}
	}
}

func TestTheSeaGoesOnAsSea(t *testing.T) {
	const reach = backdrop.Reach * side
	_, coast := surrounded(t, coastFile(t), "extent=4000", "elevation=[-150, 400]")
	if _, highest := fixture.Must(coast.Heights(t.Context(), image.Rect(-reach, 0, 0, side))).Range(); highest >= 0 {
		t.Errorf("off the coast, land rises to %g m", highest)
	}
	lowest, _ := fixture.Must(coast.Heights(t.Context(), image.Rect(side, 0, side+reach, side))).Range()
	if lowest <= 0 {
		t.Errorf("inland, the ground sinks to %g m", lowest)
	}
	_, island := surrounded(t, "island", "steps.1.erode.spacing=400")
	_, highest := fixture.Must(island.Heights(t.Context(), image.Rect(-reach, -reach, reach, -4))).Range()
	if highest >= 0 {
		t.Errorf("around an island, land rises to %g m", highest)
	}
}
