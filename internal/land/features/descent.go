package features

import (
	"iter"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/presets"
)

// leastFall is the gradient of the slowest river.
const leastFall = 0.0005

// steepestCascade is the gradient of the steepest river. At a cliff, a river cuts a notch rather than stand as a wall.
const steepestCascade = 0.9

// A descent finds the height of a river's surface at each point.
type descent struct {
	points []plane.Point
	keys   *presets.River
	// A lesser stream that comes within captureReach of the water joins the river.
	captureReach float64
	// The river takes the level of the greater water that it meets. Lesser streams take the river's level.
	greater, lesser featureSet
	// parent is the stream that it forks from, and receiver the one that it ends on. Either may be nil.
	parent, receiver *stream
	// blocking are the streams that it lies below and leaves alone.
	blocking []*stream

	surfaces []float64
	// joined is true at the points that lie in greater water.
	joined []bool
	// isHeldUp says that the river crosses a dip above its natural level. stopsShort says that the dip was too deep.
	isHeldUp, stopsShort bool
}

// rank sorts the nearby water into greater and lesser.
func (d *descent) rank(near featureSet) {
	const larger = 1.5 // a stream of this many times the river's width is greater
	widestLesser := float64(larger * d.keys.Width)
	d.greater.pools = near.pools
	if d.keys.Dry {
		widestLesser = brookWidth // no more than that soaks away
		d.greater.add(near.washes...)
	}
	line := plane.Line(d.points)
	for _, m := range near.streams {
		reach := m.widest + d.keys.Width + d.captureReach
		isNear := func(at plane.Point) bool { return line.Foot(at, reach).Distance < reach }
		isLarger := func(s hydro.Station) bool { return float64(s.Width) > widestLesser && isNear(s.Place) }
		// A placed river keeps its levels, unless it starts or ends on this one.
		keepsLevels := m.isPlaced() && (d.keys.Dry || !isNear(m.points[0]) && !isNear(m.mouth().Place))
		if keepsLevels || m == d.parent || m == d.receiver ||
			slices.ContainsFunc(m.stationsIn(line.Box()), isLarger) {
			d.greater.add(m)
		} else {
			d.lesser.add(m)
		}
	}
}

// descend sets surfaces that never rise.
func (b *builder) descend(d *descent) error {
	highest, err := b.highestSurfaces(d)
	if err != nil {
		return err
	}
	b.noteUphill(highest)
	for {
		d.stayBelowLesser(highest, b.sea)
		at, isBlocked := d.fall(highest, b.sea)
		if !isBlocked {
			d.smoothSteps()
			return nil
		}
		if needed, isTooLow := d.levelToJoin(at); isTooLow {
			if d.holdUp(highest[:at], needed, b.sea) {
				continue
			}
			b.noteDip(d, highest[:at], at)
			d.stopShort(at)
			highest = highest[:len(d.points)]
			continue
		}
		b.unblock(d, d.points[at])
	}
}

// unblock deals with greater water that stands too high to be joined at a place. A river drains such a lake,
// and treats such a stream as a lesser one. A wash leaves both alone.
func (b *builder) unblock(d *descent, at plane.Point) {
	reach := d.touchingDistance()
	i := slices.IndexFunc(d.greater.pools, func(m *pool) bool { return m.isWithin(at, reach) })
	if i >= 0 {
		if d.keys.Dry {
			b.notef("%s runs below a lake at %s, which blocks it; lead it around the lake", b.label, formatPoint(at))
		} else {
			b.notef("%s runs below a lake at %s, and drains it; lead it around the lake, or start it higher",
				b.label, formatPoint(at))
			b.drainLake(d.greater.pools[i])
		}
		d.greater.pools = slices.Delete(d.greater.pools, i, i+1)
		return
	}
	for _, m := range d.greater.streams {
		if _, isNear := m.surfaceAt(at, reach); !isNear {
			continue
		}
		d.greater.remove(m)
		switch {
		case !d.keys.Dry:
			d.lesser.add(m)
		case !m.isDry:
			if d.blocking == nil {
				b.notef("%s runs below %s at %s, which blocks it; end it there", b.label, m.title(), formatPoint(at))
			}
			d.blocking = append(d.blocking, m)
		}
	}
}

// touchingDistance returns how near the centre line other water has to be for the two to mingle.
func (d *descent) touchingDistance() float64 { return float64(d.keys.Width/2) + 1 }

// highestSurfaces returns how high the water could stand at each point, with banks on both sides.
func (b *builder) highestSurfaces(d *descent) ([]float64, error) {
	highest, cell := make([]float64, len(d.points)), surveyCell(d.points, d.keys.Width)
	return highest, b.surveyAlong(d.points, d.keys.Width+cell, cell, func(i int, s survey) {
		middle, side := d.points[i], plane.Heading(d.points, i).Right().Times(d.touchingDistance())
		level := math.Inf(1)
		for _, at := range []plane.Point{middle.Minus(side), middle, middle.Plus(side)} {
			top, isWet := s.top(s.locate(at[0], at[1]).nearest())
			if !isWet {
				top = s.height(at) - d.bankHeight()
			}
			level = min(level, top)
		}
		highest[i] = max(level, b.sea)
	})
}

// stayBelowLesser lowers the highest surfaces to the streams that are to flow into the river.
func (d *descent) stayBelowLesser(highest []float64, sea float64) {
	for _, m := range d.lesser.streams {
		reach := float64(d.keys.Width/2) + d.captureReach
		if m.isPlaced() { // it may pass close by without joining
			reach = d.touchingDistance()
		}
		for i, at := range d.points {
			if other, isNear := m.surfaceAt(at, reach); isNear {
				highest[i] = max(min(highest[i], other), sea)
			}
		}
		if mouth := m.mouth(); m.isPlaced() {
			if foot := plane.Line(d.points).Foot(mouth.Place, reach+d.captureReach); foot.Distance < reach+d.captureReach {
				highest[foot.Segment] = max(min(highest[foot.Segment], float64(mouth.Surface)), sea)
			}
		}
	}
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
	if given, backward := cut(slices.All), cut(slices.Backward); given > gorge && given > 2*backward {
		b.notef("%s is drawn uphill, and cuts a gorge %.0f m deep; list its points from the source to the mouth",
			b.label, given)
	}
}

// fall sets the surfaces as high as they can be. It stops at the first point where greater water stands too
// high to be joined, and returns that point.
func (d *descent) fall(highest []float64, sea float64) (point int, isBlocked bool) {
	d.surfaces, d.joined = make([]float64, len(d.points)), make([]bool, len(d.points))
	step, level, last := meanStep(d.points), math.Inf(1), math.Inf(1)
	for i, at := range d.points {
		switch water, isWet := d.greater.waterLevel(at, d.touchingDistance()); {
		case !isWet:
			level = max(min(level-float64(leastFall*step), highest[i]), sea)
		case water <= min(level+d.bankHeight()+2*mostBackwater, last+negligibleHeight):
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
	step, out := meanStep(d.points), slices.Clone(d.surfaces)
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
		if !d.joined[i] {
			out[i] = min(out[i], out[i+1]+float64(steepestCascade*step))
		}
		out[i] = max(out[i], out[i+1])
	}
	// No notch can be cut back into greater water, so a river that leaves it at a cliff is held up on a ramp.
	for i := 1; i < len(out); i++ {
		if !d.joined[i] {
			out[i] = max(out[i], out[i-1]-float64(steepestCascade*step))
		}
	}
	d.surfaces = out
}
