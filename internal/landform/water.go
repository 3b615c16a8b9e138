package landform

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// keepingWaterLevel returns a change to the ground followed by its effect on the water.
func keepingWaterLevel(change func(context.Context, *Patch) error) func(context.Context, *Patch) error {
	return func(ctx context.Context, p *Patch) error {
		if p.Water == nil {
			return change(ctx, p)
		}
		bed, water := p.Height.Clone(), p.Water.Clone()
		err := change(ctx, p)
		p.settleWater(bed, water)
		return err
	}
}

// settleWater gives p what is left of the water that stood on another bed. A lake
// keeps its level, and is gone where the ground has moved by more than its depth.
// Rivers follow the ground.
func (p *Patch) settleWater(bed, water *heightmap.Grid) {
	for i, depth := range water.Data {
		var left float32
		if rise := p.Height.Data[i] - bed.Data[i]; max(rise, -rise) < depth {
			left = depth - rise
		}
		p.Water.Data[i] = max(left, p.river(i, depth))
	}
}

// mapWater readies row y for its heights to be mapped by f. Mapping a lake's
// surface too keeps it level.
func (p *Patch) mapWater(y int, f func(z float32) float32) {
	if p.Water == nil {
		return
	}
	first := p.Water.Index(p.Water.Rect.Min.X, y)
	for x, depth := range p.Water.Row(y) {
		if i := first + x; depth > 0 {
			mapped := f(p.Height.Data[i]+depth) - f(p.Height.Data[i])
			if p.Water.Data[i] = 0; mapped >= 0 { // nothing stays in a valley turned over
				p.Water.Data[i] = max(mapped, p.river(i, depth))
			}
		}
	}
}

// river returns how much of the water's depth at a sample is running.
func (p *Patch) river(i int, depth float32) float32 {
	const deepest = 6
	if p.Flow == nil {
		return 0
	}
	return float32(min(depth, deepest) * exact.Smoothstep(0.55, 0.7, p.Flow.Data[i]))
}
