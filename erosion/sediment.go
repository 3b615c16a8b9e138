package erosion

import (
	"context"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

// deposit floors the valleys of a whole level, and leaves some stretches unfilled
// as lakes.
func (l level) deposit(ctx context.Context, rock *bedrock) (*ground, error) {
	g := &ground{height: rock.height.Clone(), cover: l.grid(l.domain())}
	depth := float32(T("sed", 0.07) * l.options.Sediment * float64(l.maturity()*l.relief))
	l.round(g.height)
	bed := g.height.Clone()
	if err := l.bury(ctx, g.height); err != nil {
		return nil, err
	}
	l.aggrade(g.height, depth)
	l.spread(g.height, bed, depth)

	gaps, err := l.pattern(ctx, lakeStream, noise.Options{Scale: 5, Octaves: 1}, l.domain())
	if err != nil {
		return nil, err
	}
	basins := rock.basins.Clone()
	l.blur(basins, 0.15*l.side()/baseCells)
	sea, threshold := float32(l.options.SeaLevel), 0.75-float32(0.9*float32(l.options.Lakes))
	for i, bed := range bed.Data {
		z := g.height.Data[i]
		thickness := max(z-bed, 0)
		g.cover.Data[i] = exact.Smoothstep(0, float32(float32(T("cov", 0.012))*l.relief), thickness)
		if l.options.Lakes > 0 && bed > sea {
			z -= float32(thickness * exact.Smoothstep(threshold, threshold+0.3, gaps.Data[i]))
			z = max(z-basins.Data[i], exact.Lerp(z, sea, 0.8))
		}
		// Waves plane the shore into a beach and a shelf, where the rock is soft.
		if width := float32(0.25 * depth * exact.Smoothstep(-0.3, 0.3, gaps.Data[i])); width > 0 {
			near := exact.Smoothstep(width, 0, max(z-sea, sea-z))
			z = exact.Lerp(z, sea, float32(0.7*near))
			g.cover.Data[i] = max(g.cover.Data[i], near)
		}
		g.height.Data[i] = z
	}
	return g, nil
}

// round wears crests down, as creeping soil does, and leaves the valleys sharp.
func (l level) round(g *heightmap.Grid) {
	amount, sea := float32(l.options.Rounding)*l.maturity(), float32(l.options.SeaLevel)
	for pass := 0; pass < 4 && amount > 0; pass++ {
		smooth := g.Clone()
		l.blur(smooth, float32(T("rr", 0.3))*l.side()/baseCells)
		for i, z := range g.Data {
			g.Data[i] += float32(amount * min(max(smooth.Data[i], sea)-z, 0))
		}
	}
}

// bury lets debris gather in hollows of the slopes, in some districts more than in
// others. Ravines become smooth bowls, and the ridges between them stay sharp.
func (l level) bury(ctx context.Context, g *heightmap.Grid) error {
	supply, err := l.pattern(ctx, debrisStream, noise.Options{Scale: T("bus", 5), Octaves: 3}, g.Rect)
	if err != nil {
		return err
	}
	amount, sea := float32(l.options.Sediment)*l.maturity(), float32(l.options.SeaLevel)
	b0, b1 := float32(T("b0", 0.35)), float32(T("b1", 0.5))
	for range int(T("bup", 3)) {
		smooth := g.Clone()
		l.blur(smooth, float32(T("bur", 0.25))*l.side()/baseCells)
		for i, z := range g.Data {
			if z >= sea {
				g.Data[i] += float32(max(smooth.Data[i]-z, 0) * l.maturity() * exact.Smoothstep(b0, b0+b1, float32(amount)+supply.Data[i]))
			}
		}
	}
	return nil
}

// aggrade raises each river's bed, by up to depth, as far as the river is gentle
// enough to drop its load, and buries the feet of the slopes beside it.
func (l level) aggrade(g *heightmap.Grid, depth float32) {
	n, sea := l.newNetwork(), float32(l.options.SeaLevel)
	n.route(g, sea)
	z, side := g.Data, l.side()
	fall := float32(l.relief / side) // for each cell, if the relief were spread over the span
	smin := float32(T("smin", 0.12))
	for _, i := range n.order {
		if z[i] < sea {
			continue
		}
		size := exact.Sqrt(exact.Sqrt(n.area[i]) / side) // near 0.7 for a main river
		raised := z[i] + float32(depth*exact.Clamp(float32(2.2*size)-0.25, 0, 1))
		if r := n.receiver[i]; r != i {
			run, below := float32(fall*n.distance(i)/(1+float32(40*size*size))), max(z[r], sea)
			raised = exact.Clamp(raised, below+float32(smin*run*l.maturity()), below+float32(2.4*run))
		}
		z[i] = max(z[i], raised)
	}
}

// spread lets the sediment on top of rock settle into smooth floors, fans and aprons.
func (l level) spread(g, rock *heightmap.Grid, depth float32) {
	if depth == 0 {
		return
	}
	passes := int(T("spread", 2)) << l.index >> 1
	for range passes {
		loose := l.grid(g.Rect)
		for i, z := range g.Data {
			loose.Data[i] = exact.Smoothstep(0, float32(0.1*depth), z-rock.Data[i])
		}
		l.blur(loose, 0.8)
		smooth := g.Clone()
		l.blur(smooth, 1)
		for i, z := range g.Data {
			// Only loose ground's own relief is evened out, or floors would climb the walls.
			change := exact.Clamp(smooth.Data[i]-z, -depth, float32(T1*depth))
			g.Data[i] = max(rock.Data[i], z+float32(change*loose.Data[i]))
		}
	}
}

var T1 = float32(T("climb", 0.02))
