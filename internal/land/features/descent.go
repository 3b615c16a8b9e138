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

// A descent finds the levels of a river.
type descent struct {
	points []plane.Point
	keys   *presets.River
	// captures is how near a lesser stream may come without joining it.
	captures float64
	// greater is the water whose level it takes where it meets that, and lesser the streams that take its own.
	greater, lesser featureSet

	surfaces []float64
	// joined says that it is part of greater water at a point.
	joined []bool
}

// sort tells the greater water from the lesser. The receiver may be nil.
func (d *descent) sort(near featureSet, receiver *stream) {
	const larger = 1.5
	d.greater.pools = near.pools
	for _, m := range near.streams {
		isLarger := func(at plane.Point) bool {
			reach := m.widest + d.keys.Width + d.captures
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

// descend sets surfaces that never rise. A lake that stands too high for that is drained, and such
// a river is captured like any lesser one.
func (b *builder) descend(d *descent) error {
	highest, err := b.highestSurfaces(d)
	if err != nil {
		return err
	}
	b.noteUphill(highest)
	for {
		at := d.fall(highest, b.sea)
		if at < 0 {
			d.ease()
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
		b.empty(d.greater.pools[i])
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
				top = s.height(at) - brim(d.keys.Depth)
			}
			level = min(level, top)
		}
		for _, m := range d.lesser.streams {
			if other, isNear := m.surfaceAt(middle, float64(width/2)+d.captures); isNear {
				level = min(level, other)
			}
		}
		highest[i] = max(level, b.sea)
	})
}

// noteUphill tells if a river would cut far less the other way round.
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

// fall sets the surfaces as high as they can be. It returns a point at which greater water stands
// too high to be joined, or −1.
func (d *descent) fall(highest []float64, sea float64) int {
	d.surfaces, d.joined = make([]float64, len(d.points)), make([]bool, len(d.points))
	step, level, last := d.points[0].Distance(d.points[1]), math.Inf(1), math.Inf(1)
	for i, at := range d.points {
		switch water := d.greater.waterAt(at, float64(d.keys.Width/2)+1); {
		case math.IsInf(water, -1):
			level = max(min(level-float64(leastFall*step), highest[i]), sea)
		case water <= min(level+brim(d.keys.Depth)+2*backwater, last+negligibleHeight):
			last = min(water, last)
			level, d.joined[i] = last, true
		default:
			return i
		}
		d.surfaces[i] = level
	}
	return -1
}

// ease wears the steps of the surfaces down, but not where they are joined.
func (d *descent) ease() {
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
		spill -= float64(rapids * step)
		if d.joined[i] {
			out[i], spill = z, z
		}
		out[i] = max(out[i], min(spill, z+backwater))
	}
	for i := len(out) - 2; i >= 0; i-- {
		out[i] = max(out[i], out[i+1])
	}
	d.surfaces = out
}
