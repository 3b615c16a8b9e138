package landform

import (
	"context"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

func init() { sources["selection"] = selectionSource }

// selectionHalo is how many samples around each one a selection reads.
const selectionHalo = 3*slopeCells + 2

// slopeCells is the radius, in cells, over which slopes are judged.
const slopeCells = 2

// selectionSource picks the ground before a step by its height and its slope.
//
// Softness is the width of the fade at each limit, as a share of a quarter of the
// relief, or of 30°. A slope is also judged over that share of a quarter of the
// relief in distance.
func selectionSource(_ Setting, s *presets.Layer) (Stage, error) {
	return Stage{Lo: 0, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		width := float32(float32(s.Softness) * (p.before.Hi - p.before.Lo) / 4)
		for i := range p.Height.Data {
			p.Height.Data[i] = 1
		}
		if s.Slope != nil {
			if err := selectSlopes(ctx, s, p, float64(width)); err != nil {
				return err
			}
		}
		if s.Height != nil {
			for i, z := range p.ground.Data {
				p.Height.Data[i] *= within(z, *s.Height, width)
			}
		}
		return nil
	}}, nil
}

// selectSlopes picks districts of the given radius, alike at every size. Slopes change
// from sample to sample, and a mask that followed them would leave pits and spikes.
func selectSlopes(ctx context.Context, s *presets.Layer, p *Patch, radius float64) error {
	span := *s.Slope
	if span[0] == 0 {
		span[0] = -90 // level ground belongs wholly to a span that starts at 0
	}
	pick := func(ground *heightmap.Grid) *heightmap.Grid {
		weights := ground.Slope()
		for i, slope := range weights.Data {
			weights.Data[i] = within(slope, span, float32(30*s.Softness))
		}
		weights.Blur(min(radius, slopeCells*weights.Cell))
		return weights
	}
	side := math.Ceil(slopeCells * max(p.Extent[0], p.Extent[1]) / radius)
	if side >= float64(p.Side()) {
		copy(p.Height.Data, pick(p.ground).Data)
		return nil
	}
	coarse := p.WithSide(int(side))
	scale := heightmap.Scale{From: coarse.Cells, To: p.Cells}
	ground, err := p.before.sample(ctx, coarse, scale.Source(p.Height.Rect).Inset(-selectionHalo))
	if err == nil {
		scale.Resample(p.Height, pick(ground))
	}
	return err
}

// within is 1 inside the span, and fades to 0 over the given width at each end.
func within(v float32, span [2]float64, width float32) float32 {
	half := max(float32(width/2), 1e-6)
	return exact.Smoothstep(-half, half, min(v-float32(span[0]), float32(span[1])-v))
}
