package features

import (
	"iter"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/hydro"
	"github.com/terrain/terrain/internal/plane"
	"github.com/terrain/terrain/presets"
)

// leastFall is the gradient of the slowest river.
const leastFall = 0.0005

// A water is a lake, a larger river or the sea, whose level a river has to take at one of its points.
type water struct {
	level  float64
	pool   *pool
	stream *stream
}

func (b *builder) river(keys *presets.River) error {
	points, err := b.course(func() ([]plane.Point, error) { return b.riverCourse(keys) })
	if err != nil {
		return err
	}
	points, receiver := b.toReceiver(points, keys.Width)
	highest, err := b.highestSurfaces(points, keys)
	if err != nil {
		return err
	}
	b.noteUphill(highest)
	surfaces, met := b.descend(points, highest, keys, receiver)
	m := newStream(keys.Name, b.stations(points, surfaces, met, keys))
	m.called = b.called
	v := valley{stream: m, ragged: min(float64(2*keys.Wander), 1)}
	if err := b.sound(&v); err != nil {
		return err
	}
	v.widen(keys)

	bounds := b.channel(v, site{}).box
	b.noteCovered(bounds, func(at plane.Point) bool { return m.line.Foot(at, m.widest).Distance < m.widest/2 })
	others := filter(b.near(bounds).streams, func(other *stream) bool {
		return !slices.ContainsFunc(met, func(w *water) bool { return w != nil && w.stream == other })
	})
	const captures, abandoned = 1.5, 30 // widths
	return b.capture(body{
		basin: func(kept site) work { return b.channel(v, kept) }, nearest: m.nearestStation,
		captures: captures*keys.Width + keepReach/2, abandoned: abandoned * keys.Width,
	}, others, func() { b.add(m) })
}

// nearestStation returns that to a place, and how far the place lies from the water.
func (m *stream) nearestStation(at plane.Point) (hydro.Station, float64) {
	foot := m.line.NearestFoot(at)
	return m.stations[foot.Segment+int(foot.Share+0.5)], foot.Distance - float64(foot.Of(m.widths)/2)
}

// toReceiver ends a course on the river that passes nearest to its end, if one is near. Rivers wander,
// so a designer cannot know just where that runs.
func (b *builder) toReceiver(points []plane.Point, width float64) ([]plane.Point, *stream) {
	const widths, leastReach = 4, 25
	end, least := points[len(points)-1], max(float64(widths*width), leastReach)
	if !b.terrain().Grown(-width).Holds(end) {
		return points, nil
	}
	var receiver *stream
	for _, m := range b.near(plane.BoxOf(end).Grown(least)).streams {
		join, outside := m.nearestStation(end)
		if outside < least && (m.called != "" || float64(join.Width) >= width) {
			receiver, least = m, outside
		}
	}
	if receiver == nil {
		return points, nil
	}
	// It ends where it first comes near, on its last stretch.
	outside := func(p plane.Point) float64 { _, d := receiver.nearestStation(p); return d }
	first, _ := runAround(points, len(points)-1, func(p plane.Point) bool { return outside(p) < max(least, 0)+widths*width })
	last := len(points) - 1
	if i := slices.IndexFunc(points[first:], func(p plane.Point) bool { return outside(p) < 0 }); i >= 0 {
		last = max(first+i, 1)
	}
	join, _ := receiver.nearestStation(points[last])
	rest := plane.Spaced([]plane.Point{points[last-1], join.Place}, points[0].Distance(points[1]))
	return slices.Concat(points[:last], rest[1:]), receiver
}

// highestSurfaces returns how high the water could stand at each point, and have banks on both sides.
func (b *builder) highestSurfaces(points []plane.Point, keys *presets.River) ([]float64, error) {
	const mostCells = 1024
	highest, cell := make([]float64, len(points)), max(keys.Width/2, 4, plane.Length(points)/mostCells)
	return highest, b.surveyAlong(points, keys.Width+cell, cell, func(i int, s survey) {
		side := plane.Heading(points, i).Right().Times(float64(keys.Width/2) + 1)
		highest[i] = math.Inf(1)
		for _, at := range []plane.Point{points[i].Minus(side), points[i], points[i].Plus(side)} {
			top, isWet := s.top(s.locate(at[0], at[1]).nearest())
			if !isWet {
				top = s.height(at) - brim(keys.Depth)
			}
			highest[i] = max(min(highest[i], top), b.sea)
		}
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
		b.Notef("%s is drawn uphill, and cuts a gorge %.0f m deep; list its points from the source to the mouth",
			b.called, given)
	}
}

// waterMet returns what a river would have to take the level of at a place, or nil.
func (b *builder) waterMet(near site, at plane.Point, width float64, receiver *stream) *water {
	for _, m := range near.pools {
		if reach := width/2 + 1; m.shore.Box().Grown(reach).Holds(at) && m.shore.Outside(at, reach) < reach {
			return &water{level: float64(m.Level), pool: m}
		}
	}
	const larger = 1.5
	for _, m := range near.streams {
		foot := m.line.Foot(at, m.widest+width)
		if foot.Distance < m.widest+width && foot.Distance < (foot.Of(m.widths)+width)/2 &&
			(m == receiver || foot.Of(m.widths) > larger*width) {
			return &water{level: foot.Of(m.surfaces), stream: m}
		}
	}
	return nil
}

// descend returns surfaces that never rise, and the water that each is part of. A lake that
// stands too high for that is drained, and such a river is captured like any other.
func (b *builder) descend(points []plane.Point, highest []float64, keys *presets.River, receiver *stream) ([]float64, []*water) {
	near, step := b.near(plane.BoxOf(points...).Grown(keys.Width)), points[0].Distance(points[1])
	surfaces, met := make([]float64, len(points)), make([]*water, len(points))
	level, last := math.Inf(1), math.Inf(1)
	for i, at := range points {
		w := b.waterMet(near, at, keys.Width, receiver)
		switch {
		case w == nil:
			level = max(min(level-float64(leastFall*step), highest[i]), b.sea)
		case w.level <= min(level+brim(keys.Depth)+2*backwater, last+unmoved):
			level, last, met[i] = min(w.level, last), min(w.level, last), w
		case w.pool != nil:
			b.Notef("%s runs below a lake at %s, and drains it; lead it around the lake, or start it higher", b.called, text(at))
			b.empty(w.pool)
			near.pools = filter(near.pools, func(m *pool) bool { return m != w.pool })
			level = min(level, highest[i])
		default:
			near.remove(w.stream)
			for k := range met {
				if met[k] != nil && met[k].stream == w.stream {
					met[k] = nil
				}
			}
			level = min(level, highest[i])
		}
		surfaces[i] = level
	}
	return eased(surfaces, met, step), met
}

// eased returns surfaces with their steps worn down, and with the levels of the waters that they meet.
func eased(surfaces []float64, met []*water, step float64) []float64 {
	const rounds, passes = 6, 8
	out := slices.Clone(surfaces)
	for range rounds {
		smooth(out, passes)
		for i, z := range surfaces {
			out[i] = min(out[i], z)
		}
	}
	last := math.Inf(-1)
	for i, w := range met {
		last -= float64(rapids * step)
		if w != nil {
			out[i], last = surfaces[i], surfaces[i]
		}
		out[i] = max(out[i], min(last, surfaces[i]+backwater))
	}
	for i := len(out) - 2; i >= 0; i-- {
		out[i] = max(out[i], out[i+1])
	}
	return out
}

// stations gives a river its width. It ends at the sea, and grows from a spring unless it comes
// from other water or from beyond the edge.
func (b *builder) stations(points []plane.Point, surfaces []float64, met []*water, keys *presets.River) []hydro.Station {
	const spring, widths = 0.3, 10 // the share of its width at the source, and how soon it has all
	isSpring := keys.Wander > 0 && met[0] == nil && b.terrain().Grown(-keys.Width).Holds(points[0])
	along, stations := plane.Along(points), make([]hydro.Station, len(points))
	for i, at := range points {
		share := 1.0
		if isSpring {
			share = exact.Lerp(spring, 1, exact.Smoothstep(0, min(widths*keys.Width, along[len(along)-1]/4), along[i]))
		}
		stations[i] = hydro.Station{
			Place: at, Surface: float32(surfaces[i]), Width: float32(share * keys.Width), Depth: float32(share * keys.Depth),
		}
	}
	return stations
}

// widen gives a valley a flood plain where it is neither steep nor a gorge.
func (v *valley) widen(keys *presets.River) {
	const widths, steep, gorge = 1.3, 0.04, 8
	v.plain = make([]float64, len(v.points))
	for i := range v.plain {
		from, to := max(i-1, 0), min(i+1, len(v.points)-1)
		gradient := (v.surfaces[from] - v.surfaces[to]) / max(v.points[from].Distance(v.points[to]), 1e-9)
		v.plain[i] = float64(widths*v.ragged*keys.Width) / (1 + gradient/steep) / (1 + v.cut[i]/gorge)
	}
	const passes = 40
	smooth(v.plain, passes)
	smooth(v.cut, passes)
}

// noteDeadEnds tells of placed rivers that end on dry land.
func (b *builder) noteDeadEnds() {
	for _, m := range b.streams {
		mouth := m.mouth()
		if m.called == "" || !b.terrain().Grown(-float64(mouth.Width)).Holds(mouth.Place) || mouth.Surface <= float32(b.sea) {
			continue
		}
		others := b.near(plane.BoxOf(mouth.Place))
		others.remove(m)
		isSame := func(other *stream) bool { return other.called == m.called }
		isLast := !slices.ContainsFunc(b.streams, func(o *stream) bool { return isSame(o) && o.mouth().Surface < mouth.Surface })
		if isLast && math.IsInf(others.waterAt(mouth.Place, float64(mouth.Width)), -1) {
			b.Notef("%s ends on dry land at %s; take it on to the edge, the sea, a lake or another river", m.called, text(mouth.Place))
		}
	}
}
