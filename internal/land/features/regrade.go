package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// A regradedStream is a stream whose levels a new river or lake may have changed.
type regradedStream struct {
	*stream
	stops []stop
}

func (s stop) needsRecut() bool { return s.recut }

// unchanged returns the stretches that keep their channel.
func (r regradedStream) unchanged() (parts []*stream) {
	for first, end := range runs(r.stops, func(s stop) bool { return !s.recut }) {
		parts = append(parts, r.with(r.stations[first:end]))
	}
	return parts
}

// recutAll carves the changed stretches of streams. Until a stretch has had its turn, its water is at the old
// level, so the others pay it no heed.
func (b *builder) recutAll(streams []regradedStream, intoRiver bool) error {
	streams = filter(streams, func(r regradedStream) bool { return slices.ContainsFunc(r.stops, stop.needsRecut) })
	for i, r := range streams {
		kept := b.featureSet
		for _, later := range streams[i+1:] {
			kept.remove(later.stream)
			kept.add(later.unchanged()...)
		}
		for first, end := range runs(r.stops, stop.needsRecut) {
			if err := b.recut(r.stream, max(first-1, 0), min(end+1, len(r.stops)), intoRiver, kept); err != nil {
				return err
			}
		}
	}
	return nil
}

// recut carves a new channel for a stream's stations from first up to end, after their levels have changed.
func (b *builder) recut(m *stream, first, end int, intoRiver bool, kept featureSet) error {
	around := func(i int, metres float64) (from, to int) {
		return runAround(m.points, i, func(p plane.Point) bool { return p.Distance(m.points[i]) < metres })
	}
	// The new channel overlaps the old one, so that no bend falls between the two.
	first, _ = around(first, m.widths[first])
	v := valley{stream: m.with(m.stations[first:end]), ragged: 0.5, isRecut: true}
	v.goesOn = [2]bool{first > 0, end < len(m.stations) || intoRiver}
	if err := b.measureBanks(&v); err != nil {
		return err
	}
	kept.remove(m)
	// The sides keep clear of the rest of the stream, except for the parts next to this stretch.
	from, _ := around(first, v.widest)
	_, to := around(end-1, v.widest)
	kept.add(m.with(m.stations[:from]), m.with(m.stations[to:]))
	b.edits = append(b.edits, b.channel(v, kept))
	return nil
}

// regrade makes a course end at a level. From the stop first on, it also sinks with the ground around it. Each
// drop that this makes is spread upstream as rapids, but not into a lake.
func regrade(course []stop, first int, level float32) {
	var fall float64
	for i := len(course) - 1; i >= 0 && (i >= first || fall > 0); i-- {
		s := &course[i]
		switch {
		case s.outside <= 0 || i == len(course)-1:
			fall = float64(s.Surface - level)
		case s.inLake:
			fall = 0
		case i >= first:
			fall = max(fall, -s.moved)
		}
		s.Surface, s.recut = s.Surface-float32(max(fall, 0)), true
		const steepening = 0.02 // for each metre of the drop, so that a high one does not reach far
		gradient := min(rapidsGradient+float64(steepening*fall), steepestCascade)
		fall -= float64(gradient * s.Distance(course[max(i-1, 0)].Place))
	}
	course[len(course)-1].Surface = level
	for i := range course {
		s := &course[i]
		fitted := max(min(s.Surface, course[max(i-1, 0)].Surface), level)
		s.Surface, s.recut = fitted, s.recut || fitted != s.Surface
	}
}

// deepestOutflow is how far, in metres, a stream may be lowered to let it flow out of the body.
const deepestOutflow = 6

// outflow returns the stops after the first, regraded to pass through the body and out again: down the face of
// a dam, or in a deeper bed until the stream's own level is as low. It reports false if they cannot be.
func (c *capture) outflow(stops []stop) (out []stop, ok bool) {
	if !stops[0].isInWater() {
		return nil, false
	}
	_, beyond := runAround(stops, 0, func(s stop) bool { return c.isNear(s) || c.isLake() && s.isMoved() })
	exit := beyond - 1
	for !c.touches(stops[exit]) {
		exit--
	}
	join, _ := c.nearest(stops[0].Place)
	level := join.Surface
	for i := 1; i < len(stops); i++ {
		s := stops[i]
		if i <= exit {
			if join, _ = c.nearest(s.Place); s.isInWater() && join.Surface > level+mostBackwater {
				return nil, false // it runs against the river
			}
			level = min(level, join.Surface)
		} else {
			level = min(level, max(s.Surface, c.spill(s, level, stops[i-1])))
			lowered := s.Surface - level
			isHeld := s.inLake || c.mouths[s.Place] // by other water, which would stand above it
			if lowered > deepestOutflow || isHeld && lowered > 2*mostBackwater {
				return nil, false
			}
		}
		if i >= beyond && level == s.Surface {
			break
		}
		s.Surface, s.recut = level, true
		out = append(out, s)
	}
	return out, true
}

// touches reports whether a stream's water mingles with the body's at a stop.
func (c *capture) touches(s stop) bool {
	return s.isInWater() || !c.isLake() && s.outside < touchingDistance(s.Station)
}

// spill returns the least level of a stream at a stop below the body, given its level at the stop before.
func (c *capture) spill(s stop, level float32, before stop) float32 {
	run := s.Distance(before.Place)
	if c.isLake() {
		return max(float32(c.spillway(s.outside)), level-float32(steepestCascade*run))
	}
	const faster = 2 // than the stream's own fall, so that it soon has its old level
	return level - max(float32(rapidsGradient*run), float32(faster*(before.Surface-s.Surface)))
}
