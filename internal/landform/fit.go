package landform

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
)

// The cells a side of the surveys that find a terrain's range.
const (
	RoughSurvey = 512
	FineSurvey  = 1024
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
	fitted := s.eachRow(lo, hi, func(row []float32) {
		for i, v := range row {
			k := above
			if v < origin {
				k = below
			}
			v = base + float32((v-origin)*k)
			if v > hi {
				v = hi + ease(v-hi)
			} else if v < lo {
				v = lo - ease(lo-v)
			}
			row[i] = v
		}
	})
	return Stage{Lo: lo, Hi: hi, Fill: func(ctx context.Context, p *Patch) error {
		err := fitted.Fill(ctx, p)
		if p.Water != nil {
			for i := range p.Water.Data {
				p.Water.Data[i] *= above
			}
		}
		return err
	}}
}

// IsFlat reports whether a range that was found in s is only rounding error.
func (s Stage) IsFlat(found [2]float32) bool { return found[1]-found[0] <= 1e-6*max(s.Hi-s.Lo, 1e-20) }

// Survey returns the lowest and highest values of s on the frame coarse, and if
// final is finer, also as far as they can be followed down to it. The cost is
// bounded, however fine that is.
func (s Stage) Survey(ctx context.Context, coarse, final Frame) ([2]float32, error) {
	g, err := s.sample(ctx, coarse, coarse.Bounds())
	if err != nil {
		return [2]float32{}, err
	}
	var found [2]float32
	if found[0], found[1] = g.Range(); final.Cells.X <= coarse.Cells.X && final.Cells.Y <= coarse.Cells.Y {
		return found, nil
	}
	for end, sign := range [2]float32{-1, 1} {
		leads, f := extremes(g, sign, nil), coarse
		for f.Cells != final.Cells {
			finer := final
			if max(final.Cells.X, final.Cells.Y) > 8*max(f.Cells.X, f.Cells.Y) {
				finer.Cells = f.Cells.Mul(8)
			}
			if leads, err = s.follow(ctx, leads, sign, f, finer); err != nil {
				return found, err
			}
			f = finer
		}
		found[end] = sign * leads[0].score
	}
	return found, nil
}

// A lead is a place that may hold an extreme.
type lead struct {
	at    image.Point
	score float32
}

const (
	leadsKept = 8
	// leadSpacing keeps the leads from all being one summit.
	leadSpacing = 16
)

// extremes adds the best samples of g to leads, and keeps the best of all.
func extremes(g *heightmap.Grid, sign float32, leads []lead) []lead {
	for y0 := g.Rect.Min.Y; y0 < g.Rect.Max.Y; y0 += leadSpacing {
		for x0 := g.Rect.Min.X; x0 < g.Rect.Max.X; x0 += leadSpacing {
			best := lead{score: -math.MaxFloat32}
			for y := y0; y < min(y0+leadSpacing, g.Rect.Max.Y); y++ {
				for i, v := range g.Data[g.Index(x0, y):][:min(leadSpacing, g.Rect.Max.X-x0)] {
					if sign*v > best.score {
						best = lead{image.Pt(x0+i, y), sign * v}
					}
				}
			}
			if len(leads) < leadsKept || best.score > leads[leadsKept-1].score {
				leads = append(leads, best)
				slices.SortStableFunc(leads, func(a, b lead) int { return cmp.Compare(b.score, a.score) })
				leads = leads[:min(len(leads), leadsKept)]
			}
		}
	}
	return leads
}

// follow looks around each lead on a finer frame.
func (s Stage) follow(ctx context.Context, leads []lead, sign float32, from, to Frame) (next []lead, err error) {
	for _, l := range leads {
		at := image.Pt(int(int64(l.at.X)*int64(to.Cells.X)/int64(from.Cells.X)), int(int64(l.at.Y)*int64(to.Cells.Y)/int64(from.Cells.Y)))
		g, err := s.sample(ctx, to, image.Rectangle{at, at}.Inset(-2*leadSpacing).Intersect(to.Bounds()))
		if err != nil {
			return nil, err
		}
		next = extremes(g, sign, next)
	}
	return next, nil
}
