package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// drainage is what the routed level draws on a result of any size. A landscape has no
// lakes and only dry streams. A model of water has only fill, lakes and rivers.
type drainage struct {
	// rock is the routed level's height.
	rock *grid
	// fill is a landscape's surface of sediment, which shows where it is above the ground.
	// In a model of water it is the thickness of sediment in the hollows that rivers cross, or nil.
	fill *grid
	// basins is 1 in the hollows that are left open for lakes.
	basins *grid
	// cliffs, unless nil, is as in [coastline].
	cliffs  *grid
	lakes   lakes
	streams []stream
}

// onResult resamples a whole grid of the level onto window r of a result.
func (l level) onResult(whole *grid, cells image.Point, r image.Rectangle) *grid {
	if l.Tileable {
		whole = l.cutGrid(whole, heightmap.Scale{From: l.cells, To: cells}.Source(r))
	}
	return l.resampled(whole, cells, r)
}

// draw cuts a landscape's cliffs into g, lays its sediment, and carves its dry streams.
func (d *drainage) draw(ctx context.Context, routed level, cells image.Point, g *ground, dst Land) error {
	r := g.height.Rect
	plain, fill := routed.onResult(d.rock, cells, r), routed.onResult(d.fill, cells, r)
	if d.cliffs != nil {
		if err := routed.cutCliffs(ctx, cells, routed.onResult(d.cliffs, cells, r), g, plain); err != nil {
			return err
		}
	}
	if dst.Basin != nil {
		storeShares(dst.Basin, routed.onResult(d.basins, cells, r))
	}
	if dst.ForRouting {
		each(fill, func(i int) {
			depth := fill.Data[i] - plain.Data[i] - float32((1-showsThrough)*(g.height.Data[i]-plain.Data[i]))
			g.height.Data[i], g.cover.Data[i] = g.height.Data[i]+max(depth, 0), routed.buriedBy(depth)
		})
		return nil
	}
	routed.bury(cells, g, fill, plain)
	return d.carveStreams(ctx, routed, cells, g, nil, nil)
}

// buriedBy rises from 0 to 1 as sediment gets deep enough to make a flood plain.
func (l level) buriedBy(depth float32) float32 {
	const deepEnough = 1.0 / 30 // cells
	return exact.Smoothstep(0, deepEnough*l.cell, depth)
}

// showsThrough is the share of the finer levels' forms that shows through sediment, so that no plain is blank.
const showsThrough = 0.8

// swells is how many metres a plain rises and dips.
const swells = 0.5

// bury raises g to the fill. routed is the routed level's rock, on the same cells.
func (l level) bury(cells image.Point, g *ground, fill, routed *grid) {
	const (
		rounded = 0.15 // cells of height over which the sediment's edge is rounded, or it would be jagged
		// creeps is the metres of height over which soil rounds the foot of a hill. Where a river
		// has undercut the hill, the share leastCreep is left.
		creeps, leastCreep = 5, 0.3
	)
	r, cell := fill.Rect, float32(g.height.Cell)
	uneven, sharp := l.newBankNoise(cells, cell), float32(rounded*min(cell, l.cell)*l.maturity())
	high, toe := float32(swells*l.maturity()), float32(creeps*float32(l.Rounding)*l.maturity())
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		z, cover, plain := g.height.Row(y), g.cover.Row(y), routed.Row(y)
		for i, top := range fill.Row(y) {
			cover[i] = min(cover[i], soilCover)
			top += float32(showsThrough * (z[i] - plain[i]))
			if z[i]-top > sharp+toe+2*high {
				continue
			}
			wobble := uneven.at(r.Min.X+i, y)
			top += float32(high * wobble)
			soft := sharp + float32(toe*exact.Clamp(0.6+wobble, leastCreep, 1))
			switch depth := top - z[i]; {
			case depth >= soft:
				z[i], cover[i] = top, 1
			case depth > -soft:
				near := soft - exact.Abs(depth)
				z[i] = max(z[i], top) + near*near/(4*soft)
				cover[i] = exact.Lerp(cover[i], 1, exact.Smoothstep(-soft, soft, depth))
			}
		}
	})
}
