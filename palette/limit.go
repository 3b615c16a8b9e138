package palette

import "github.com/terrain/terrain/internal/base/exact"

// A limit is a span with soft ends. Its weight is 0 at lo and at hi, and climbs
// inward from them by rise and fall for each unit of the value.
type limit struct{ lo, rise, hi, fall float32 }

// openEnd is beyond any value, yet finite in a float32.
const openEnd = 1e30

// newLimit softens each end of s: the weight is a half at the end itself, and fades over
// halfWidth(end) to either side. An end at or beyond the matching end of domain is
// left open, so that a slope of [0, 30] has its full weight on level ground.
func newLimit(s *Span, domain Span, halfWidth func(end float64) float64) limit {
	const minHalfWidth = 1e-6 // keeps a hard edge from dividing by zero
	l := limit{-openEnd, 1, openEnd, 1}
	if s != nil && s[0] > domain[0] {
		w := max(halfWidth(s[0]), minHalfWidth)
		l.lo, l.rise = float32(s[0]-w), float32(0.5/w)
	}
	if s != nil && s[1] < domain[1] {
		w := max(halfWidth(s[1]), minHalfWidth)
		l.hi, l.fall = float32(s[1]+w), float32(0.5/w)
	}
	return l
}

// weight returns how well v meets the limit, from 0 to 1.
func (l *limit) weight(v float32) float32 {
	t := float32((v - l.lo) * l.rise)
	if down := float32((l.hi - v) * l.fall); down < t {
		t = down
	}
	return exact.Clamp(t, 0, 1)
}

// isOpen reports whether the limit has no end, so that its weight is always 1.
func (l *limit) isOpen() bool { return l.lo == -openEnd && l.hi == openEnd }
