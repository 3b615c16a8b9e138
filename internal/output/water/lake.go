package water

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
)

// leeway is the share of the margin by which a shore may be straightened.
const leeway = 0.25

func (s *Surface) addLake(lake hydro.Lake) {
	if len(lake.Outline) < 3 {
		return
	}
	ring := thinned(plane.Closed(lake.Outline), func(a, b, p plane.Point) float64 {
		return p.Distance(a.Toward(b, shareAlong(a, b, p))) / (leeway * s.margin)
	})[1:]
	if _, _, crosses := plane.Crossing(ring); crosses || len(ring) < 3 {
		ring = slices.Clone(lake.Outline)
	}
	if plane.Area(ring) < 0 {
		slices.Reverse(ring)
	}
	level := float64(lake.Level)
	// The ring runs clockwise, so the land is on its left.
	beyond := func(i int) vertex {
		before, at, after := ring[(i+len(ring)-1)%len(ring)], ring[i], ring[(i+1)%len(ring)]
		heading := at.Minus(before).Unit().Plus(after.Minus(at).Unit()).Unit()
		return still(at.Minus(heading.Right().Times(s.margin)), level)
	}
	for i := range ring {
		next := (i + 1) % len(ring)
		s.addQuad(still(ring[i], level), still(ring[next], level), beyond(next), beyond(i))
	}
	s.fill(ring, level)
}

// fill covers a clockwise ring by clipping ears, and overwrites the ring.
func (s *Surface) fill(ring []plane.Point, level float64) {
	for i, refused := 0, 0; len(ring) >= 3; i %= len(ring) {
		a, b, c := ring[(i+len(ring)-1)%len(ring)], ring[i], ring[(i+1)%len(ring)]
		turn := b.Minus(a).Cross(c.Minus(b))
		// A ring that touches itself may run out of ears.
		if refused < len(ring) && (turn < 0 || turn > 0 && holdsAny(a, b, c, ring)) {
			i, refused = i+1, refused+1
			continue
		}
		if turn > 0 {
			s.add(still(a, level), still(b, level), still(c, level))
		}
		// Skipping a corner clips ears all round the shore. Clipping the next one would make a fan of slivers.
		ring, i, refused = slices.Delete(ring, i, i+1), i+1, 0
	}
}

// holdsAny reports whether a clockwise triangle holds any of the points but its corners.
func holdsAny(a, b, c plane.Point, points []plane.Point) bool {
	return slices.ContainsFunc(points, func(p plane.Point) bool {
		return b.Minus(a).Cross(p.Minus(a)) >= 0 && c.Minus(b).Cross(p.Minus(b)) >= 0 &&
			a.Minus(c).Cross(p.Minus(c)) >= 0 && p != a && p != b && p != c
	})
}
