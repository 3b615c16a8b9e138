package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A profile is the ground along a road, and what the road meets there.
type profile struct {
	// step is the distance between sections.
	step     float64
	sections []crossSection
	// twins are pairs of points at which the road meets itself.
	twins [][2]int
}

// A crossSection is what lies across a road at one of its points.
type crossSection struct {
	// ground is the height under the middle, and lowest and highest are the extremes across the road.
	ground, lowest, highest float64
	// If isFixed is set, the road meets a pad or another road here, and must have its height.
	fixed   float64
	isFixed bool
	// If isWet is set, the road crosses water with this level.
	water float64
	isWet bool
	// meetsBridge says that the other road is on a bridge.
	meetsBridge bool
}

// atLeast returns z, or the level of the water plus a clearance if that is higher.
func (c crossSection) atLeast(z, clearance float64) float64 {
	if c.isWet {
		return max(z, c.water+clearance)
	}
	return z
}

// needsBridge reports whether a road at z is over water, on another bridge, or too high for an embankment.
func (c crossSection) needsBridge(z float64) bool {
	return c.meetsBridge || c.isWet || z-c.ground > highestFill
}

func (b *builder) profileOf(road *builtRoad) (profile, error) {
	n, length, half := len(road.Points), plane.Length(road.Points), road.half(0)
	p := profile{step: length / float64(n-1), sections: make([]crossSection, n)}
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
		c.fixed, c.isFixed = near.surfaceAt(at, half)
		c.meetsBridge = slices.ContainsFunc(near.roads, func(other *builtRoad) bool { return other.isBridgeWithin(at, half) })
		if c.ground < b.sea {
			c.water, c.isWet = c.atLeast(b.sea, 0), true
		}
		const apart = 8 // half widths along the road; nearer points are only this one's neighbours
		part := road.line.Touching(plane.BoxOf(at).Grown(2 * half))
		part.Indices = slices.DeleteFunc(part.Indices, func(k int) bool { return float64(i-k)*p.step < apart*half })
		if foot := part.Foot(at); foot.Distance < 2*half {
			p.twins = append(p.twins, [2]int{foot.Segment + int(foot.Share+0.5), i})
		}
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

// rise returns the most that a road may climb from one section to the next.
func (p profile) rise(gradient float64) float64 {
	const margin = 0.995 // so that the grade still holds once heights are rounded for a file
	return float64(float64(gradient*p.step) * margin)
}

// limits returns the lowest and the highest that the road can be at each section, if it is to meet
// every fixed height and stay out of the water.
func (p profile) limits(rise float64) (floor, ceiling []float64) {
	floor, ceiling = make([]float64, len(p.sections)), make([]float64, len(p.sections))
	for i, c := range p.sections {
		floor[i], ceiling[i] = c.atLeast(math.Inf(-1), 0), math.Inf(1)
		if c.isFixed {
			floor[i], ceiling[i] = c.fixed, c.fixed
		}
	}
	return upperEnvelope(floor, rise), lowerEnvelope(ceiling, rise)
}

// conflict returns the middle of the first stretch where no height is within the limits, if there is one.
func (p profile) conflict(gradient float64) (section int, ok bool) {
	const mismatch = 0.05 // metres that a junction can take up
	floor, ceiling := p.limits(p.rise(gradient))
	first, last := len(floor), 0
	for i := range floor {
		if floor[i] > ceiling[i]+mismatch && (!ok || last == i-1) {
			first, last, ok = min(first, i), i, true
		}
	}
	return (first + last) / 2, ok
}

// grade returns heights that follow the ground within a gradient, meet pads and roads, and clear
// the water. There must be no conflict.
func (p profile) grade(gradient float64) (heights []float64) {
	rise := p.rise(gradient)
	floor, ceiling := p.limits(rise)
	for i, c := range p.sections {
		floor[i] = c.atLeast(floor[i], headroom)
	}
	floor = upperEnvelope(floor, rise)
	heights = p.follow(floor, ceiling, rise)
	// Where the road meets itself, the later stretch takes the earlier one's height, if the limits allow.
	for _, twin := range p.twins {
		z := exact.Clamp(heights[twin[0]], min(floor[twin[1]], ceiling[twin[1]]), ceiling[twin[1]])
		for _, i := range twin {
			pinned := exact.Clamp(z, min(floor[i], ceiling[i]), ceiling[i])
			for _, way := range []int{-1, 1} {
				for k := i; k >= 0 && k < len(heights); k += way {
					run := float64(float64(way*(k-i)) * rise)
					if k != i && floor[k] >= pinned-run && ceiling[k] <= pinned+run {
						break
					}
					floor[k], ceiling[k] = max(floor[k], pinned-run), min(ceiling[k], pinned+run)
				}
			}
		}
	}
	if p.twins != nil {
		heights = p.follow(floor, ceiling, rise)
	}
	return heights
}

// follow returns heights near the ground and between the limits. Both the heights and the limits
// change by at most rise from one section to the next.
func (p profile) follow(floor, ceiling []float64, rise float64) []float64 {
	ground := make([]float64, len(p.sections))
	for i, c := range p.sections {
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

// bridges returns the stretches that need a bridge, each with the points on which its ends rest.
func (p profile) bridges(heights []float64) (spans [][2]int) {
	for i, z := range heights {
		if !p.sections[i].needsBridge(z) {
			continue
		}
		const leastCauseway = 8 // metres; two bridges with less between them are joined
		first, last := max(i-1, 0), min(i+1, len(heights)-1)
		if n := len(spans); n > 0 && float64(first-spans[n-1][1])*p.step < leastCauseway {
			spans[n-1][1] = last
		} else {
			spans = append(spans, [2]int{first, last})
		}
	}
	return spans
}
