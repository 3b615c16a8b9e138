package features

import (
	"slices"

	"github.com/terrain/terrain/internal/base/plane"
)

// A stretch is the indices of the first and the last of some points of a road.
type stretch struct{ first, last int }

func (s stretch) middle() int                   { return (s.first + s.last) / 2 }
func (s stretch) of(values []float64) []float64 { return values[s.first : s.last+1] }

// A contact is a place where two stretches of one road overlap on the map.
type contact struct {
	earlier, later stretch
	// crosses says that the later stretch leaves on the other side of the earlier one.
	crosses bool
}

// contactsOf returns a road's contacts with itself.
func contactsOf(road *builtRoad) (contacts []contact) {
	const apart = 8 // half widths along the road; nearer points are only neighbours
	half, n := road.half(0), len(road.Points)
	neighbours := int(apart * half * float64(n-1) / plane.Length(road.Points))
	var entersOnRight bool
	for i, at := range road.Points {
		part := road.line.Touching(plane.BoxOf(at).Grown(2 * half))
		part.Indices = slices.DeleteFunc(part.Indices, func(k int) bool {
			return i-k <= neighbours || road.isClosed() && k+n-i <= neighbours
		})
		foot := part.Foot(at)
		if foot.Distance >= 2*half {
			continue
		}
		k := foot.Segment
		isOnRight := road.Points[k+1].Minus(road.Points[k]).Cross(at.Minus(road.Points[k])) > 0
		if len(contacts) == 0 || contacts[len(contacts)-1].later.last < i-1 {
			contacts, entersOnRight = append(contacts, contact{earlier: stretch{k, k}, later: stretch{i, i}}), isOnRight
		}
		c := &contacts[len(contacts)-1]
		c.later.last, c.crosses = i, isOnRight != entersOnRight
		// The later stretch covers the earlier one for half its width to each side.
		covered := int(half/road.Points[0].Distance(road.Points[1])) + 1
		c.earlier = stretch{max(min(c.earlier.first, k-covered), 0), min(max(c.earlier.last, k+1+covered), n-1)}
	}
	return contacts
}

// resolve settles the heights at a contact, or reports that it cannot. An end of the road joins the
// rest on the level, and a pad is a square that it may pass twice.
// Elsewhere one stretch must pass over the other.
func (p *profile) resolve(c contact, gradient, shared float64) bool {
	isEnd := !p.road.isClosed() && (c.earlier.first == 0 || c.later.last == len(p.sections)-1)
	const longestOverpass = 16 // half widths, which allows a crossing at about 15°
	length := float64(float64(c.later.last-c.later.first) * p.step)
	lower, upper := c.earlier, c.later
	switch {
	case p.sections[upper.middle()].isOnPad, p.sections[upper.middle()].isFixed && (isEnd || p.isShared(upper)):
		return true // a pad or another road gives both their height
	case isEnd:
		z := min(max(p.heights[lower.middle()], slices.Max(lower.of(p.floor)), slices.Max(upper.of(p.floor))),
			slices.Min(lower.of(p.ceiling)), slices.Min(upper.of(p.ceiling)))
		return p.restrict(gradient, shared, func(i int, s *crossSection) {
			if lower.holds(i) || upper.holds(i) {
				s.allowed = band{max(s.allowed.lowest, z), min(s.allowed.highest, z)}
			}
		})
	case !c.crosses || length > longestOverpass*p.road.half(0):
		return false
	case p.heights[lower.middle()] > p.heights[upper.middle()]:
		lower, upper = upper, lower
	}
	return p.passOver(lower, upper, gradient, shared) || p.passOver(upper, lower, gradient, shared)
}

func (s stretch) holds(i int) bool { return s.first <= i && i <= s.last }

// isShared reports whether a stretch follows an earlier road, and does not only cross one. A road may
// go and return by the same earlier road.
func (p *profile) isShared(s stretch) bool {
	const crossing = 8 // half widths
	return float64(s.last-s.first)*p.step > crossing*p.road.half(0) &&
		!slices.ContainsFunc(p.sections[s.first:s.last+1], func(c crossSection) bool { return !c.isFixed })
}

// passOver lifts one stretch over another, if the grade allows. The lower one stays on the ground if
// it can, since a dip would hold water.
func (p *profile) passOver(lower, upper stretch, gradient, shared float64) bool {
	z := min(slices.Max(lower.of(p.heights)), slices.Min(upper.of(p.ceiling))-overpass)
	z = max(z, slices.Max(lower.of(p.floor)))
	sides := int(p.road.half(0)/p.step) + 1
	deck := stretch{upper.first - sides, upper.last + sides}
	return p.restrict(gradient, shared, func(i int, s *crossSection) {
		if lower.holds(i) {
			s.allowed.highest = min(s.allowed.highest, z)
		}
		if upper.holds(i) {
			s.allowed.lowest = max(s.allowed.lowest, z+overpass)
		}
		s.isAloft = s.isAloft || deck.holds(i)
	})
}

// restrict changes the sections and solves the heights again. If that fails, it undoes the change.
func (p *profile) restrict(gradient, shared float64, change func(i int, s *crossSection)) bool {
	before := slices.Clone(p.sections)
	for i := range p.sections {
		change(i, &p.sections[i])
	}
	_, isStuck := p.solve(gradient, shared)
	if isStuck {
		p.sections = before
	}
	return !isStuck
}
