package features

import (
	"iter"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

// leastFall is the gradient of the slowest river.
const leastFall = 0.0005

// A descent finds the height of a river's surface at each point.
type descent struct {
	points []plane.Point
	keys   *presets.River
	// A lesser stream that comes within captureReach of the water joins the river.
	captureReach float64
	// The river takes the level of the greater water that it meets. Lesser streams take the river's level.
	greater, lesser featureSet

	surfaces []float64
	// joined is true at the points that lie in greater water.
	joined []bool
}

// rank sorts the nearby water into greater and lesser. The receiver, the stream that the river ends on, may be
// nil.
func (d *descent) rank(near featureSet, receiver *stream) {
	const larger = 1.5 // a stream of this many times the river's width is greater
	d.greater.pools = near.pools
	for _, m := range near.streams {
		isLarger := func(at plane.Point) bool {
			reach := m.widest + d.keys.Width + d.captureReach
			foot := m.line.Foot(at, reach)
			return foot.Distance < reach && foot.Of(m.widths) > larger*d.keys.Width
		}
		if m == receiver || m.widest > larger*d.keys.Width && slices.ContainsFunc(d.points, isLarger) {
			d.greater.add(m)
		} else {
			d.lesser.add(m)
		}
	}
}

// descend sets surfaces that never rise. If a lake on the way stands too high for that, it is drained. If a
// greater stream does, it is treated as a lesser one.
func (b *builder) descend(d *descent) error {
	highest, err := b.highestSurfaces(d)
	if err != nil {
		return err
	}
	b.noteUphill(highest)
	for {
		at, isBlocked := d.fall(highest, b.sea)
		if !isBlocked {
			d.smoothSteps()
			return nil
		}
		reach := float64(d.keys.Width/2) + 1
		i := slices.IndexFunc(d.greater.pools, func(m *pool) bool { return m.isWithin(d.points[at], reach) })
		if i < 0 {
			d.greater.streams = filter(d.greater.streams, func(m *stream) bool {
				_, isNear := m.surfaceAt(d.points[at], reach)
				return !isNear
			})
			continue
		}
		b.notef("%s runs below a lake at %s, and drains it; lead it around the lake, or start it higher",
			b.label, formatPoint(d.points[at]))
		b.drainLake(d.greater.pools[i])
		d.greater.pools = slices.Delete(d.greater.pools, i, i+1)
	}
}

// highestSurfaces returns how high the water could stand at each point: with banks on both sides,
// and no higher than the streams that are to join it.
func (b *builder) highestSurfaces(d *descent) ([]float64, error) {
	const mostCells = 1024
	width := d.keys.Width
	highest, cell := make([]float64, len(d.points)), max(width/2, 4, plane.Length(d.points)/mostCells)
	return highest, b.surveyAlong(d.points, width+cell, cell, func(i int, s survey) {
		middle, side := d.points[i], plane.Heading(d.points, i).Right().Times(float64(width/2)+1)
		level := math.Inf(1)
		for _, at := range []plane.Point{middle.Minus(side), middle, middle.Plus(side)} {
			top, isWet := s.top(s.locate(at[0], at[1]).nearest())
			if !isWet {
				top = s.height(at) - bankHeight(d.keys.Depth)
			}
			level = min(level, top)
		}
		for _, m := range d.lesser.streams {
			if other, isNear := m.surfaceAt(middle, float64(width/2)+d.captureReach); isNear {
				level = min(level, other)
			}
		}
		highest[i] = max(level, b.sea)
	})
}

// noteUphill gives a note if the river would cut far less deep with its points in reverse order.
func (b *builder) noteUphill(highest []float64) {
	cut := func(order func([]float64) iter.Seq2[int, float64]) (deepest float64) {
		level := math.Inf(1)
		for _, z := range order(highest) {
			level = min(level, z)
			deepest = max(deepest, z-level)
		}
		return deepest
	}
	const gorge = 5 // metres
	if given, reversed := cut(slices.All), cut(slices.Backward); given > gorge && given > 2*reversed {
		b.notef("%s is drawn uphill, and cuts a gorge %.0f m deep; list its points from the source to the mouth",
			b.label, given)
	}
}

// fall sets the surfaces as high as they can be. It stops at the first point where greater water stands too
// high to be joined, and returns that point.
func (d *descent) fall(highest []float64, sea float64) (point int, isBlocked bool) {
	d.surfaces, d.joined = make([]float64, len(d.points)), make([]bool, len(d.points))
	step, level, last := d.points[0].Distance(d.points[1]), math.Inf(1), math.Inf(1)
	for i, at := range d.points {
		switch water, isWet := d.greater.waterLevel(at, float64(d.keys.Width/2)+1); {
		case !isWet:
			level = max(min(level-float64(leastFall*step), highest[i]), sea)
		case water <= min(level+bankHeight(d.keys.Depth)+2*mostBackwater, last+negligibleHeight):
			last = min(water, last)
			level, d.joined[i] = last, true
		default:
			return i, true
		}
		d.surfaces[i] = level
	}
	return 0, false
}

// smoothSteps lowers the lips of sudden drops in the surface. Points in greater water keep their level.
func (d *descent) smoothSteps() {
	const rounds, passes = 6, 8
	step, out := d.points[0].Distance(d.points[1]), slices.Clone(d.surfaces)
	for range rounds {
		smooth(out, passes)
		for i, z := range d.surfaces {
			out[i] = min(out[i], z)
		}
	}
	spill := math.Inf(-1)
	for i, z := range d.surfaces {
		spill -= float64(rapidsGradient * step)
		if d.joined[i] {
			out[i], spill = z, z
		}
		out[i] = max(out[i], min(spill, z+mostBackwater))
	}
	for i := len(out) - 2; i >= 0; i-- {
		out[i] = max(out[i], out[i+1])
	}
	d.surfaces = out
}
