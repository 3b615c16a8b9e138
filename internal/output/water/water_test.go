package water

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/mesh"
)

var everywhere = plane.Box{Max: plane.Point{1000, 1000}}

// areaOf counts a triangle that faces down against the rest.
func areaOf(m *mesh.Mesh) (area float64) {
	for _, t := range m.Triangles {
		a, b, c := m.Positions[t[0]], m.Positions[t[1]], m.Positions[t[2]]
		area += float64((b[0]-a[0])*(c[1]-a[1])-(b[1]-a[1])*(c[0]-a[0])) / 2
	}
	return area
}

func TestARaggedLakeIsCoveredOnceWholeOrInTiles(t *testing.T) {
	dice, middle := rand.New(rand.NewPCG(1, 2)), plane.Point{500, 500}
	for range 20 {
		ring := plane.Circle(middle, 300, 60)
		for i := range ring {
			ring[i] = middle.Toward(ring[i], 0.2+0.8*dice.Float64())
		}
		s := New(hydro.Waters{Lakes: []hydro.Lake{{Outline: ring}}}, 0.001)
		west, east := everywhere, everywhere
		west.Max[0], east.Min[0] = 470, 470
		whole := areaOf(s.Mesh(everywhere, nil, 1000))
		parts := areaOf(s.Mesh(west, nil, 1000)) + areaOf(s.Mesh(east, nil, 1000))
		if want := math.Abs(plane.Area(ring)); math.Abs(whole/want-1) > 1e-3 || math.Abs(parts/whole-1) > 1e-5 {
			t.Errorf("%g m² whole and %g in tiles, want %g", whole, parts, want)
		}
	}
}

// The river runs west, from 900 m to 100 m, through a lake from 600 m to 400 m.
func TestARiverRunsDownItsUAndStopsAtALake(t *testing.T) {
	var river hydro.River
	for east := float32(900); east >= 100; east -= 40 {
		at := hydro.Station{Place: plane.Point{float64(east), 500}, Surface: east, Width: 8}
		river.Stations = append(river.Stations, at)
	}
	lake := hydro.Lake{Outline: plane.Circle(plane.Point{500, 500}, 100, 64)}
	m := New(hydro.Waters{Rivers: []hydro.River{river}, Lakes: []hydro.Lake{lake}}, 1).Mesh(everywhere, nil, 1000)
	corners := 0
	for i, p := range m.Positions {
		if p[2] == 0 {
			continue
		}
		corners++
		source := p[0] + Repeat*m.UVs[i][0]
		if min(math.Abs(float64(source-900)), math.Abs(float64(source-400))) > 0.5 || 401 < p[0] && p[0] < 599 {
			t.Errorf("%v has the UV %v", p, m.UVs[i])
		}
	}
	if corners != 8 {
		t.Errorf("two straight reaches have %d corners", corners)
	}
}
