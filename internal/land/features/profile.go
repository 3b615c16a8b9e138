package features

import (
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A profile is what lies at each of a road's evenly spaced points.
type profile struct {
	step float64
	// ground is at the middle. lowest and highest are those across the road.
	ground, lowest, highest []float64
	// met is the height of a pad or a road that it meets, or NaN. water is the level of what it
	// crosses, or −∞.
	met, water []float64
	// aloft says that it meets a road on a bridge.
	aloft []bool
	// twins are pairs of points at which it meets itself.
	twins [][2]int
}

func (b *builder) profileOf(road *builtRoad) (profile, error) {
	n, length, half := len(road.Points), plane.Length(road.Points), road.half(0)
	p := profile{step: length / float64(n-1), aloft: make([]bool, n)}
	for _, values := range []*[]float64{&p.ground, &p.lowest, &p.highest, &p.met, &p.water} {
		*values = make([]float64, n)
	}
	const mostCells = 2048
	err := b.surveyAlong(road.Points, half, max(2*p.step, length/mostCells), func(i int, s survey) {
		at, side := road.Points[i], plane.Heading(road.Points, i).Right().Times(half)
		across := []float64{s.height(at), s.height(at.Plus(side)), s.height(at.Minus(side))}
		p.ground[i], p.lowest[i], p.highest[i] = across[0], slices.Min(across), slices.Max(across)
	})
	near := b.near(road.line.Box().Grown(half))
	for i, at := range road.Points {
		p.water[i], _ = near.waterLevel(at, half+abutment)
		p.met[i] = near.surfaceAt(at, half)
		p.aloft[i] = slices.ContainsFunc(near.roads, func(other *builtRoad) bool { return other.isBridgeWithin(at, half) })
		if p.ground[i] < b.sea {
			p.water[i] = max(p.water[i], b.sea)
		}
		const apart = 8 // widths along the road; nearer points are only its neighbours
		part := road.line.Touching(plane.BoxOf(at).Grown(2 * half))
		part.Indices = slices.DeleteFunc(part.Indices, func(k int) bool { return float64(i-k)*p.step < apart*half })
		if foot := part.Foot(at); foot.Distance < 2*half {
			p.twins = append(p.twins, [2]int{foot.Segment + int(foot.Share+0.5), i})
		}
	}
	return p, err
}

// surfaceAt returns the height of the pad or the road that a road of so much half width meets, or NaN.
func (s featureSet) surfaceAt(at plane.Point, half float64) float64 {
	least, height := math.Inf(1), math.NaN()
	for _, m := range s.pads {
		reach := half + apron(math.Inf(1))
		// A later pad is built over an earlier one.
		if gap := m.edge.Outside(at, reach); gap < reach && max(gap, 0) <= least {
			least, height = max(gap, 0), m.Height
		}
	}
	for _, m := range s.roads {
		reach := half + m.half(0) + junction
		if foot := m.line.Foot(at, reach); foot.Distance < min(reach, least+m.half(0)) && least > 0 {
			least, height = foot.Distance-m.half(0), foot.Of(m.Heights)
		}
	}
	return height
}

// grade returns heights that follow the ground within a gradient, meet what they must and clear
// the water. If there are none, stuck is a point at fault, and else −1.
func (p profile) grade(gradient float64) (heights []float64, stuck int) {
	const rounding = 0.995 // leaves room for that of the written figures
	rise := float64(float64(gradient*p.step) * rounding)
	floor, ceiling := slices.Clone(p.met), slices.Clone(p.met)
	for i, z := range p.met {
		if math.IsNaN(z) {
			floor[i], ceiling[i] = p.water[i], math.Inf(1)
		}
	}
	floor, ceiling = upperEnvelope(floor, rise), lowerEnvelope(ceiling, rise)
	const mismatch = 0.05 // metres that a junction can take up
	first, last := len(floor), -1
	for i := range floor {
		if floor[i] > ceiling[i]+mismatch && (last < 0 || last == i-1) {
			first, last = min(first, i), i
		}
	}
	if last >= 0 {
		return nil, (first + last) / 2
	}
	clears := make([]float64, len(floor))
	for i, z := range floor {
		clears[i] = max(z, p.water[i]+headroom)
	}
	floor = upperEnvelope(clears, rise)
	heights = p.follow(floor, ceiling, rise)
	// Where it meets itself, the later stretch takes the height of the earlier one, as far as it can.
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
	return heights, -1
}

// follow returns heights near the ground and within the limits, which like them change by at most a rise.
func (p profile) follow(floor, ceiling []float64, rise float64) []float64 {
	// Half way between the road of all fill and that of all cut, the worst of either is least.
	ground := slices.Clone(p.ground)
	for i, z := range ground {
		ground[i] = max(z, p.water[i])
	}
	const passes, rounds = 6, 8 // they round a crest over some ten points
	smooth(ground, passes)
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

// isSpanned reports whether a point is over water, on another bridge, or too high for an embankment.
func (p profile) isSpanned(i int, z float64) bool {
	return p.aloft[i] || !math.IsInf(p.water[i], -1) || z-p.ground[i] > highestFill
}

// bridges returns the stretches that are spanned, each with the points on which it rests.
func (p profile) bridges(heights []float64) (spans [][2]int) {
	for i, z := range heights {
		if !p.isSpanned(i, z) {
			continue
		}
		const leastCauseway = 8 // metres; two bridges any nearer are one
		first, last := max(i-1, 0), min(i+1, len(heights)-1)
		if n := len(spans); n > 0 && float64(first-spans[n-1][1])*p.step < leastCauseway {
			spans[n-1][1] = last
		} else {
			spans = append(spans, [2]int{first, last})
		}
	}
	return spans
}
