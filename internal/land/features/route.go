package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// feasibleRoute returns a route that can meet every pad and road on its way within the grade. The
// router looks only at the ends of its strides and may miss the corner of a pad, so each route is
// checked, and the next try avoids the place where the last one failed.
func (b *builder) feasibleRoute(spec roadSpec) ([]plane.Point, error) {
	const tries = 12
	const margin = 0.98 // of the grade, since the finished ground differs a little from size to size
	var avoided []plane.Point
	var first obstacle
	for try := range tries {
		points, err := b.route(spec, avoided)
		if err != nil {
			return nil, err
		}
		p, err := b.profileOf(spec.along(points))
		if err != nil {
			return nil, err
		}
		at, isStuck := p.settle(float64(margin*spec.gradient), spec.gradient)
		if !isStuck {
			return points, nil
		}
		if avoided = append(avoided, at.place); try == 0 {
			first = at
		}
	}
	return nil, b.stuckAt(first, spec)
}

// route returns the evenly spaced points of a road. avoided lists the places where earlier tries
// failed. Each of them also lowers the gradient, which leaves more slack for meeting other features.
func (b *builder) route(spec roadSpec, avoided []plane.Point) ([]plane.Point, error) {
	const slackPerTry = 0.035 // of the grade
	l := leg{
		roadSpec: spec, line: spec.through[:1:1], avoided: avoided,
		routed: spec.gradient * (routedGrade - float64(slackPerTry*float64(len(avoided)))),
	}
	var last stride
	var longest float64
	for l.index = 1; l.index < len(spec.through); l.index++ {
		c, err := b.chart(l)
		if err != nil {
			return nil, err
		}
		if l.index == 1 {
			last = newRouter(c, false).start()
		}
		points, end := c.search(last)
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		if points == nil {
			return nil, b.errorf(fmt.Sprint("through.", l.index%len(spec.Through)),
				"found no way from %s, at %.0f m, to %s, at %.0f m, within a grade of %g%%; it gets as far as %s; "+
					"allow a steeper grade, or move a point to gentler ground",
				formatPoint(last.at()), last.z, formatPoint(c.goal), c.height(c.goal), spec.Grade, formatPoint(end.at()))
		}
		l.line, last, longest = append(l.line, points...), end, max(longest, c.stride)
	}
	return b.rounded(l.line, spec, longest), nil
}

// rounded returns a route with even spacing, and with the corners between its strides rounded off.
// Where it follows an earlier road it stays on that road's line.
func (b *builder) rounded(line []plane.Point, spec roadSpec, stride float64) []plane.Point {
	roads, step := b.near(plane.BoxOf(line...)).roads, roadStep(line, spec.Width)
	isShared := func(at plane.Point) bool {
		return slices.ContainsFunc(roads, func(other *builtRoad) bool { return other.line.Foot(at, onLine).Distance < onLine })
	}
	// Round the corners over most of a stride. Long strides get a coarse pass first, for speed.
	const pointsInStride = 8
	for _, spacing := range slices.Compact([]float64{max(step, float64(stride/pointsInStride)), step}) {
		points := min(stride/spacing, pointsInStride)
		line = plane.Spaced(line, spacing)
		relaxed, freedom := plane.Relaxed(line, 1+int(points*points/2)), make([]float64, len(line))
		for i, at := range line {
			if !isShared(at) {
				freedom[i] = 2 // so that it is still 1 half a stride along the shared road
			}
		}
		for i, share := range upperEnvelope(freedom, 1/points) {
			line[i] = line[i].Toward(relaxed[i], exact.Smoothstep(0, 1, share))
		}
	}
	line, _ = bendingLine{line, []int{0, len(line) - 1}, isShared, b.footprint()}.widened(spec.radius, step)
	return line
}

// noteDetours gives a note for each leg that the grade makes far longer than a straight line.
func (b *builder) noteDetours(road *builtRoad, spec roadSpec) {
	const times, least = 3.5, 100 // a detour is this many times as long, and this many metres longer
	through, along, from := spec.through, plane.Along(road.Points), 0
	for i, goal := range through[1:] {
		to := from
		for k := from; k < len(road.Points); k++ {
			if road.Points[k].Distance(goal) < road.Points[to].Distance(goal)-float64(spec.Width/4) {
				to = k
			}
		}
		straight, length := goal.Distance(through[i]), along[to]-along[from]
		climb := math.Abs(road.Heights[to] - road.Heights[from])
		if needed := 100 * climb / straight; length > max(times*straight, straight+least) && needed > spec.Grade {
			b.notef("%s takes %.0f m from %s to %s, which lie %.0f m apart and differ by %.0f m in height; "+
				"a direct way needs a grade of %.0f%%",
				b.label, length, formatPoint(through[i]), formatPoint(goal), straight, climb, needed)
		}
		from = to
	}
}
