package plane

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// Segments holds the segments of lines or rings, in a tree of bounding boxes that finds nearby ones quickly.
type Segments struct {
	ends  [][2]Point
	spans []span
	// boxes is the tree, laid out like a binary heap. Its second half is the segments' own boxes.
	boxes []Box
}

// A span is a segment as separate numbers, which stay in registers where arrays would not:
// its start, its vector, and the inverse of its squared length.
type span struct{ x, y, east, south, perSquare float64 }

// foot finds the span's nearest point to (x, y). It returns the vector from that point to (x, y),
// and the point's share of the way along the span.
func (s *span) foot(x, y float64) (east, south, share float64) {
	x, y = x-s.x, y-s.y
	share = exact.Clamp(float64((float64(x*s.east)+float64(y*s.south))*s.perSquare), 0, 1)
	return x - float64(s.east*share), y - float64(s.south*share), share
}

// Line returns the segments between neighbouring points. The i-th starts at the i-th point.
func Line(points []Point) *Segments {
	var ends [][2]Point
	for i := 1; i < len(points); i++ {
		ends = append(ends, [2]Point{points[i-1], points[i]})
	}
	return newSegments(ends)
}

// Rings returns the edges of a region. A ring within another is a hole.
func Rings(rings ...[]Point) *Segments {
	var ends [][2]Point
	for _, ring := range rings {
		for i, p := range ring {
			ends = append(ends, [2]Point{p, ring[(i+1)%len(ring)]})
		}
	}
	return newSegments(ends)
}

func newSegments(ends [][2]Point) *Segments {
	leaves := 1
	for leaves < len(ends) {
		leaves *= 2
	}
	s := &Segments{ends, make([]span, len(ends)), slices.Repeat([]Box{nowhere}, 2*leaves)}
	for i, e := range ends {
		along := e[1].Minus(e[0])
		s.spans[i] = span{e[0][0], e[0][1], along[0], along[1], 1 / max(along.Dot(along), tiny)}
		s.boxes[leaves+i] = BoxOf(e[0], e[1])
	}
	for i := leaves - 1; i > 0; i-- {
		s.boxes[i] = s.boxes[2*i].Union(s.boxes[2*i+1])
	}
	return s
}

// Box returns the smallest box that holds all the segments.
func (s *Segments) Box() Box { return s.boxes[1] }

// Touching returns, in order, the segments whose own boxes overlap b.
func (s *Segments) Touching(b Box) Part {
	part := Part{of: s}
	part.gather(1, b)
	return part
}

// Nearest returns the segments within reach of a box that may be the nearest to some place in it.
func (s *Segments) Nearest(b Box, reach float64) Part {
	part, middle := s.Touching(b.Grown(reach)), b.Min.Toward(b.Max, 0.5)
	if len(part.Indices) < 2 {
		return part
	}
	// Drop the segments that are never the nearest. Distance to a segment is convex, so it is at least its
	// tangent plane at the box's middle. If that plane exceeds the distance to the middle's nearest segment
	// in all four corners, it does so everywhere in the box.
	nearest, half := &s.spans[part.Foot(middle).Segment], b.Max.Minus(middle)
	var corners [4]struct{ x, y, distance float64 }
	for k := range corners {
		c := &corners[k]
		c.x, c.y = math.Copysign(half[0], float64(k&1)-0.5), math.Copysign(half[1], float64(k&2)-0.5)
		east, south, _ := nearest.foot(middle[0]+c.x, middle[1]+c.y)
		const rounding = 1e-6
		c.distance = exact.Hypot(east, south) + rounding
	}
	part.Indices = slices.DeleteFunc(part.Indices, func(i int) bool {
		east, south, _ := s.spans[i].foot(middle[0], middle[1])
		squared := float64(east*east) + float64(south*south)
		distance := math.Sqrt(squared)
		for _, c := range corners {
			if squared+float64(east*c.x)+float64(south*c.y) <= float64(c.distance*distance) {
				return false
			}
		}
		return true
	})
	return part
}

// Foot returns the point of the segments that is nearest to p. If none is within reach, its Distance may be infinite.
func (s *Segments) Foot(p Point, reach float64) Foot {
	return s.Touching(Box{p, p}.Grown(reach)).Foot(p)
}

// NearestFoot returns the point of the segments that is nearest to p, however far away it is.
func (s *Segments) NearestFoot(p Point) Foot {
	reach := s.Box().Nearest(p).Distance(p) + s.Box().Span()/float64(len(s.ends)) + tiny
	for ; ; reach *= 2 {
		if foot := s.Foot(p, reach); foot.Distance <= reach {
			return foot
		}
	}
}

// Place returns where a foot lies.
func (s *Segments) Place(f Foot) Point {
	return s.ends[f.Segment][0].Toward(s.ends[f.Segment][1], f.Share)
}

// Meets reports whether two regions overlap, or come within a distance of each other.
func (s *Segments) Meets(other *Segments, distance float64) bool {
	if !s.Box().Grown(distance).Overlaps(other.Box()) {
		return false
	}
	reaches := func(a, b *Segments) bool {
		return slices.ContainsFunc(a.ends, func(e [2]Point) bool {
			crosses := func(i int) bool { return cross(e, b.ends[i]) }
			near := b.Touching(BoxOf(e[0], e[1])).Indices
			return b.Outside(e[0], distance) < distance || slices.ContainsFunc(near, crosses)
		})
	}
	return reaches(s, other) || reaches(other, s)
}

// cross reports whether two segments cross.
func cross(a, b [2]Point) bool {
	straddles := func(e, other [2]Point) bool {
		along := other[1].Minus(other[0])
		return (along.Cross(e[0].Minus(other[0])) > 0) != (along.Cross(e[1].Minus(other[0])) > 0)
	}
	return straddles(a, b) && straddles(b, a)
}

// A Part is some of the Segments.
type Part struct {
	of      *Segments
	Indices []int
}

func (p *Part) gather(node int, b Box) {
	switch leaves := len(p.of.boxes) / 2; {
	case !p.of.boxes[node].Overlaps(b):
	case node >= leaves:
		p.Indices = append(p.Indices, node-leaves)
	default:
		p.gather(2*node, b)
		p.gather(2*node+1, b)
	}
}

// A Foot is the point of a segment that is nearest to some place.
type Foot struct {
	Distance float64
	Segment  int
	// Share is how far along the segment it lies.
	Share float64
}

// Of interpolates, at the foot, values that are given for each point of a line.
func (f Foot) Of(values []float64) float64 {
	from := values[f.Segment]
	return from + float64(f.Share*(values[f.Segment+1]-from))
}

// FootOn returns the foot of a place on segment i. The index counts all the Segments, not only the Part.
func (p Part) FootOn(i int, at Point) Foot {
	east, south, share := p.of.spans[i].foot(at[0], at[1])
	return Foot{exact.Hypot(east, south), i, share}
}

// Foot returns the nearest foot of a place. It is infinitely far if the part is empty.
func (p Part) Foot(at Point) Foot {
	best := Foot{Distance: math.Inf(1)}
	for _, i := range p.Indices {
		east, south, share := p.of.spans[i].foot(at[0], at[1])
		if squared := float64(east*east) + float64(south*south); squared < best.Distance {
			best = Foot{squared, i, share}
		}
	}
	best.Distance = math.Sqrt(best.Distance)
	return best
}

// An Edge holds the segments of a region's outline that are needed to measure places in one box:
// the near ones for the distance, and the ones to the east for the test of inside or outside.
type Edge struct{ near, eastward Part }

// Edge returns the edge of the region within reach of a box.
func (s *Segments) Edge(b Box, reach float64) Edge {
	return Edge{s.Nearest(b, reach), s.Touching(Box{b.Min, Point{math.MaxFloat64, b.Max[1]}})}
}

// Outside returns the signed distance from a place in the box to the region's edge: negative inside.
// If the edge is beyond reach, the distance may be infinite.
func (e Edge) Outside(at Point) float64 {
	distance := e.near.Foot(at).Distance
	for _, i := range e.eastward.Indices {
		if ends := e.near.of.ends[i]; crossesEastOf(at, ends[0], ends[1]) {
			distance = -distance
		}
	}
	return distance
}

// Outside is [Edge.Outside] for one place.
func (s *Segments) Outside(at Point, reach float64) float64 {
	return s.Edge(Box{at, at}, reach).Outside(at)
}
