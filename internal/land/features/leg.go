package features

import "github.com/terrain/terrain/internal/base/plane"

// A leg is the part of a road from one of its `through` points to the next.
type leg struct {
	roadSpec
	// index is the position of the leg's goal in through, and line is the road so far.
	index int
	line  []plane.Point
	// routed is the gradient that the search may use.
	routed  float64
	avoided []plane.Point
}

func (l leg) isLast() bool { return l.index == len(l.through)-1 }

// tangentAt returns the direction in which the road would best pass its i-th point. An open road has
// none at its ends.
func (s roadSpec) tangentAt(i int) (direction plane.Point, ok bool) {
	last := len(s.through) - 1
	if !isClosed(s.through) && (i == 0 || i == last) {
		return direction, false
	}
	at := s.through[i]
	in, out := at.Minus(s.through[(i+last-1)%last]).Unit(), s.through[i%last+1].Minus(at).Unit()
	const reversal = 0.01
	if direction = in.Plus(out); direction.Length() < reversal {
		return in.Right(), true
	}
	return direction.Unit(), true
}

// crossesEarlierLeg reports whether the points themselves ask for this leg to cross the road.
func (l leg) crossesEarlierLeg() bool {
	from, to := l.through[l.index-1], l.through[l.index]
	separates := func(a, b, p, q plane.Point) bool {
		return b.Minus(a).Cross(p.Minus(a))*b.Minus(a).Cross(q.Minus(a)) < 0
	}
	for i := 1; i < l.index-1; i++ {
		a, b := l.through[i-1], l.through[i]
		if b == from || separates(a, b, from, to) && separates(from, to, a, b) {
			return true
		}
	}
	return false
}
