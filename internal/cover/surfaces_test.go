package cover_test

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// weightOf returns how fully one surface covers the ground, from 0 to 1.
func weightOf(t *testing.T, input, keys string, overrides ...string) *heightmap.Grid {
	t.Helper()
	p := testbed.PieceOf(t, input, append(overrides, "palette=gray", "surfaces=[{"+keys+"}]")...)
	return testbed.ChannelOf(testbed.PictureOf(t, p, pipeline.Splat), 1)
}

// Keys: Surface.height Surface.slope Surface.curvature Surface.flow Surface.sediment
func TestMeaningOfASurfacesSpans(t *testing.T) {
	testbed.ErodesInParallel(t)
	waves := testbed.Sculpt(t, func(east, south float64) float64 { return 300 + 40*math.Sin(east/40) + south/10 })
	for _, c := range []struct {
		keys, input string
		kind        pipeline.MapKind
		lo, hi      float32
	}{
		{"height: [320, 370]", waves, pipeline.Height, 320, 370},
		{"slope: [15, 35]", waves, pipeline.Slope, 15, 35},
		{"curvature: [0.2, 1]", waves, pipeline.Curvature, 0.2, 1},
		{"curvature: [-0.5, -0.1]", waves, pipeline.Curvature, -0.5, -0.1},
		{"flow: [0.6, 1]", waves, pipeline.Flow, 0.6, 1},
		{"flow: [0.6, 1]", testbed.WornHills, pipeline.Flow, 0.6, 1},
		{"flow: [0, 0.6]", testbed.WornHills, pipeline.Flow, 0, 0.6},
		{"sediment: [0.5, 1]", testbed.WornHills, pipeline.Sediment, 0.5, 1},
	} {
		p := testbed.PieceOf(t, c.input, "palette=gray", "surfaces=[{"+testbed.Crisp+c.keys+"}]")
		weight, by := testbed.ChannelOf(testbed.PictureOf(t, p, pipeline.Splat), 1), testbed.ValuesOf(t, p, c.kind)
		const rounding = 0.001
		outside := append(testbed.ValuesWhere(weight, by, -1e9, c.lo-rounding), testbed.ValuesWhere(weight, by, c.hi+rounding, 1e9)...)
		testbed.WantNear(t, c.keys+", inside", testbed.MeanOf(testbed.ValuesWhere(weight, by, c.lo, c.hi)), 1, 0.002)
		testbed.WantNear(t, c.keys+", outside", testbed.MeanOf(outside), 0, 0.002)
	}
	both := weightOf(t, testbed.EastwardRamp, testbed.Crisp+"height: [40, 80], slope: [5, 6]")
	testbed.WantProfile(t, "both spans hold", both, 0, 0, 1, 1, 0)
	one := weightOf(t, testbed.EastwardRamp, testbed.Crisp+"height: [40, 80], slope: [6, 7]")
	testbed.WantProfile(t, "only one holds", one, 0, 0, 0, 0, 0)
}

// Keys: Surface.softness
func TestMeaningOfASurfacesSoftness(t *testing.T) {
	t.Parallel()
	fade := func(softness string) float64 {
		row := weightOf(t, testbed.EastwardRamp, "height: [50, 1000], variation: 0, "+softness).Row(50)
		testbed.WantNear(t, softness+", at the limit", row[50], 0.5, 0.01)
		if !slices.IsSorted(row) {
			t.Errorf("%s: the weight does not rise with the height: %v", softness, row)
		}
		return testbed.ShareOf(row, func(w float32) bool { return w > 0 && w < 1 })
	}
	testbed.WantNear(t, "the fade at three times the softness", fade("softness: 0.9")/fade("softness: 0.3"), 3, 0.4)
}

// Keys: Surface.variation
func TestMeaningOfASurfacesVariation(t *testing.T) {
	t.Parallel()
	const upperHalf = "height: [50.5, 1000], softness: 0, "
	straight := fixture.Grid(101, 101, 1, func(x, _ float64) float64 { return min(max(x-50, 0), 1) })
	strayed := func(variation string) float64 {
		return math.Pow(testbed.Difference(weightOf(t, testbed.EastwardRamp, upperHalf+variation, "extent=10000"), straight), 2)
	}
	testbed.WantNear(t, "the share on the wrong side at 0", strayed("variation: 0"), 0, 0)
	testbed.WantGrowing(t, "the share on the wrong side", 2, 0.002, strayed("variation: 0.3"), strayed("variation: 1"))
}

// Keys: Surface.cover
func TestMeaningOfCover(t *testing.T) {
	t.Parallel()
	for _, cover := range []float64{0, 0.2, 0.5, 0.8, 1} {
		keys := fmt.Sprint("cover: ", cover)
		testbed.WantNear(t, keys, testbed.MeanOf(weightOf(t, testbed.LevelGround, keys, "extent=20000").Data), cover, 0.1)
	}
}

// Beds are level, so on a ramp they change the shade from column to column, and not from row to row.
//
// Keys: Surface.strata
func TestMeaningOfASurfacesStrata(t *testing.T) {
	t.Parallel()
	banding := func(strata string) float64 {
		shade := testbed.ChannelOf(testbed.PictureOf(t, testbed.PieceOf(t, testbed.EastwardRamp, "surfaces=[{"+strata+"}]"), pipeline.Color), 0)
		return testbed.StepAcross(shade, 2, 0) / testbed.StepAcross(shade, 0, 2)
	}
	testbed.WantNear(t, "the banding at 0", banding("strata: 0"), 1, 0.15)
	testbed.WantGrowing(t, "the banding", 1.3, 1, banding("strata: 0.5"), banding("strata: 1"))
}

// Keys: Preset.surfaces Surface.palette
func TestMeaningOfSurfaces(t *testing.T) {
	t.Parallel()
	const (
		green = "{" + testbed.Crisp + "palette: '#00ff00', height: [20, 1000]}"
		blue  = "{" + testbed.Crisp + "palette: '#0000ff', height: [60, 1000]}"
	)
	for surfaces, want := range map[string][3]int{green + ", " + blue: {0, 1, 2}, blue + ", " + green: {0, 1, 1}} {
		m := testbed.PictureOf(t, testbed.PieceOf(t, testbed.EastwardRamp, "palette='#ff0000'", "surfaces=["+surfaces+"]"), pipeline.Color)
		for i, height := range []int{10, 40, 80} {
			got := testbed.ChannelOf(m, want[i]).At(height, 50)
			testbed.WantBetween(t, fmt.Sprintf("channel %d at %d m of %s", want[i], height, surfaces), got, 0.8, 1)
		}
	}
	mottled := testbed.PictureOf(t, testbed.PieceOf(t, testbed.LevelGround, "surfaces=[{palette: ['#ff0000', '#0000ff']}]"), pipeline.Color)
	redness := testbed.Minus(testbed.ChannelOf(mottled, 0), testbed.ChannelOf(mottled, 2)).Data
	testbed.WantBetween(t, "the share of the first shade", testbed.ShareOf(redness, func(v float32) bool { return v > 0 }), 0.1, 0.9)

	replaced := testbed.PieceOf(t, testbed.EastwardRamp, "palette=alpine", "surfaces=[{"+testbed.Crisp+"height: [500, 600]}]")
	testbed.WantNear(t, "a palette's own are replaced", testbed.MeanOf(testbed.ChannelOf(testbed.PictureOf(t, replaced, pipeline.Splat), 0).Data), 1, 0)
}

// Four surfaces begin at 15, 35, 55 and 75 m.
//
// Keys: Surface.channel
func TestMeaningOfChannel(t *testing.T) {
	t.Parallel()
	for want, channels := range map[string][4]string{
		"rgbar": {},
		"rarbg": {"channel: a", "channel: r", "channel: b", "channel: g"},
	} {
		var overrides []string
		for i, channel := range channels {
			surface := fmt.Sprintf("surfaces.%d={%s height: [%d, 200], %s}", i, testbed.Crisp, 15+20*i, channel)
			overrides = append(overrides, surface)
		}
		m := testbed.PictureOf(t, testbed.PieceOf(t, testbed.EastwardRamp, overrides...), pipeline.Splat)
		for i, letter := range want {
			var weights [4]uint8
			weights[strings.IndexRune("rgba", letter)] = 255
			testbed.WantColor(t, fmt.Sprintf("%s at %d m", want, 5+20*i), m.At(5+20*i, 50), weights)
		}
	}
}

// Keys: Surface.name
func TestMeaningOfASurfacesName(t *testing.T) {
	t.Parallel()
	land := testbed.Open(t, testbed.EastwardRamp, "size=5", "surfaces=[{name: scree, channel: b}, {name: moss, channel: g}]")
	files := fixture.Must(land.WriteMap(t.Context(), filepath.Join(t.TempDir(), "splat.png"), pipeline.Splat))
	if !strings.Contains(files[0].About, "moss, scree") {
		t.Errorf("the splat map is described as %q, want the names in the order of their channels", files[0].About)
	}
}

// The middle rows of the two slopes have the same height, which is the surface's lower limit.
func TestAHighSurfaceReachesLowerOnNorthFaces(t *testing.T) {
	t.Parallel()
	covered := func(riseSouthward float64) float64 {
		ground := testbed.Sculpt(t, func(_, south float64) float64 { return 1000 + riseSouthward*(south-500) })
		return testbed.MeanOf(weightOf(t, ground, "height: [1000, 2000], variation: 1").Row(50))
	}
	testbed.WantBetween(t, "a north face's lead over a south face", covered(1)-covered(-1), 0.1, 1)
}

func TestPatchesFollowTheSeedOriginAndTiling(t *testing.T) {
	t.Parallel()
	const patchy = "cover: 0.5"
	all := weightOf(t, testbed.LevelGround, patchy, "extent=10000")
	testbed.WantBetween(t, "another seed", testbed.Difference(weightOf(t, testbed.LevelGround, patchy, "extent=10000", "seed=2"), all), 0.4, 1)
	moved := weightOf(t, testbed.LevelGround, patchy, "extent=5000", "size=51", "origin=[3000, 1000]")
	testbed.WantNear(t, "30 samples east and 10 south", testbed.Difference(moved, all.Crop(image.Rect(30, 10, 81, 61))), 0, 0.005)
	tiled := weightOf(t, testbed.RollingGround, patchy, "extent=10000", "tileable=true")
	testbed.WantNear(t, "opposite edges", testbed.StepAcross(tiled, 100, 0)+testbed.StepAcross(tiled, 0, 100), 0, 0.005)
}
