package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/plane"
)

// A corridor is the ground along a road or a river.
type corridor struct {
	line *plane.Segments
	// reach is how far its banks run from its edge, at each point.
	reach    []float64
	farthest float64
	// along has the values that it carries, at each point.
	along [][]float64
	// lengths are those of the segments.
	lengths []float64
}

const mostCarried = 3

func newCorridor(points []plane.Point, reach []float64, along ...[]float64) corridor {
	c := corridor{line: plane.Line(points), reach: reach, farthest: slices.Max(reach), along: along}
	for i, p := range points[1:] {
		c.lengths = append(c.lengths, p.Distance(points[i]))
	}
	return c
}

// near returns the segments that reach a box, where the edge is at most so far from the line.
func (c corridor) near(box plane.Box, half float64) plane.Part {
	part, middle := c.line.Touching(box.Grown(c.farthest+half)), box.Min.Toward(box.Max, 0.5)
	slack := half + box.Min.Distance(middle) + 1
	part.Indices = slices.DeleteFunc(part.Indices, func(i int) bool {
		return part.FootOn(i, middle).Distance > max(c.reach[i], c.reach[i+1])+slack
	})
	return part
}

// A flank is how a place lies to a corridor.
type flank struct {
	// Foot is the nearest.
	plane.Foot
	// gap is the distance from the edge, and share the least part of a reach that it takes up.
	gap, share float64
	// values are those of the foot on the corridor itself. Beside it they are a mean that favours near
	// stretches, so they have no step where two are equally near, as between the legs of a hairpin.
	values [mostCarried]float64
}

// flank reports false for a place out of reach. half gives how far the edge is from the line.
func (c corridor) flank(near plane.Part, at plane.Point, half func(plane.Foot) float64) (flank, bool) {
	f := flank{gap: math.Inf(1), share: 1}
	var total float64
	for _, i := range near.Indices {
		foot := near.FootOn(i, at)
		gap := foot.Distance - half(foot)
		share := max(gap, 0) / foot.Of(c.reach)
		if share >= 1 {
			continue
		}
		if gap < f.gap {
			f.Foot, f.gap = foot, gap
		}
		f.share = min(f.share, share)
		const blur = 0.5 // metres; a nearer stretch counts no more
		closeness := (1 - share) / (max(gap, 0) + blur)
		weight := float64(float64(closeness*closeness) * float64(closeness*closeness) * c.lengths[i])
		total += weight
		for k, values := range c.along {
			f.values[k] += float64(weight * foot.Of(values))
		}
	}
	if total == 0 {
		return f, false
	}
	for k, values := range c.along {
		f.values[k] /= total
		if f.gap <= 0 {
			f.values[k] = f.Of(values)
		}
	}
	return f, true
}
