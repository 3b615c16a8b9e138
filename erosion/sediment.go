package erosion

import (
	"context"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

// deposit floors the valleys of a whole level, and sinks its lakes.
func (l level) deposit(ctx context.Context, rock *bedrock) (*ground, error) {
	bed := l.rounded(rock.height)
	g := &ground{height: bed.Clone(), cover: l.grid(l.domain())}
	if err := l.bury(ctx, g.height); err != nil {
		return nil, err
	}
	depth := float32(0.06 * float32(l.options.Sediment) * l.maturity() * l.relief)
	l.aggrade(g.height, depth)
	l.spread(g.height, bed, depth)

	gaps, err := l.pattern(ctx, lakeStream, noise.Options{Scale: 5, Octaves: 1}, l.domain())
	if err != nil {
		return nil, err
	}
	basins := l.basins(rock.input)
	sea, threshold := float32(l.options.SeaLevel), 1-float32(0.95*exact.Sqrt(float32(l.options.Lakes)))
	for i, z := range g.height.Data {
		thickness := max(z-bed.Data[i], 0)
		cover := max(exact.Smoothstep(0, float32(0.012*l.relief), thickness), rock.silt.Data[i])
		if bed.Data[i] > sea {
			// A stretch that sediment has not reached is dammed by the next.
			z -= float32(thickness * exact.Smoothstep(threshold, threshold+0.3, gaps.Data[i]))
			z = max(z-basins.Data[i], exact.Lerp(sea, z, float32(0.2*l.maturity())))
		}
		// Waves plane the shore into a beach and a shelf, where the rock is soft.
		if width := float32(0.25 * depth * exact.Smoothstep(-0.3, 0.3, gaps.Data[i])); width > 0 {
			near := exact.Smoothstep(width, 0, max(z-sea, sea-z))
			z, cover = exact.Lerp(z, sea, float32(0.7*near)), max(cover, float32(near*l.maturity()))
		}
		g.height.Data[i], g.cover.Data[i] = z, cover
	}
	return g, nil
}

// basins returns the depth of the input's hollows that stay. As the land matures
// they drain from the top, until they cover only their share of it. Sinking them
// after the valleys are cut gives lakes the arms of those valleys.
func (l level) basins(input *heightmap.Grid) *heightmap.Grid {
	n, basins := l.newNetwork(), l.grid(input.Rect)
	n.route(input, float32(l.options.SeaLevel))
	for i, level := range n.spill(input.Data) {
		basins.Data[i] = level - input.Data[i]
	}
	depths := slices.Sorted(slices.Values(basins.Data))
	share := float64(0.17 * l.options.Lakes * l.options.Lakes)
	drained := float32(l.maturity() * depths[int(float64(len(depths)-1)*(1-share))])
	for i, depth := range basins.Data {
		basins.Data[i] = max(depth-drained, 0)
	}
	return l.blurred(basins, 0.15*l.maturity()*l.perBaseCell())
}

// rounded returns g with its crests worn down, as creeping soil leaves them, and
// its valleys still sharp.
func (l level) rounded(g *heightmap.Grid) *heightmap.Grid {
	g = g.Clone()
	amount, sea := float32(float32(l.options.Rounding)*l.maturity()), float32(l.options.SeaLevel)
	for pass := 0; pass < 4 && amount > 0; pass++ {
		for i, smooth := range l.blurred(g, 0.3*l.perBaseCell()).Data {
			g.Data[i] += float32(amount * min(max(smooth, sea)-g.Data[i], 0))
		}
	}
	return g
}

// bury lets debris gather in hollows of the slopes, in some districts more than in
// others. Ravines become smooth bowls, and the ridges between them stay sharp.
func (l level) bury(ctx context.Context, g *heightmap.Grid) error {
	supply, err := l.pattern(ctx, debrisStream, noise.Options{Scale: 5, Octaves: 3}, g.Rect)
	if err != nil {
		return err
	}
	amount, sea := float32(float32(l.options.Sediment)*l.maturity()), float32(l.options.SeaLevel)
	for i, v := range supply.Data {
		supply.Data[i] = min(4*amount, 1) * exact.Smoothstep(0.35, 0.85, amount+v)
	}
	for range 3 {
		for i, smooth := range l.blurred(g, 0.25*l.perBaseCell()).Data {
			if z := g.Data[i]; z >= sea && smooth > z {
				g.Data[i] += float32((smooth - z) * supply.Data[i])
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
	for _, i := range n.order {
		if z[i] < sea {
			continue
		}
		size := exact.Sqrt(exact.Sqrt(n.area[i]) / side) // near 0.7 for a main river
		raised := z[i] + float32(depth*exact.Clamp(float32(2.2*size)-0.25, 0, 1))
		if r := n.receiver[i]; r != i {
			fall, below := l.gentlest(n, i), max(z[r], sea)
			raised = exact.Clamp(raised, below+fall, below+float32(9*fall))
		}
		z[i] = max(z[i], raised)
	}
}

// gentlest returns the least that a stream must fall to its receiver to carry its
// load. Small streams need more than rivers do.
func (l level) gentlest(n *network, i int32) float32 {
	return 0.3 * l.maturity() * l.relief * n.distance(i) / (l.side() + float32(40*exact.Sqrt(n.area[i])))
}

// spread lets the sediment on top of rock settle into smooth floors, fans and aprons.
func (l level) spread(g, rock *heightmap.Grid, depth float32) {
	loose := l.grid(g.Rect)
	for pass := 0; pass < int(l.perBaseCell()) && depth > 0; pass++ {
		for i, z := range g.Data {
			loose.Data[i] = exact.Smoothstep(0, float32(0.1*depth), z-rock.Data[i])
		}
		loose = l.blurred(loose, 0.8)
		for i, smooth := range l.blurred(g, 1).Data {
			// It may sink freely but hardly rise, or floors would climb the walls.
			change := exact.Clamp(smooth-g.Data[i], -depth, float32(0.02*depth))
			g.Data[i] = atLeast(g.Data[i]+float32(change*loose.Data[i]), rock.Data[i])
		}
	}
}
