package features

import (
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// route returns the evenly spaced points of a road. avoided lists the places where earlier tries
// failed. Each of them also lowers the gradient, which leaves more slack for meeting other features.
func (b *builder) route(keys *presets.Road, avoided []plane.Point) ([]plane.Point, error) {
	const slackPerTry = 0.035 // of the grade
	through := plane.Points(keys.Through)
	gradient := float64(keys.Grade/100) * (routedGrade - float64(slackPerTry*float64(len(avoided))))
	line, last := through[:1:1], stride{}
	var longest float64
	for i, goal := range through[1:] {
		c, err := b.chart(leg{line, goal, i == len(through)-2, gradient, keys.Width, avoided})
		if err != nil {
			return nil, err
		}
		r := newRouter(c)
		if i == 0 {
			last = r.start(through[0])
		}
		points, end := r.search(last)
		if points == nil && i > 0 { // the last leg may have arrived with no room to turn
			last.isFree = true
			points, end = newRouter(c).search(last)
		}
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		if points == nil {
			return nil, b.errorf(fmt.Sprint("through.", i+1),
				"found no way from %s, at %.0f m, to %s, at %.0f m, within a grade of %g%%; it gets as far as %s; "+
					"allow a steeper grade, or move a point to gentler ground",
				formatPoint(last.at()), last.z, formatPoint(goal), c.height(goal), keys.Grade, formatPoint(end.at()))
		}
		line, last, longest = append(line, points...), end, max(longest, c.stride)
	}
	const finest, mostPoints = 2, 1 << 16
	step := max(min(finest, keys.Width), plane.Length(line)/mostPoints)
	// Round the corners over most of a stride. Long strides get a coarse pass first, for speed.
	const pointsInStride = 8
	for _, spacing := range slices.Compact([]float64{max(step, float64(longest/pointsInStride)), step}) {
		points := min(longest/spacing, pointsInStride)
		line = plane.Relaxed(plane.Spaced(line, spacing), 1+int(points*points/2))
	}
	return plane.Spaced(line, step), nil
}

// noteDetours gives a note for each leg that the grade makes far longer than a straight line.
func (b *builder) noteDetours(road *builtRoad, keys *presets.Road) {
	const times, least = 3.5, 100 // a detour is this many times as long, and this many metres longer
	through, along, from := plane.Points(keys.Through), plane.Along(road.Points), 0
	for i, goal := range through[1:] {
		to := from
		for k := from; k < len(road.Points); k++ {
			if road.Points[k].Distance(goal) < road.Points[to].Distance(goal)-float64(keys.Width/4) {
				to = k
			}
		}
		straight, length := goal.Distance(through[i]), along[to]-along[from]
		climb := math.Abs(road.Heights[to] - road.Heights[from])
		if needed := 100 * climb / straight; length > max(times*straight, straight+least) && needed > keys.Grade {
			b.notef("%s takes %.0f m from %s to %s, which lie %.0f m apart and differ by %.0f m in height; "+
				"a direct way needs a grade of %.0f%%",
				b.label, length, formatPoint(through[i]), formatPoint(goal), straight, climb, needed)
		}
		from = to
	}
}
