package features

import (
	"cmp"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A profile is the ground along a road, and what the road meets there.
type profile struct {
	road *builtRoad
	// step is the distance between sections.
	step     float64
	sections []crossSection
	// settle sets the road's heights, and the floor and the ceiling that they lie between.
	heights, floor, ceiling []float64
}

// A crossSection is what lies across a road at one of its points.
type crossSection struct {
	// ground is the height under the middle, and lowest and highest are the extremes across the road.
	ground, lowest, highest float64
	// allowed holds the heights that the road may have.
	allowed band
	// isFixed says that the road meets a pad or another road here, and must have its height.
	isFixed, isOnPad bool
	// If isWet is set, the road is over or beside water with this level. isOverWater tells the two apart.
	water              float64
	isWet, isOverWater bool
	// isFord says that it crosses the dry bed of a wash.
	isFord bool
	// isAloft says that the road joins another on a bridge, or passes over itself.
	isAloft bool
}

// atLeast returns z, or the level of the water plus a clearance if that is higher.
func (c crossSection) atLeast(z, clearance float64) float64 {
	if c.isWet {
		return max(z, c.water+clearance)
	}
	return z
}

func (b *builder) profileOf(road *builtRoad) (*profile, error) {
	n, length, half := len(road.Points), plane.Length(road.Points), road.half(0)
	p := &profile{road: road, step: length / float64(n-1), sections: make([]crossSection, n)}
	const mostCells = 2048
	err := b.surveyAlong(road.Points, half, max(2*p.step, length/mostCells), func(i int, s survey) {
		at, side := road.Points[i], plane.Heading(road.Points, i).Right().Times(half)
		across := []float64{s.height(at), s.height(at.Plus(side)), s.height(at.Minus(side))}
		p.sections[i] = crossSection{ground: across[0], lowest: slices.Min(across), highest: slices.Max(across)}
	})
	near := b.near(road.line.Box().Grown(half))
	for i, at := range road.Points {
		c := &p.sections[i]
		c.water, c.isWet = near.waterLevel(at, half+abutment)
		_, c.isOverWater = near.waterLevel(at, half+widestApron/2)
		if c.ground < b.sea {
			c.water, c.isWet, c.isOverWater = c.atLeast(b.sea, 0), true, true
		}
		c.allowed = band{c.atLeast(math.Inf(-1), 0), math.Inf(1)}
		if height, ok := near.surfaceAt(at, half); ok {
			c.allowed, c.isFixed = band{height, height}, true
		}
		_, c.isOnPad = featureSet{pads: near.pads}.surfaceAt(at, half)
		_, c.isFord = featureSet{streams: near.washes}.waterLevel(at, 0)
		c.isAloft = slices.ContainsFunc(near.roads, func(other *builtRoad) bool { return other.isBridgeWithin(at, 0) })
	}
	return p, err
}

// surfaceAt returns the height of the pad or the road that a new road meets at a point, if any.
// half is the new road's half width.
func (s featureSet) surfaceAt(at plane.Point, half float64) (height float64, ok bool) {
	least := math.Inf(1)
	for _, m := range s.pads {
		reach := half + widestApron
		// A later pad is built over an earlier one.
		if gap := m.edge.Outside(at, reach); gap < reach && max(gap, 0) <= least {
			least, height, ok = max(gap, 0), m.Height, true
		}
	}
	for _, m := range s.roads {
		reach := half + m.half(0) + junction
		if foot := m.line.Foot(at, reach); foot.Distance < min(reach, least+m.half(0)) && least > 0 {
			least, height, ok = foot.Distance-m.half(0), foot.Of(m.Heights), true
		}
	}
	return height, ok
}

// An obstacle is what keeps a road from having any heights within its grade.
type obstacle struct {
	place plane.Point
	// isItself says that it is another part of the same road.
	isItself bool
}

// settle sets heights that follow the ground within a gradient, meet pads and roads, clear the water,
// and take the road over itself where it crosses. Along another road they may be as steep as shared.
func (p *profile) settle(gradient, shared float64) (at obstacle, isStuck bool) {
	if i, isStuck := p.solve(gradient, shared); isStuck {
		return obstacle{place: p.road.Points[i]}, true
	}
	p.ford(gradient, shared)
	for _, c := range contactsOf(p.road) {
		if !p.resolve(c, gradient, shared) {
			return obstacle{p.road.Points[c.later.middle()], true}, true
		}
	}
	return obstacle{}, false
}

// ford takes the road down to the bed of each wash that it crosses, if the grade allows.
func (p *profile) ford(gradient, shared float64) {
	const deepest = 6 // metres; the road stays above a deeper one
	for first, end := range runs(p.sections, func(c crossSection) bool { return c.isFord }) {
		byGround := func(a, b crossSection) int { return cmp.Compare(a.ground, b.ground) }
		bed := slices.MinFunc(p.sections[first:end], byGround).ground
		middle := (first + end) / 2
		if p.heights[middle]-bed < deepest {
			p.restrict(gradient, shared, func(i int, s *crossSection) {
				if i == middle {
					s.allowed.highest = min(s.allowed.highest, bed)
				}
			})
		}
	}
}

// solve sets the heights from what each section allows. If there are none, it returns the middle of
// the first stretch where the floor is above the ceiling.
func (p *profile) solve(gradient, shared float64) (conflict int, isStuck bool) {
	// A closed road is solved as three laps, so that the middle one has no ends.
	sections, n, first := p.sections, len(p.sections), 0
	if p.road.isClosed() {
		sections, first = slices.Concat(sections[:n-1], sections[:n-1], sections), n-1
	}
	const margin = 0.995 // so that the grade still holds once heights are rounded for a file
	rise := float64(float64(gradient*p.step) * margin)
	floor, ceiling, rises := make([]float64, len(sections)), make([]float64, len(sections)), make([]float64, len(sections)-1)
	for i, c := range sections {
		floor[i], ceiling[i] = c.allowed.lowest, c.allowed.highest
		if i > 0 {
			rises[i-1] = rise
			if c.isFixed && sections[i-1].isFixed {
				rises[i-1] = float64(shared * p.step)
			}
		}
	}
	raiseToSlope(floor, rises)
	ceiling = negated(raiseToSlope(negated(ceiling), rises))
	const mismatch = 0.05 // metres that a junction can take up
	from, to := n, 0
	for i := range n {
		if floor[first+i] > ceiling[first+i]+mismatch && (!isStuck || to == i-1) {
			from, to, isStuck = min(from, i), i, true
		}
	}
	if isStuck {
		return (from + to) / 2, true
	}
	p.floor, p.ceiling = slices.Clone(floor[first:first+n]), ceiling[first:first+n]
	for i, c := range sections {
		floor[i] = c.atLeast(floor[i], headroom)
	}
	p.heights = follow(sections, raiseToSlope(floor, rises), ceiling, rise)[first : first+n]
	if p.road.isClosed() {
		p.heights[n-1] = p.heights[0]
	}
	return 0, false
}

// raiseToSlope raises values in place until each differs from the next by no more than its rise.
func raiseToSlope(values, rises []float64) []float64 {
	for i, rise := range rises {
		values[i+1] = max(values[i+1], values[i]-rise)
	}
	for i, rise := range slices.Backward(rises) {
		values[i] = max(values[i], values[i+1]-rise)
	}
	return values
}

// follow returns heights near the ground and between the limits, which change by at most rise from
// one section to the next.
func follow(sections []crossSection, floor, ceiling []float64, rise float64) []float64 {
	ground := make([]float64, len(sections))
	for i, c := range sections {
		ground[i] = c.atLeast(c.ground, 0)
	}
	const passes, rounds = 6, 8 // of smoothing; together they round a crest over about ten points
	smooth(ground, passes)
	// Halfway between a road that only fills and one that only cuts, the deepest earthwork is least.
	heights, cuts := upperEnvelope(ground, rise), lowerEnvelope(ground, rise)
	for i := range heights {
		heights[i] = exact.Lerp(heights[i], cuts[i], 0.5)
	}
	for round := range rounds {
		if round > 0 {
			smooth(heights, passes)
		}
		for i, z := range heights {
			heights[i] = min(max(z, floor[i]), ceiling[i])
		}
	}
	return heights
}
