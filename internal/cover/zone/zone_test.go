package zone

import (
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
)

func TestDistancesAreFromTheNearestEdge(t *testing.T) {
	square := func(lo, hi float64) []plane.Point { return []plane.Point{{lo, lo}, {hi, lo}, {hi, hi}, {lo, hi}} }
	widening := Strip([]plane.Point{{0, 1}, {100, 1}}, func(i int) float64 { return []float64{2, 10}[i] })
	z := append(Region(square(20, 80), square(45, 55)), widening...)
	g := z.Gauge(plane.Box{Max: plane.Point{100, 100}}, 9, [2]float64{100, 100})
	for at, want := range map[plane.Point]float64{
		{23, 50}: -3, {16, 50}: 4, {5, 50}: 9, {32, 32}: -9, {47, 50}: 2, {50, 1}: -3, {50, 8}: 4, {50, 95}: 3,
	} {
		if got := g.Distance(at); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v is %g away, want %g", at, got, want)
		}
	}
}

func TestTheShoreOfARoundIsland(t *testing.T) {
	inland := func(east, south float64) float64 { return 60 - math.Hypot(east-100, south-100) }
	got := Shore(fixture.Grid(41, 41, 5, inland), 0, 30)
	want := fixture.Grid(41, 41, 5, func(east, south float64) float64 { return max(min(inland(east, south), 30), -30) })
	for i, d := range got.Data {
		if math.Abs(float64(d-want.Data[i])) > 0.2 {
			t.Fatalf("sample %d is %g from the sea, want %g", i, d, want.Data[i])
		}
	}
}
