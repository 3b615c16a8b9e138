package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// A corridor is the ground along a road or a river.
type corridor struct {
	line   *plane.Segments
	pieces []piece
	// farthest is the longest reach.
	farthest float64
}

// A piece is what a corridor has along one segment.
type piece struct {
	length float64
	// half is how far its edge is from the line, and reach how far its banks run from that.
	half, reach ramp
	values      [mostCarried]ramp
}

const mostCarried = 3

// A ramp is a value that changes evenly along a segment.
type ramp struct{ from, change float64 }

func (r ramp) at(share float64) float64 { return r.from + float64(share*r.change) }

// newCorridor takes a width, a reach and the values that it carries, at each point.
func newCorridor(points []plane.Point, widths, reach []float64, carried ...[]float64) corridor {
	c := corridor{line: plane.Line(points), farthest: slices.Max(reach)}
	for i, p := range points[1:] {
		along := func(values []float64) ramp { return ramp{values[i], values[i+1] - values[i]} }
		width := along(widths)
		next := piece{length: p.Distance(points[i]), half: ramp{width.from / 2, width.change / 2}, reach: along(reach)}
		for k, values := range carried {
			next.values[k] = along(values)
		}
		c.pieces = append(c.pieces, next)
	}
	return c
}

// near returns the segments that reach a box, where the edge is at most so far from the line.
func (c corridor) near(box plane.Box, half float64) plane.Part {
	part, middle := c.line.Touching(box.Grown(c.farthest+half)), box.Min.Toward(box.Max, 0.5)
	slack := half + box.Min.Distance(middle) + 1
	part.Indices = slices.DeleteFunc(part.Indices, func(i int) bool {
		return part.FootOn(i, middle).Distance > max(c.pieces[i].reach.from, c.pieces[i].reach.at(1))+slack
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

// flank reports false for a place out of reach. The edge is at least so far from the line.
func (c corridor) flank(near plane.Part, at plane.Point, leastHalf float64) (flank, bool) {
	f := flank{gap: math.Inf(1), share: 1}
	var total, first, second, third float64 // plain numbers stay in registers
	for _, i := range near.Indices {
		foot, p := near.FootOn(i, at), &c.pieces[i]
		half, reach := p.half.at(foot.Share), p.reach.at(foot.Share)
		if half < leastHalf {
			half = leastHalf
		}
		gap := foot.Distance - half
		if gap >= reach {
			continue
		}
		if gap < f.gap {
			f.Foot, f.gap = foot, gap
		}
		if gap < 0 {
			gap = 0
		}
		share := gap / reach
		if share < f.share {
			f.share = share
		}
		const blur = 0.5 // metres; a nearer stretch counts no more
		closeness := (1 - share) / (gap + blur)
		weight := float64(float64(closeness*closeness) * float64(closeness*closeness) * p.length)
		total += weight
		first += float64(weight * p.values[0].at(foot.Share))
		second += float64(weight * p.values[1].at(foot.Share))
		third += float64(weight * p.values[2].at(foot.Share))
	}
	if total == 0 {
		return f, false
	}
	f.values = [mostCarried]float64{first / total, second / total, third / total}
	for k := 0; k < mostCarried && f.gap <= 0; k++ {
		f.values[k] = c.pieces[f.Segment].values[k].at(f.Share)
	}
	return f, true
}
