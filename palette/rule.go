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
	belt, patches                                      limit
	variation, strata                                  float32
	// broad and medium mix the noise in this rule's own way, so that surfaces
	// do not share their outlines.
	broad, medium float32
	// clumps gathers its patches into districts.
	clumps  float32
	channel int
	// index is its place among the surfaces, and so among their masks.
	index          int
	masked, gritty bool
}

// A limit is a span with soft ends: the weight rises from 0 at lo, and falls to
// 0 at hi.
type limit struct{ lo, rise, hi, fall float32 }

// newLimit softens each end of s by the width that soften gives for it. An end
// at or beyond that of all is left open, so that a slope of [0, 30] is not half
// gone on level ground.
func newLimit(s *Span, all Span, soften func(end float64) float64) limit {
	const far = 1e30
	l := limit{-far, 1, far, 1}
	if s != nil && s[0] > all[0] {
		w := max(soften(s[0]), 1e-6)
		l.lo, l.rise = float32(s[0]-w), float32(0.5/w)
	}
	if s != nil && s[1] < all[1] {
		w := max(soften(s[1]), 1e-6)
		l.hi, l.fall = float32(s[1]+w), float32(0.5/w)
	}
	return l
}

func (l *limit) weight(v float32) float32 {
	t := float32((v - l.lo) * l.rise)
	if down := float32((l.hi - v) * l.fall); down < t {
		t = down
	}
	return exact.Clamp(t, 0, 1)
}

func (p *Painter) newRule(s Surface, index int) (rule, error) {
	if s.Channel < 0 || s.Channel > 3 {
		return rule{}, fmt.Errorf("channel %d is not from 0 to 3", s.Channel)
	}
	shades, err := s.Ramp.Table()
	by := func(width float64) func(float64) float64 {
		return func(float64) float64 { return float64(width * s.Softness) }
	}
	// A snow line is blurred over more height than the top of a beach is.
	inProportion := func(end float64) float64 { return float64(0.4 * s.Softness * math.Abs(end)) }
	height := s.Height
	if height != nil {
		relief := float64(p.top - p.base)
		height = &Span{(height[0] - float64(p.base)) / relief, (height[1] - float64(p.base)) / relief}
	}
	var patches *Span
	if s.Gaps >= 1 {
		patches = &Span{1e6, 1e9} // no noise is as high
	} else if s.Gaps > 0 {
		patches = &Span{float64(0.55 * (s.Gaps - 0.5) / math.Sqrt(1.02-float64((s.Gaps-0.5)*(s.Gaps-0.5)*4))), 1e9}
	}
	altitude, belt := s.altitudes()
	broad, medium := exact.SinCos(float64(35 + 137*index))
	return rule{
		shades:    shades,
		height:    newLimit(height, Span{math.Inf(-1), math.Inf(1)}, inProportion),
		altitude:  newLimit(altitude, Span{0, 1}, inProportion),
		belt:      newLimit(belt, Span{0, 1}, inProportion),
		slope:     newLimit(s.Slope, Span{0, 90}, func(end float64) float64 { return float64(s.Softness * min(end, 16)) }),
		flow:      newLimit(s.Flow, Span{0, 1}, by(0.3)),
		sediment:  newLimit(s.Sediment, Span{0, 1}, by(0.5)),
		curvature: newLimit(s.Curvature, Span{-1, 1}, by(0.6)),
		patches:   newLimit(patches, Span{-1e9, 1e9}, by(0.2)),
		variation: float32(s.Variation), strata: float32(s.Strata),
		broad: float32(broad), medium: float32(medium), clumps: float32(math.Copysign(0.75, broad)), channel: s.Channel,
		masked: s.Masked, gritty: s.Feature != "", index: index,
	}, err
}

func (r *rule) noise(s *site) float32 {
	return float32(r.broad*s.broad) + float32(r.medium*s.medium) + float32(0.6*s.fine)
}

// cover returns how fully the surface covers a site, from 0 to 1.
func (r *rule) cover(s *site) float32 {
	mask := float32(1)
	if r.masked {
		mask = s.mask(r.index)
	}
	if mask == 0 {
		return 0
	}
	n := r.noise(s)
	stray := float32(n * r.variation)
	w := r.slope.weight(s.slope + float32(stray*(4+float32(0.4*s.slope))))
	if w == 0 {
		return 0
	}
	// Gullies and north faces are colder, and so count as higher.
	chill := float32(0.8*stray) + float32(r.variation*(float32(0.25*s.northness)-float32(0.22*s.curvature)))
	altitude := float32(s.altitude * (1 + chill))
	w *= r.altitude.weight(altitude) * r.height.weight(altitude) * r.belt.weight(float32(s.belt*(1+chill)))
	if w == 0 {
		return 0
	}
	w *= r.flow.weight(s.flow+float32(0.3*stray)) * r.sediment.weight(s.sediment+float32(0.5*stray))
	w *= r.curvature.weight(s.curvature+float32(0.5*stray)) * r.patches.weight(float32(0.65*n)+float32(r.clumps*s.broad)+float32(0.15*s.flow)-float32(0.1*s.curvature))
	return float32(mask * exact.Smoothstep(0, 1, float32(w)))
}

// shade picks the surface's colour at a site.
func (r *rule) shade(s *site) color.NRGBA {
	mottled := float32(r.medium*s.broad) - float32(r.broad*s.medium) + float32(0.8*s.fine) + float32(0.2*s.curvature)
	if r.gritty {
		const calm, coarseness = 0.5, 2.6 // a road keeps its tone along its length, and has grain
		mottled = float32(calm*mottled) + float32(coarseness*s.grit)
	}
	if r.strata > 0 {
		bed := s.altitude + float32(0.03*s.broad) + float32(0.008*s.medium)
		banded := float32(0.6*exact.Beds(0, float32(bed*13))) + float32(0.4*exact.Beds(1<<32, float32(bed*47))) + float32(0.25*exact.Beds(2<<32, float32(bed*151)))
		mottled = exact.Lerp(mottled, banded, float32(0.85*r.strata))
	}
	return r.shades.At(0.5 + mottled)
}
