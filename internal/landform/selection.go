package landform

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// A Selection picks ground by its height in metres and its slope in degrees.
// Either may be nil.
type Selection struct {
	Height, Slope *[2]float64
	// Softness is the width of the fade at each limit, as a share of a quarter of
	// the relief, or of 30°.
	Softness float64
}

// Stage returns the selection, which works only in the mask of a step.
func (s Selection) Stage() Stage {
	return Stage{Lo: 0, Hi: 1, Fill: func(_ context.Context, p *Patch) error {
		weights := p.Height.Data
		for i := range weights {
			weights[i] = 1
		}
		keep := func(values *heightmap.Grid, lo, hi, width float32) {
			width = max(float32(width*float32(s.Softness)/2), 1e-6)
			for i, v := range values.Data {
				weights[i] *= exact.Smoothstep(-width, width, min(v-lo, hi-v))
			}
		}
		if s.Height != nil {
			keep(p.ground, float32(s.Height[0]), float32(s.Height[1]), p.relief/4)
		}
		if s.Slope != nil {
			lo := float32(s.Slope[0])
			if lo == 0 {
				lo = -90 // level ground belongs wholly to a span that starts at 0
			}
			keep(p.ground.Slope(), lo, float32(s.Slope[1]), 30)
		}
		return nil
	}}
}
