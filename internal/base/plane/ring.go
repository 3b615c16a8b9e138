package plane

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// A ring is an outline that does not repeat its first point.

// Area returns the area inside a ring: positive if the ring runs clockwise on the map.
func Area(ring []Point) (area float64) {
	for i, p := range ring {
		q := ring[(i+1)%len(ring)]
		area += float64((q[1] - p[1]) * (p[0] + q[0]) / 2)
	}
	return area
}

// Contains reports whether a place lies within a ring.
func Contains(ring []Point, at Point) (inside bool) {
	for i, p := range ring {
		inside = inside != crossesEastOf(at, p, ring[(i+1)%len(ring)])
	}
	return inside
}

// crossesEastOf reports whether the edge from p to q crosses the ray that runs east from a place.
func crossesEastOf(at, p, q Point) bool {
	return (p[1] > at[1]) != (q[1] > at[1]) && at[0] < exact.Lerp(p[0], q[0], (at[1]-p[1])/(q[1]-p[1]))
}

// Closed returns a ring as a line that ends where it begins.
func Closed(ring []Point) []Point { return append(slices.Clone(ring), ring[0]) }

// Circle returns a ring of n points, clockwise on the map from the east.
func Circle(center Point, radius float64, n int) []Point {
	ring := make([]Point, n)
	for i := range ring {
		sin, cos := exact.SinCos(360 * float64(i) / float64(n))
		ring[i] = center.Plus(Point{cos, sin}.Times(radius))
	}
	return ring
}

// Crossing finds two edges of a ring that cross, and returns the index of each one's first point.
func Crossing(ring []Point) (first, second int, found bool) {
	edges := Rings(ring)
	for i, e := range edges.ends {
		for _, k := range edges.Touching(BoxOf(e[0], e[1])).Indices {
			other := edges.ends[k]
			if k > i && e[1] != other[0] && e[0] != other[1] && cross(e, other) {
				return i, k, true
			}
		}
	}
	return 0, 0, false
}

// Points converts pairs of coordinates.
func Points[P ~[2]float64](pairs []P) []Point {
	points := make([]Point, len(pairs))
	for i, p := range pairs {
		points[i] = Point(p)
	}
	return points
}
