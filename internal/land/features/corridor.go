package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// A corridor is the strip of ground that a road or a river changes: its own width, and its banks.
type corridor struct {
	line   *plane.Segments
	pieces []piece
	// farthest is the longest reach of any bank.
	farthest float64
	// isLinear makes the values change evenly across the ground between two stretches, as between the
	// legs of a hairpin. Otherwise each stretch keeps its own values almost up to the middle.
	isLinear bool
}

// A piece is the part of a corridor along one segment of its line.
type piece struct {
	length float64
	// half is the distance from the line to the edge, and reach from the edge to the end of the bank.
	half, reach ramp
	values      [mostCarried]ramp
}

// mostCarried is how many values a corridor can interpolate along its line, such as a road's height.
const mostCarried = 3

// A ramp is a value that changes linearly along a segment.
type ramp struct{ from, change float64 }

func (r ramp) at(share float64) float64 { return r.from + float64(share*r.change) }

// newCorridor returns the corridor along points. Each of the other slices has a value for each point.
func newCorridor(points []plane.Point, widths, reach []float64, carried ...[]float64) corridor {
	c := corridor{line: plane.Line(points), farthest: slices.Max(reach), pieces: make([]piece, 0, len(points)-1)}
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

// near returns the segments whose banks may reach a box. half is the largest half width.
func (c corridor) near(box plane.Box, half float64) plane.Part {
	part, middle := c.line.Touching(box.Grown(c.farthest+half)), box.Min.Toward(box.Max, 0.5)
	slack := half + box.Min.Distance(middle) + 1
	part.Indices = slices.DeleteFunc(part.Indices, func(i int) bool {
		return part.FootOn(i, middle).Distance > max(c.pieces[i].reach.from, c.pieces[i].reach.at(1))+slack
	})
	return part
}

// A flank is the position of a point relative to a corridor.
type flank struct {
	// Foot is the nearest point of the line.
	plane.Foot
	// gap is the distance outside the edge. share is 0 at the edge, and 1 where the last bank ends.
	gap, share float64
	// values are the carried values. Within the edge they are read at Foot. Outside they are a mean
	// weighted by nearness, which has no step between two equally near stretches, as in a hairpin.
	values [mostCarried]float64
}

// flank locates a point, or reports false if no bank reaches it. Narrow pieces are widened to leastHalf.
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
		const blur = 0.5 // metres; keeps the weight finite at the edge
		closeness := (1 - share) / (gap + blur)
		weight := float64(closeness * closeness) // summed along a line, this falls as 1/gap
		if !c.isLinear {
			weight = float64(weight * weight)
		}
		weight = float64(weight * p.length)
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
