package cover

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

// A band limits a value to a span. Its weight falls to 0 toward each end, and is 0 outside.
type band struct {
	span presets.Span
	// fade is the width over which each end thins out, and stray is how far noise can move it inward.
	// Both are 0 at an end that sets no limit.
	fade, stray [2]float64
}

// newBand returns the band of a span. all is the value's whole range, whose ends set no limit, and
// width gives the width of an end at a softness of 1.
func newBand(s presets.Scatter, span, all presets.Span, width func(end float64) float64) band {
	const leastFade, mostShare = 1e-6, 0.3
	b := band{span: span}
	for i, isLimit := range [2]bool{span[0] > all[0], span[1] < all[1]} {
		if isLimit {
			w := min(width(span[i]), mostShare*(span[1]-span[0]))
			b.fade[i], b.stray[i] = max(w*s.Softness, leastFade), w*s.Variation
		}
	}
	return b
}

func (b band) weight(v float64, edge *raggedEdge) float64 {
	weight := 1.0
	for i, inside := range [2]float64{v - b.span[0], b.span[1] - v} {
		switch {
		case b.fade[i] == 0 || inside > b.fade[i]+b.stray[i]:
		case inside <= 0:
			return 0
		default:
			weight *= exact.Smoothstep(0, b.fade[i], inside-float64(b.stray[i]*edge.value()))
		}
	}
	return weight
}

// A raggedEdge is the noise that moves a band's ends at one place. It is computed on first use, since few places are near an end.
type raggedEdge struct {
	noise *noise.Noise
	at    plane.Point
	known bool
	found float64
}

// value runs from 0 to 1.
func (e *raggedEdge) value() float64 {
	const gain = 1.2
	if !e.known {
		e.known, e.found = true, exact.Clamp(0.5+float64(gain*float64(e.noise.At(e.at[0], e.at[1]))), 0, 1)
	}
	return e.found
}

// reach returns the distance from 0 beyond which the weight does not change.
func (b band) reach() (reach float64) {
	for i, end := range b.span {
		if b.fade[i] > 0 {
			reach = max(reach, math.Abs(end)+b.fade[i]+b.stray[i])
		}
	}
	return reach
}
