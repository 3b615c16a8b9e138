package plane

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFootOfAPlace(t *testing.T) {
	corner := Line([]Point{{0, 0}, {10, 0}, {10, 10}})
	for at, want := range map[Point]Foot{
		{4, -3}: {3, 0, 0.4}, {-3, 4}: {5, 0, 0}, {8, 5}: {2, 1, 0.5}, {13, 14}: {5, 1, 1},
	} {
		if got := corner.NearestFoot(at); got != want {
			t.Errorf("%v: got %v, want %v", at, got, want)
		}
	}
	if got := corner.Foot(Point{50, 50}, 10); !math.IsInf(got.Distance, 1) {
		t.Errorf("out of reach: got %v", got)
	}
	if got := (Foot{Segment: 1, Share: 0.25}).Of([]float64{0, 10, 30}); got != 15 {
		t.Errorf("a value along the line: got %g, want 15", got)
	}
}

// Tiles are exact only if no box loses the nearest segment of a place in it.
func TestABoxGivesWhatAllTheSegmentsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	place := func(span float64) Point { return Point{span * random.Float64(), span * random.Float64()} }
	for range 200 {
		ring := Curve([]Point{place(100), place(100), place(100), place(100)}, 12, true)
		s, corner, size := Rings(ring), place(100), place(20)
		box := Box{corner, corner.Plus(size)}
		near, edge, all := s.Nearest(box, 1000), s.Edge(box, 1000), s.Touching(s.Box())
		for range 20 {
			at := corner.Plus(Point{size[0] * random.Float64(), size[1] * random.Float64()})
			want := all.Foot(at)
			if got := near.Foot(at); got != want {
				t.Fatalf("%v in %v: got %v, want %v", at, box, got, want)
			}
			if got := edge.Outside(at); math.Abs(got) != want.Distance || (got < 0) != Contains(ring, at) {
				t.Fatalf("%v in %v: it lies %g outside, and %g from the edge", at, box, got, want.Distance)
			}
		}
	}
}

var square = []Point{{0, 0}, {10, 0}, {10, 10}, {0, 10}}

func TestRegions(t *testing.T) {
	withHole := Rings(square, []Point{{4, 4}, {6, 4}, {6, 6}, {4, 6}})
	for at, want := range map[Point]float64{{1, 5}: -1, {5, 5}: 1, {13, 5}: 3} {
		if got := withHole.Outside(at, 10); got != want {
			t.Errorf("%v lies %g outside, want %g", at, got, want)
		}
	}
	for _, c := range []struct {
		other []Point
		meets bool
	}{
		{[]Point{{-5, 4}, {15, 4}, {15, 6}, {-5, 6}}, true}, // across it, with no corner within
		{[]Point{{4, 4}, {6, 4}, {5, 6}}, true},
		{[]Point{{10.5, 0}, {20, 0}, {20, 10}}, true},
		{[]Point{{12, 0}, {20, 0}, {20, 10}}, false},
	} {
		if got := Rings(square).Meets(Rings(c.other), 1); got != c.meets {
			t.Errorf("%v meets the square: got %v", c.other, got)
		}
	}
	if got := Area(square); got != 100 {
		t.Errorf("a clockwise square has the area %g", got)
	}
	if _, _, crosses := Crossing(square); crosses {
		t.Error("a square crosses itself")
	}
	if i, k, _ := Crossing([]Point{{0, 0}, {10, 10}, {10, 0}, {0, 10}}); i != 0 || k != 2 {
		t.Errorf("a bow crosses itself at the edges %d and %d, want 0 and 2", i, k)
	}
}

func TestLines(t *testing.T) {
	want := []Point{{0, 0}, {5, 0}, {10, 0}, {10, 5}, {10, 10}}
	if got := Spaced(square[:3], 6); !slices.Equal(got, want) {
		t.Errorf("evenly spaced: got %v, want %v", got, want)
	}
	want[2] = Point{8.75, 1.25}
	if got := Relaxed(Spaced(square[:3], 6), 1); !slices.Equal(got, want) {
		t.Errorf("relaxed: got %v, want %v", got, want)
	}
	// Through a square's corners, the spline's middle stands an eighth of the side beyond it.
	ring := Curve(square, 2, true)
	if len(ring) != 8 || ring[2] != square[1] || ring[1].Distance(Point{5, -1.25}) > 1e-9 {
		t.Errorf("a curve through a square: got %v", ring)
	}
}
