package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// drainage is what the routed level draws on a result of any size.
type drainage struct {
	// rock is the routed level's height.
	rock *grid
	// fill is the surface of the sediment, which shows where it is above the ground.
	fill *grid
	// lake and shore are as [settling.shores] returns them.
	lake, shore *grid
	// cliffs, unless nil, is as in [coastline].
	cliffs  *grid
	streams []stream
}

// draw cuts the cliffs, lays the sediment, and carves the lakes and the streams into g.
func (d *drainage) draw(ctx context.Context, routed level, cells image.Point, g *ground, dst Land) error {
	r := g.height.Rect
	onResult := func(whole *grid) *grid {
		if routed.Tileable {
			whole = routed.cutGrid(whole, heightmap.Scale{From: routed.cells, To: cells}.Source(r))
		}
		return routed.resampled(whole, cells, r)
	}
	plain := onResult(d.rock)
	if d.cliffs != nil {
		if err := routed.cutCliffs(ctx, cells, onResult(d.cliffs), g, plain); err != nil {
			return err
		}
	}
	routed.bury(cells, g, onResult(d.fill), plain)
	lake := d.drawLakes(routed, cells, g)
	var river *grid
	if dst.River != nil {
		river = routed.grid(r)
	}
	err := d.carveStreams(ctx, routed, cells, g, lake, river)
	store(dst.Lake, lake)
	store(dst.River, river)
	return err
}

// swells is how many metres a plain rises and dips.
const swells = 0.5

// bury raises g to the fill. A share of what finer levels have added to the
// routed one shows through, so that no floor is blank.
func (l level) bury(cells image.Point, g *ground, fill, routed *grid) {
	const (
		rounded, shows = 0.15, 0.8 // the edge is rounded over about a cell, or it would be jagged
		// creeps is the metres of height over which soil rounds the foot of a hill, and leastCreep the share of
		// that which even an undercut one has.
		creeps, leastCreep = 5, 0.3
	)
	r, cell := fill.Rect, float32(g.height.Cell)
	uneven, sharp := l.newBankNoise(cells, cell), float32(rounded*min(cell, l.cell)*l.maturity())
	high, toe := float32(swells*l.maturity()), float32(creeps*float32(l.Rounding)*l.maturity())
	work.Rows(r.Min.Y, r.Max.Y, func(y int) {
		z, cover, plain := g.height.Row(y), g.cover.Row(y), routed.Row(y)
		for i, top := range fill.Row(y) {
			cover[i] = min(cover[i], soilCover)
			top += float32(shows * (z[i] - plain[i]))
			if z[i]-top > sharp+toe+2*high {
				continue
			}
			chance := uneven.at(r.Min.X+i, y)
			top += float32(high * chance)
			soft := sharp + float32(toe*exact.Clamp(0.6+chance, leastCreep, 1))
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
