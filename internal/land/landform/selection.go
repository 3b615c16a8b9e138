package landform

import (
	"context"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/presets"
)

func init() { sources["selection"] = selectionSource }

// slopeCells is the radius, in cells, over which slopes are averaged.
const slopeCells = 2

// slopeHalo is how many samples around each one that average reads: three radii for the blur, and two for the slope.
const slopeHalo = 3*slopeCells + 2

// A selection picks the ground before a step by its height and its slope.
type selection struct{ *presets.Layer }

func selectionSource(_ Setting, l *presets.Layer) (Stage, error) {
	s := selection{l}
	stage := Stage{Lo: 0, Hi: 1, Fill: s.fill}
	if s.Slope != nil {
		stage.halo = func(f Frame) int {
			if _, isCoarser := s.slopeFrame(f); isCoarser {
				return 0
			}
			return slopeHalo
		}
	}
	return stage, nil
}

// fade returns the metres of height over which the selection fades at each limit: at full
// softness, a quarter of the relief. Slopes are averaged over the same distance.
func (s selection) fade(f Frame) float32 {
	return float32(float32(s.Softness) * (f.before.Hi - f.before.Lo) / 4)
}

// slopeFrame returns the frame on which slopes are averaged, if it is coarser than f.
func (s selection) slopeFrame(f Frame) (coarse Frame, isCoarser bool) {
	side := math.Ceil(slopeCells * max(f.Extent[0], f.Extent[1]) / float64(s.fade(f)))
	if side >= float64(f.Side()) {
		return f, false
	}
	return f.WithSide(int(side)), true
}

func (s selection) fill(ctx context.Context, p *Patch) error {
	for i := range p.Height.Data {
		p.Height.Data[i] = 1
	}
	if s.Slope != nil {
		if err := s.pickSlopes(ctx, p); err != nil {
			return err
		}
	}
	if s.Height == nil {
		return nil
	}
	ground, err := p.ground()
	if err != nil {
		return err
	}
	fade := s.fade(p.Frame)
	for i, z := range ground.Data {
		p.Height.Data[i] *= within(z, *s.Height, fade)
	}
	return nil
}

// pickSlopes picks whole districts, alike at every size. Slopes change from sample to
// sample, and a mask that followed them would leave pits and spikes.
func (s selection) pickSlopes(ctx context.Context, p *Patch) error {
	const fullFade = 30 // degrees, at full softness
	span := *s.Slope
	if span[0] == 0 {
		span[0] = -90 // level ground belongs wholly to a span that starts at 0
	}
	pick := func(ground *heightmap.Grid) *heightmap.Grid {
		weights := ground.Slope()
		for i, slope := range weights.Data {
			weights.Data[i] = within(slope, span, float32(fullFade*s.Softness))
		}
		weights.Blur(min(float64(s.fade(p.Frame)), slopeCells*weights.Cell))
		return weights
	}
	coarse, isCoarser := s.slopeFrame(p.Frame)
	if !isCoarser {
		ground, err := p.ground()
		if err == nil {
			copy(p.Height.Data, pick(ground).Data)
		}
		return err
	}
	scale := heightmap.Scale{From: coarse.Cells, To: p.Cells}
	ground, err := p.reread(ctx, coarse.Cells, scale.Source(p.Height.Rect).Inset(-slopeHalo))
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
