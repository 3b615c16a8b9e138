package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// This file keeps a route away from itself.

// gap returns the least distance between two parts of the road. It is most of a stride at least, since
// only the ends of strides are compared.
func (r *router) gap() float64 {
	const banks, shareOfStride = 4, 0.75 // metres between their edges
	return max(r.Width+banks, float64(shareOfStride*r.stride))
}

// meetsItself reports whether stride i ends on or beside an earlier stride of its own route.
func (r *router) meetsItself(i int) bool {
	const neighbours = 3 // strides
	s, gap := &r.strides[i], r.gap()
	// No stride is over twice the usual length, so a leap cannot pass a near one from this far away.
	far := gap + float64(2*leapStrides*r.stride)
	for k := s; k.depth > 0; {
		k = &r.strides[k.before]
		for k.depth > 0 && max(math.Abs(k.x-s.x), math.Abs(k.y-s.y)) > far {
			k = &r.strides[k.leap]
		}
		if s.depth-k.depth >= neighbours && k.at().Distance(s.at()) < gap {
			return true
		}
	}
	return false
}

// isBlocked reports whether a stride would touch an earlier leg that it may not cross.
func (r *router) isBlocked(from, to plane.Point) bool {
	if r.mayCross || !r.flags[r.locate(to[0], to[1]).nearest()].isByOwn {
		return false
	}
	return slices.ContainsFunc([]plane.Point{to, from.Toward(to, 0.5)}, func(at plane.Point) bool {
		berth := r.berth(at, r.gap())
		return r.own.Foot(at, berth).Distance < berth
	})
}

// crowding returns the extra cost of a metre at x, y for lying near the strides that lead to stride i.
// It keeps the legs of a hairpin apart, so that a bank fits between them.
func (r *router) crowding(i int, x, y, z float64) (rate float64) {
	const skipped, looked = 2, 14 // strides
	var wall float64
	apart := float64(2 * tightestBend * r.Width)
	for k := 0; k < looked && i > 0; k++ {
		i = int(r.strides[i].before)
		east, south := r.strides[i].x-x, r.strides[i].y-y
		squared := float64(east*east) + float64(south*south)
		if k >= skipped && squared < apart*apart {
			rate += float64(sharedCost * (1 - squared/(apart*apart)))
		}
		if k >= skipped && squared < usualReach*usualReach {
			wall = max(wall, r.wallRate(neighbour{r.strides[i].z, math.Sqrt(squared) - r.half()}, z))
		}
	}
	return rate + wall
}
