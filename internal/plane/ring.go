package plane

import "github.com/terrain/terrain/internal/exact"

// A ring is an outline that does not repeat its first point.

// Area returns that within a ring: positive if it runs clockwise on the map.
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
		q := ring[(i+1)%len(ring)]
		if (p[1] > at[1]) != (q[1] > at[1]) && at[0] < exact.Lerp(p[0], q[0], (at[1]-p[1])/(q[1]-p[1])) {
			inside = !inside
		}
	}
	return inside
}
