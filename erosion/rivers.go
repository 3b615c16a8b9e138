package erosion

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
)

// rivers is the process of [New]. Coarse levels carve the valleys, which are then
// floored with sediment. Finer ones weather the slopes between.
type rivers struct {
	// bedrock is the coarse levels as carved, before any sediment.
	bedrock [valleyLevel + 1]*bedrock
}

func (p *rivers) solve(ctx context.Context, l level) (g *ground, err error) {
	if l.index <= valleyLevel {
		rock, err := p.carved(ctx, l)
		if err != nil {
			return nil, err
		}
		if g, err = l.deposit(ctx, rock); err != nil {
			return nil, err
		}
		if g.height, err = l.twist(ctx, g.height, 1); err != nil {
			return nil, err
		}
		if g.cover, err = l.twist(ctx, g.cover, 1); err != nil {
			return nil, err
		}
	} else if g, err = l.deriveWhole(ctx, weatherReach, l.weather); err != nil {
		return nil, err
	}
	l.drain(g)
	return g, ctx.Err()
}

func (*rivers) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	return l.deriveWindow(ctx, r, weatherReach, l.weather)
}

func (*rivers) keeps(m *Model) float32 {
	return 1 - float32(0.85*m.maturity()*exact.Sqrt(float32(m.options.Strength)))
}

func (p *rivers) carved(ctx context.Context, l level) (rock *bedrock, err error) {
	if p.bedrock[l.index] != nil {
		return p.bedrock[l.index], nil
	}
	if l.index > 0 {
		if rock, err = p.carved(ctx, l.parent()); err != nil {
			return nil, err
		}
	}
	if rock, err = l.carve(ctx, rock); err == nil {
		p.bedrock[l.index] = rock
	}
	return rock, err
}

// locally runs a change with the given reach on a whole level, wrapping if the
// level does.
func (l level) locally(g *heightmap.Grid, reach int, change func(*heightmap.Grid)) {
	if !l.options.Tileable {
		change(g)
		return
	}
	wide := l.cutGrid(g, l.padded(reach))
	change(wide)
	*g = *wide.Crop(g.Rect)
}

// blur smooths a whole level by a Gaussian of the given number of cells.
func (l level) blur(g *heightmap.Grid, cells float32) {
	l.locally(g, int(3*cells)+2, func(g *heightmap.Grid) { g.Blur(float64(cells * l.cell)) })
}

// blurred is like blur for a copy.
func (l level) blurred(g *heightmap.Grid, cells float32) *heightmap.Grid {
	g = g.Clone()
	l.blur(g, cells)
	return g
}
