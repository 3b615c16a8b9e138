package landform

import (
	"context"
)

// Headroom is the share of the relief by which a fitted stage may pass each end
// of its range.
const Headroom = 0.018

// Fit maps from[0] to to[0] and from[1] to to[1]. If both ranges hold the pivot,
// it stays where it is, and each side is scaled by itself. Values beyond the
// range, which a survey missed, are eased into the headroom: that bounds them and
// leaves no peak flat.
func (s Stage) Fit(from, to [2]float32, pivot *float32) Stage {
	// A value maps to base + (v − origin)·below, or ·above from the origin up.
	origin, base := from[0], to[0]
	var below, above float32
	switch {
	case pivot != nil && from[0] < *pivot && *pivot < from[1] && to[0] < *pivot && *pivot < to[1]:
		origin, base = *pivot, *pivot
		below, above = (to[0]-base)/(from[0]-origin), (to[1]-base)/(from[1]-origin)
	case from == to:
		origin, base, below, above = 0, 0, 1, 1
	case !s.IsFlat(from):
		below = (to[1] - to[0]) / (from[1] - from[0])
		above = below
	}
	lo, hi, room := to[0], to[1], float32(Headroom*(to[1]-to[0]))
	ease := func(excess float32) float32 { return room * excess / (room + excess) }
	fit := func(v float32) float32 {
		k := above
		if v < origin {
			k = below
		}
		v = base + float32((v-origin)*k)
		if v > hi {
			return hi + ease(v-hi)
		} else if v < lo {
			return lo - ease(lo-v)
		}
		return v
	}
	out := s
	out.waters = s.stretchedWaters(fit)
	out.Fill = func(ctx context.Context, p *Patch) error {
		err := s.Fill(ctx, p)
		p.stretchWater(fit)
		return err
	}
	return out.eachRow(lo, hi, func(row []float32) {
		for i, v := range row {
			row[i] = fit(v)
		}
	})
}

// IsFlat reports whether a surveyed range of s is no wider than rounding error.
func (s Stage) IsFlat(found [2]float32) bool { return found[1]-found[0] <= 1e-6*max(s.Hi-s.Lo, 1e-20) }
