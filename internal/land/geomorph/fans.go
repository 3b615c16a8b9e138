package geomorph

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// spreadFans builds a cone wherever a stream comes out of steep ground: talus below
// a gully, a fan below a valley, a delta in a lake or the sea.
func (s *settling) spreadFans() {
	const (
		chute     = 0.12 // the least catchment that builds one, in squares of the spacing
		openSlope = 0.12 // a fan can spread over ground this gentle
		// A cone's thickness where the stream comes out, as a share of its height,
		// at the least Sediment and at the most.
		thinnest, thickest = 0.3, 0.65
		// The least radii, in cells. A smaller fan would be a blister, and is left to the scree.
		smallestFan, smallestDelta = 3, 1.5
		steepestDelta              = 0.04
	)
	thickness := float32(exact.Lerp(thinnest, thickest, s.Sediment))
	z, donor := s.surface(), s.mainDonors(s.area)
	slopes, summits := s.blurred(s.slopes(z), 1).Data, s.summits(z.Data)
	smallest := max(float32(chute*s.spacing()*s.spacing())/(s.cell*s.cell), 5)
	// runout is how many cells of open ground lie below each sample, as far as a larger river.
	runout, reached := make([]float32, len(z.Data)), make([]int32, len(z.Data))
	for _, i := range s.order {
		r := s.receiver[i]
		if r == i || s.isWater(i) || s.area[i] < smallest {
			continue
		}
		random := rng(s.seed(floorStream, int(i)))
		c := s.coneOf(s.area[i], summits[i]-z.Data[i], &random)
		open := runout[r]
		if s.area[r] > 4*s.area[i] && s.area[r] > 100*smallest {
			open = min(open, 1)
		}
		foot := z.Data[i]
		switch {
		case s.isWater(r):
			c.isDelta, c.water = true, max(s.spillLevel[r], s.sea())
			c.slope, foot = min(c.slope/3, steepestDelta), c.water
			c.radius = s.deltaRadius(r, c)
		case slopes[i] < max(0.8*c.slope, openSlope):
			runout[i] = open + s.distance(i)
			continue
		default:
			c.radius = min(c.radius, float32(leeway*open))
		}
		if c.radius < smallestDelta || !c.isDelta && c.radius < smallestFan {
			continue
		}
		// The apex is where the stream's bed is as high as the cone would be.
		apex, rise := i, float32(c.slope*s.cell)
		c.top = foot + float32(thickness*rise*c.radius)
		for steps := c.radius / 2; z.Data[apex] < c.top && steps > 0 && donor[apex] != apex; steps-- {
			apex = donor[apex]
			c.top, c.radius = c.top+float32(rise*s.distance(apex)), c.radius+s.distance(apex)
		}
		c.top = min(c.top, z.Data[apex]+rise)
		s.pour(c, apex, reached)
	}
}

// deltaRadius returns how far a cone gets from a shore at sample i. Deep water swallows it.
func (s *settling) deltaRadius(i int32, c cone) float32 {
	const share, shallows = 0.4, 6 // it gets this share of its radius on land, in water up to shallows metres deep
	deepest := float32(shallows)
	s.disc(i, min(share*c.radius, 8), func(j int32, _ float32) { deepest = max(deepest, c.water-s.height.Data[j]) })
	return share * c.radius * exact.Sqrt(shallows/deepest)
}

// summits returns the highest ground in each sample's catchment.
func (s *settling) summits(z []float32) []float32 {
	highest := slices.Clone(z)
	for _, i := range slices.Backward(s.order) {
		highest[s.receiver[i]] = max(highest[s.receiver[i]], highest[i])
	}
	return highest
}

// restingGradient is scree's angle of repose: 32°.
const restingGradient = 0.63

// coneOf returns the cone that a catchment builds, given its area in cells and its relief
// in metres. A rugged catchment builds a steep cone (after Melton 1965), and one under
// soil builds a small cone.
func (s *settling) coneOf(area, relief float32, random *rng) cone {
	const slopeAtOne, radiusPerWidth = 0.14, 1.7 // at a ruggedness of 1, and with all the sediment
	const steepens, gentlest, heldBySoil = 0.4, 0.015, 0.7
	width := exact.Sqrt(area)
	rugged := relief / (width * s.cell)
	supply := float32(s.Sediment*(1-float64(heldBySoil*s.Rounding))) * s.maturity() * random.between(0.4, 1.6) * min(4*rugged, 1)
	return cone{
		slope:  exact.Clamp(slopeAtOne*rugged*(1+float32(steepens*rugged)), gentlest, restingGradient),
		radius: radiusPerWidth * width * exact.Sqrt(supply),
	}
}

// leeway is the factor by which a cone may overrun its radius, or the open ground.
const leeway = 1.3

// A cone is a deposit with one source.
type cone struct {
	top, slope float32
	radius     float32 // cells
	// A delta drops steeply below the level of the water.
	isDelta bool
	water   float32
}

// at returns the cone's height at a distance in cells.
func (c cone) at(distance, cell float32) float32 {
	const foreset = 0.3 // the gradient of a delta's front
	z := c.top - float32(cell*c.slope*distance)
	if c.isDelta && z < c.water {
		return c.water - float32((c.water-z)*max(foreset/c.slope, 1))
	}
	return z
}

// A drop is a sample that a cone covers, and its place as seen from the apex.
type drop struct {
	sample int32
	place  point
}

// pour spreads a cone from its apex over all the ground that lies below it. One
// that would spill beyond its radius, or over a lake's dam, is lowered until it
// does not. reached holds the last apex that reached each sample.
func (s *settling) pour(c cone, apex int32, reached []int32) {
	ground := func(i int32) float32 { return max(s.fill.Data[i], s.height.Data[i]) }
	drops, excess := []drop{{sample: apex}}, float32(0)
	reached[apex] = apex
	for next := 0; next < len(drops); next++ {
		d := drops[next]
		for k, j := range s.neighbours(d.sample) {
			if reached[j] == apex {
				continue
			}
			reached[j] = apex
			place := d.place.plus(point{float32(around[k][0]), float32(around[k][1])})
			thick := c.at(place.length(), s.cell) - ground(j)
			if place.length() > leeway*c.radius || c.isDelta && ground(j) < c.water && !s.isWater(j) {
				excess = max(excess, thick)
			} else if thick > 0 {
				drops = append(drops, drop{j, place})
			}
		}
	}
	// The fine debris runs out farthest, so that the toe thins to nothing.
	const feathered = 0.5 // of the greatest thickness
	thickness := func(d drop) float32 { return c.at(d.place.length(), s.cell) - excess - ground(d.sample) }
	toe := float32(0)
	for _, d := range drops {
		if !c.isDelta { // a delta has a front instead
			toe = max(toe, float32(feathered*thickness(d)))
		}
	}
	for _, d := range drops {
		if thick := thickness(d); thick > 0 {
			s.fill.Data[d.sample] = ground(d.sample) + float32(thick*min((1+feathered)*thick/(thick+toe), 1))
		}
	}
}
