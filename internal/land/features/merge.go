package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// Roads that go the same way merge. The router may take strides along an earlier road, which need no
// earthworks, and it pays for each stride that runs beside one.

const (
	// onLine is how many metres from an earlier road's centre line a point still counts as on it.
	onLine = 0.3
	// besideCost is added for a metre parallel to an earlier road. It fades out between besideWidths
	// and twice that from it.
	besideCost, besideWidths = 6, 4
	// A metre on an earlier road costs mergedShare of a new one there, which is at most mergedRate.
	mergedShare, mergedRate = 0.9, 3
)

// A trunk is an earlier road that a leg may follow.
type trunk struct {
	*builtRoad
	// perStride is the number of its points in a stride, and firstSlot the first of its slots in a router.
	perStride, firstSlot int
}

func newTrunk(road *builtRoad, stride float64) trunk {
	return trunk{builtRoad: road, perStride: max(int(math.Round(stride/road.Points[0].Distance(road.Points[1]))), 1)}
}

// isWithinGrade reports whether the trunk is no steeper than a gradient between two of its points.
func (t trunk) isWithinGrade(from, to int, gradient float64) bool {
	for i := min(from, to); i < max(from, to); i++ {
		if math.Abs(t.Heights[i+1]-t.Heights[i]) > gradient*t.Points[i].Distance(t.Points[i+1]) {
			return false
		}
	}
	return true
}

// besideRoads returns the direction of the nearest of the roads, scaled from 1 near it to 0 far away.
// It also reports whether a stride from there could reach one.
func (c *chart) besideRoads(roads []*builtRoad, at plane.Point) (direction plane.Point, isNear bool) {
	inner := max(besideWidths*c.Width, c.stride)
	least := 2 * inner
	for _, road := range roads {
		if foot := road.line.Foot(at, least); foot.Distance < least {
			least, direction = foot.Distance, plane.Heading(road.Points, foot.Segment)
			// Beyond the end of a road, a new one continues it, and does not run beside it.
			if along := at.Minus(road.line.Place(foot)).Dot(direction); math.Abs(along) > foot.Distance/2 && !road.isClosed() &&
				(foot.Segment == 0 || foot.Segment == len(road.Points)-2) {
				direction = plane.Point{}
			}
		}
	}
	return direction.Times(min(2-least/inner, 1)), least < c.stride+c.cell[0]
}

// besideRate returns the extra cost of a metre in a direction of length 1, at a sample.
func (c *chart) besideRate(sample int, direction plane.Point) float64 {
	along := c.beside[sample].Dot(direction)
	return float64(besideCost * float64(along*along) * float64(along*along))
}

// mergedRateAt returns the cost of a metre on a trunk at a sample.
func (c *chart) mergedRateAt(sample int) float64 {
	return float64(mergedShare * min(float64(c.rates.Data[sample]), mergedRate))
}

// A shortcut leads to another sample of a chart along a trunk.
type shortcut struct {
	to   int
	cost float32
}

// shortcuts returns the ways along the trunks from each sample, for the estimate of the cost to the goal.
func (c *chart) shortcuts() map[int][]shortcut {
	all := map[int][]shortcut{}
	for _, t := range c.trunks {
		sampleOf := func(i int) int { return c.locate(t.Points[i][0], t.Points[i][1]).nearest() }
		from, step := 0, t.Points[0].Distance(t.Points[1])
		for i, at := range t.Points {
			a, b := sampleOf(from), sampleOf(i)
			if a == b {
				continue
			}
			if c.bounds.Holds(at) && t.isWithinGrade(from, i, c.gradient) {
				cost := float32(float64(i-from) * step * c.mergedRateAt(b))
				all[a], all[b] = append(all[a], shortcut{b, cost}), append(all[b], shortcut{a, cost})
			}
			from = i
		}
	}
	return all
}

// merge queues the strides from stride i onto or along a trunk, in both directions.
func (r *router) merge(i int, t trunk) {
	s := r.strides[i]
	foot := t.line.Foot(s.at(), r.stride)
	if foot.Distance >= r.stride {
		return
	}
	from, isOnIt := foot.Segment+int(foot.Share+0.5), foot.Distance < onLine
	for way, sign := range []int{1, -1} {
		to := min(max(from+sign*t.perStride, 0), len(t.Points)-1)
		at := t.Points[to]
		step, length := at.Minus(s.at()), at.Distance(s.at())
		next := stride{x: at[0], y: at[1], z: t.Heights[to], lo: t.Heights[to], hi: t.Heights[to], heading: r.headingOf(step)}
		next.slot, next.before = int32(t.firstSlot+2*to+way), int32(i)
		onward := r.headingOf(plane.Heading(t.Points, to).Times(float64(sign)))
		// On the trunk the road takes its bends, unless the preset gives it a radius of its own.
		sharpest, rise := r.sharpest, float64(r.gradient*length)
		if isOnIt {
			rise = float64(r.gradient * float64(max(to-from, from-to)+1) * t.Points[0].Distance(t.Points[1]))
			if r.Radius == nil {
				sharpest = max(sharpest, headings/4)
			}
		}
		if to == from || !r.bounds.Holds(at) || s.turnTo(next.heading) > sharpest || next.turnTo(onward) > sharpest/2+1 ||
			next.z > s.hi+rise || next.z < s.lo-rise || !t.isWithinGrade(from, to, r.gradient) || r.isBlocked(s.at(), at) {
			continue
		}
		sample := r.locate(at[0], at[1]).nearest()
		rate := r.mergedRateAt(sample)
		if slices.ContainsFunc(r.avoided, func(place plane.Point) bool { return place.Distance(at) < r.stride }) {
			rate += avoidedCost
		}
		missed := max(math.Abs(next.z-s.z)-rise, 0)
		next.cost = s.cost + float64(rate*length) + r.rampCost(missed)
		r.queue(next, float64(r.toGoal.Data[sample]))
	}
}

// between returns the points of the trunk that a stride follows, if it follows one.
func (c *chart) between(from, to plane.Point) []plane.Point {
	for _, t := range c.trunks {
		a, b := t.line.Foot(from, onLine), t.line.Foot(to, onLine)
		first, last := min(a.Segment, b.Segment)+1, max(a.Segment, b.Segment)
		if max(a.Distance, b.Distance) >= onLine || last-first > t.perStride+1 {
			continue
		}
		points := filter(t.Points[first:last+1], func(p plane.Point) bool { return p != from && p != to })
		if b.Segment < a.Segment {
			slices.Reverse(points)
		}
		return points
	}
	return nil
}

// noteSideBySide gives a note if a road could not merge with an earlier one that it runs beside.
func (b *builder) noteSideBySide(road *builtRoad, spec roadSpec) {
	const (
		longest    = 10  // widths; a fork needs some length to open
		parallel   = 0.9 // the cosine of the angle between them
		sameHeight = 3   // metres
		near       = 3   // widths
	)
	if isExact(spec.Road) {
		return
	}
	step := road.Points[0].Distance(road.Points[1])
	for _, other := range b.near(road.line.Box()).roads {
		var run float64
		for i, at := range road.Points {
			foot := other.line.Foot(at, near*road.Width)
			alignment := math.Abs(plane.Heading(road.Points, i).Dot(plane.Heading(other.Points, foot.Segment)))
			if run += step; foot.Distance < road.Width/4 || foot.Distance > near*road.Width || alignment < parallel ||
				math.Abs(road.Heights[i]-foot.Of(other.Heights)) > sameHeight {
				run = 0
			}
			if run > longest*road.Width {
				b.notef("%s runs beside an earlier road near %s, and cannot merge with it; give it as steep a `grade`, "+
					"or split it in two where it turns back", b.label, formatPoint(at))
				return
			}
		}
	}
}
