// Package plane is the geometry of lines and outlines on a map, in arithmetic that
// gives the same bits on every machine.
package plane

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A Point is metres east and south of the terrain's north-west corner, or a step
// between two places.
type Point [2]float64

// Plus returns p + q.
func (p Point) Plus(q Point) Point { return Point{p[0] + q[0], p[1] + q[1]} }

// Minus returns p − q.
func (p Point) Minus(q Point) Point { return Point{p[0] - q[0], p[1] - q[1]} }

// Times returns p scaled by k.
func (p Point) Times(k float64) Point { return Point{float64(p[0] * k), float64(p[1] * k)} }

// Dot returns the scalar product.
func (p Point) Dot(q Point) float64 { return float64(p[0]*q[0]) + float64(p[1]*q[1]) }

// Cross is positive if q points to the right of p, as seen on the map.
func (p Point) Cross(q Point) float64 { return float64(p[0]*q[1]) - float64(p[1]*q[0]) }

// Length returns the length of p as a vector.
func (p Point) Length() float64 { return exact.Hypot(p[0], p[1]) }

// Distance returns how far q lies from p.
func (p Point) Distance(q Point) float64 { return q.Minus(p).Length() }

// Unit returns a vector of length 1 in p's direction, or the zero vector if p is zero.
func (p Point) Unit() Point { return p.Times(1 / max(p.Length(), tiny)) }

// Right returns p turned a quarter clockwise, as seen on the map.
func (p Point) Right() Point { return Point{-p[1], p[0]} }

// Toward returns the place at a share of the way from p to q.
func (p Point) Toward(q Point, share float64) Point {
	return Point{exact.Lerp(p[0], q[0], share), exact.Lerp(p[1], q[1], share)}
}

// tiny replaces a length of 0 as a divisor.
const tiny = 1e-100

// A Box is a rectangle with sides that run east and south.
type Box struct{ Min, Max Point }

// nowhere is the empty box. Its union with any box is that box.
var nowhere = Box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}

// BoxOf returns the smallest box that holds the points.
func BoxOf(points ...Point) Box {
	b := nowhere
	for _, p := range points {
		b = b.Union(Box{p, p})
	}
	return b
}

// Union returns the smallest box that holds both boxes.
func (b Box) Union(c Box) Box {
	return Box{
		Point{min(b.Min[0], c.Min[0]), min(b.Min[1], c.Min[1])},
		Point{max(b.Max[0], c.Max[0]), max(b.Max[1], c.Max[1])},
	}
}

// Span returns the length of the longer side.
func (b Box) Span() float64 { return max(b.Max[0]-b.Min[0], b.Max[1]-b.Min[1]) }

// Grown returns the box with a margin on each side.
func (b Box) Grown(margin float64) Box {
	return Box{b.Min.Minus(Point{margin, margin}), b.Max.Plus(Point{margin, margin})}
}

// Holds reports whether p lies in the box or on its edge.
func (b Box) Holds(p Point) bool { return b.Overlaps(Box{p, p}) }

// Overlaps reports whether two boxes share a point.
func (b Box) Overlaps(c Box) bool {
	return b.Min[0] <= c.Max[0] && c.Min[0] <= b.Max[0] && b.Min[1] <= c.Max[1] && c.Min[1] <= b.Max[1]
}

// Nearest returns the place in the box that is nearest to p.
func (b Box) Nearest(p Point) Point {
	return Point{exact.Clamp(p[0], b.Min[0], b.Max[0]), exact.Clamp(p[1], b.Min[1], b.Max[1])}
}

// Within returns the part of the box that lies in c.
func (b Box) Within(c Box) Box { return Box{c.Nearest(b.Min), c.Nearest(b.Max)} }
