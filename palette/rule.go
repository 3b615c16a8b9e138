package palette

import (
	"fmt"
	"image/color"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// A rule is a Surface made ready for one terrain.
type rule struct {
	shades                                             *Table
	height, altitude, slope, flow, sediment, curvature limit
	// belt limits the altitude on the climate's mountain, and patches limits the noise that opens gaps.
	belt, patches     limit
	variation, strata float32
	// broad and medium weight the two coarsest noises. Each rule has its own mix, so that
	// surfaces do not share their outlines.
	broad, medium float32
	// clumps weights the broad noise that gathers patches into groups.
	clumps  float32
	channel int
	// index is the surface's index in the palette, which also picks its mask.
	index          int
	masked, gritty bool
	// Most rules leave most limits open. These say which groups of limits are worth testing.
	limitsHeight, limitsWetness, limitsPatches bool
}

// How far to either side of a limit a surface with a Softness of 1 fades.
const (
	// altitudeFade is a share of the limit's own altitude, so that a snow line is
	// blurred over more height than the top of a beach.
	altitudeFade = 0.4
	// slopeFade is in degrees. A gentler limit fades over its own angle, to stay clear of level ground.
	slopeFade = 16
	// These are in the units of each measure.
	flowFade, sedimentFade, curvatureFade, patchFade = 0.3, 0.5, 0.6, 0.2
)

// How far a unit of noise shifts each measure, for a surface with a Variation of 1. This makes edges ragged.
const (
	// A slope shifts by some degrees plus a share of itself, since steep ground is rougher.
	slopeJitter, slopeJitterShare = 4, 0.4
	// altitudeJitter is a share of the altitude, as altitudeFade is.
	altitudeJitter = 0.8
	// These are in the units of each measure.
	flowJitter, sedimentJitter, curvatureJitter = 0.3, 0.5, 0.5
)

// North faces and gullies are colder, so they count as higher by up to these shares of their altitude.
const northChill, gullyChill = 0.25, 0.22

// The terms of the value that decides where a surface with Gaps has its patches.
const (
	patchNoise    = 0.65 // the rule's own noise draws the outlines
	patchClumping = 0.75 // the broad noise gathers them into groups
	patchFlow     = 0.15 // plants favour wet ground,
	patchHollows  = 0.1  // and sheltered hollows
	// patchBound is beyond any sum of these terms.
	patchBound = 1e9
)

// Each rule mixes the broad and medium noises as the sine and cosine of an angle, in degrees.
// Stepping by the golden angle keeps the mixes of any number of rules apart.
const firstMixAngle, goldenAngle = 35, 137

func (p *Painter) newRule(s Surface, index int) (rule, error) {
	if s.Channel < 0 || s.Channel >= splatChannels {
		return rule{}, fmt.Errorf("channel %d is not from 0 to %d", s.Channel, splatChannels-1)
	}
	shades, err := s.Ramp.Table()
	fixedFade := func(width float64) func(float64) float64 {
		return func(float64) float64 { return float64(width * s.Softness) }
	}
	fadeOfAltitude := func(end float64) float64 { return float64(altitudeFade * s.Softness * math.Abs(end)) }
	fadeOfSlope := func(end float64) float64 { return float64(s.Softness * min(end, slopeFade)) }
	height := s.Height
	if height != nil { // from metres to altitudes
		relief := float64(p.top - p.base)
		height = &Span{(height[0] - float64(p.base)) / relief, (height[1] - float64(p.base)) / relief}
	}
	altitude, belt := s.altitudes()
	broad, medium := exact.SinCos(float64(firstMixAngle + goldenAngle*index))
	r := rule{
		shades:    shades,
		height:    newLimit(height, Span{math.Inf(-1), math.Inf(1)}, fadeOfAltitude),
		altitude:  newLimit(altitude, Span{0, 1}, fadeOfAltitude),
		belt:      newLimit(belt, Span{0, 1}, fadeOfAltitude),
		slope:     newLimit(s.Slope, Span{0, vertical}, fadeOfSlope),
		flow:      newLimit(s.Flow, Span{0, 1}, fixedFade(flowFade)),
		sediment:  newLimit(s.Sediment, Span{0, 1}, fixedFade(sedimentFade)),
		curvature: newLimit(s.Curvature, Span{-1, 1}, fixedFade(curvatureFade)),
		patches:   newLimit(patchSpan(s.Gaps), Span{-patchBound, patchBound}, fixedFade(patchFade)),
		variation: float32(s.Variation), strata: float32(s.Strata),
		broad: float32(broad), medium: float32(medium), clumps: float32(math.Copysign(patchClumping, broad)),
		channel: s.Channel, masked: s.Masked, gritty: s.Feature != "", index: index,
	}
	r.limitsHeight = !r.altitude.isOpen() || !r.height.isOpen() || !r.belt.isOpen()
	r.limitsWetness = !r.flow.isOpen() || !r.sediment.isOpen()
	r.limitsPatches = !r.curvature.isOpen() || !r.patches.isOpen()
	return r, err
}

// patchSpan returns the span of the patch noise that leaves about the share gaps of the ground bare.
// It is nil, which is no limit, if there are no gaps.
func patchSpan(gaps float64) *Span {
	const (
		// An S-curve stands in for the quantiles of the bell-shaped noise. Its width is
		// spread, and tails is just over 1 so that both ends are finite.
		spread, tails = 0.55, 1.02
		unreachable   = 1e6 // no noise is as high
	)
	switch {
	case gaps >= 1:
		return &Span{unreachable, patchBound}
	case gaps > 0:
		fromMedian := gaps - 0.5
		return &Span{float64(spread * fromMedian / math.Sqrt(tails-float64(fromMedian*fromMedian*4))), patchBound}
	}
	return nil
}

// noise returns the rule's own mix of the noises at a sample.
func (r *rule) noise(s *groundSample) float32 {
	const fineWeight = 0.6 // enough to fray an outline without dissolving it
	return float32(r.broad*s.broad) + float32(r.medium*s.medium) + float32(fineWeight*s.fine)
}

// cover returns how fully the surface covers a sample, from 0 to 1.
func (r *rule) cover(s *groundSample) float32 {
	mask := float32(1)
	if r.masked {
		mask = s.mask(r.index)
	}
	if mask == 0 {
		return 0
	}
	n := r.noise(s)
	jitter := float32(n * r.variation)
	w := r.slope.weight(s.slope + float32(jitter*(slopeJitter+float32(slopeJitterShare*s.slope))))
	if w == 0 {
		return 0
	}
	if r.limitsHeight {
		chill := float32(altitudeJitter*jitter) + float32(r.variation*(float32(northChill*s.northness)-float32(gullyChill*s.curvature)))
		altitude := float32(s.altitude * (1 + chill))
		w *= r.altitude.weight(altitude) * r.height.weight(altitude) * r.belt.weight(float32(s.belt*(1+chill)))
		if w == 0 {
			return 0
		}
	}
	if r.limitsWetness {
		w *= r.flow.weight(s.flow+float32(flowJitter*jitter)) * r.sediment.weight(s.sediment+float32(sedimentJitter*jitter))
		if w == 0 {
			return 0
		}
	}
	if r.limitsPatches {
		patch := float32(patchNoise*n) + float32(r.clumps*s.broad) + float32(patchFlow*s.flow) - float32(patchHollows*s.curvature)
		w *= r.curvature.weight(s.curvature+float32(curvatureJitter*jitter)) * r.patches.weight(patch)
	}
	return float32(mask * exact.Smoothstep(0, 1, float32(w)))
}

// shade picks the surface's colour at a sample.
func (r *rule) shade(s *groundSample) color.NRGBA {
	const (
		fineWeight = 0.8 // speckles the surface
		crestLight = 0.2 // crests are drier and lighter than gullies
		// A road keeps its tone along its length, and has grain.
		grittyMottling, gritWeight = 0.5, 2.6
		// Even at a Strata of 1 some mottling shows, so that beds are not flat stripes.
		maxStrata = 0.85
	)
	// This mix is at right angles to the mix in r.noise, so that shades do not follow the outline.
	tone := float32(r.medium*s.broad) - float32(r.broad*s.medium) + float32(fineWeight*s.fine) + float32(crestLight*s.curvature)
	if r.gritty {
		tone = float32(grittyMottling*tone) + float32(gritWeight*s.grit)
	}
	if r.strata > 0 {
		tone = exact.Lerp(tone, strataTone(s), float32(maxStrata*r.strata))
	}
	return r.shades.At(0.5 + tone)
}

// strataTone returns how much lighter than average the bed of rock at a sample is.
func strataTone(s *groundSample) float32 {
	const (
		// The noises fold the beds by these shares of the relief, so that they are not contour lines.
		broadFold, mediumFold = 0.03, 0.008
		// Three sets of beds overlie. Their counts over the relief are primes, so that their edges do not line up.
		thickBeds, mediumBeds, thinBeds = 13, 47, 151
		// The thicker the beds, the more they differ in tone.
		thickContrast, mediumContrast, thinContrast = 0.6, 0.4, 0.25
		// A bed's index is added to the seed, so the seeds lie far apart.
		thickSeed, mediumSeed, thinSeed = 0, 1 << 32, 2 << 32
	)
	level := s.altitude + float32(broadFold*s.broad) + float32(mediumFold*s.medium)
	return float32(thickContrast*exact.Beds(thickSeed, float32(level*thickBeds))) +
		float32(mediumContrast*exact.Beds(mediumSeed, float32(level*mediumBeds))) +
		float32(thinContrast*exact.Beds(thinSeed, float32(level*thinBeds)))
}
