package scatter

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
)

func TestDensityIsClearUnderEarlierEntries(t *testing.T) {
	s := fixture.Must(New(meadow(100, 1), []Entry{
		{Form: model.Rock, Spacing: 25, Size: [2]float64{5, 5}, Cover: 1}, {Form: model.Grass, Spacing: 0.5, Size: [2]float64{1, 1}, Cover: 1},
	}))
	rocks := sown(t, s, 0, plane.Box{Max: plane.Point{100, 100}})
	g := Grid{image.Rect(10, 20, 90, 80), [2]float64{1, 1}}
	density := fixture.Must(s.Density(t.Context(), 1, g))
	for i, got := range density {
		nearest := math.Inf(1)
		for _, rock := range rocks {
			nearest = min(nearest, rock.place().Distance(g.place(10+i%80, 20+i/80)))
		}
		if nearest < 3 && got != 0 || nearest > 4 && got != 1 { // the footprint is 3.5 m
			t.Fatalf("%.1f m from a rock, the density is %v", nearest, got)
		}
	}
	if !slices.Contains(density, 0) {
		t.Error("there is no rock in the grid")
	}
}

func TestDensityKeepsItsMeanWhereCellsCannotShowClumps(t *testing.T) {
	s := fixture.Must(New(meadow(1e4, 1), []Entry{{Form: model.Grass, Spacing: 0.5, Size: [2]float64{1, 1}, Cover: 0.4, Clumps: 0.8}}))
	fine, coarse := Grid{image.Rect(0, 0, 300, 300), [2]float64{1.3, 1.3}}, Grid{image.Rect(0, 0, 9, 9), [2]float64{40, 40}}
	var mean float64
	for i, v := range fixture.Must(s.Density(t.Context(), 0, fine)) {
		if want := s.stands[0].density(fine.place(i%300, i/300), 1); math.Abs(v-want) > 0.01 {
			t.Fatalf("sample %d has %v, and instances are sown at %v", i, v, want)
		}
		mean += v / (300 * 300)
	}
	if got := fixture.Must(s.Density(t.Context(), 0, coarse)); slices.Min(got) < mean-0.03 || slices.Max(got) > mean+0.03 {
		t.Errorf("coarse cells have from %v to %v, want the mean %v", slices.Min(got), slices.Max(got), mean)
	}
}
