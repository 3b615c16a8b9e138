package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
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
	routed.bury(g, onResult(d.fill), plain)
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

// bury raises g to the fill. A share of what finer levels have added to the
// routed one shows through, so that no floor is blank.
func (l level) bury(g *ground, fill, routed *grid) {
	// The edge is rounded over about a cell, or it would be jagged.
	const rounded, shows = 0.15, 0.8
	soft := float32(rounded * min(float32(g.height.Cell), l.cell) * l.maturity())
	work.Runs(len(fill.Data), func(from, to int) {
		z, cover, plain := g.height.Data[from:to], g.cover.Data[from:to], routed.Data[from:to]
		for i, top := range fill.Data[from:to] {
			cover[i] = min(cover[i], soilCover)
			top += float32(shows * (z[i] - plain[i]))
			if depth := top - z[i]; depth > -soft {
				near := max(soft-abs(depth), 0)
				z[i] = max(z[i], top) + near*near/(4*soft)
				cover[i] = exact.Lerp(cover[i], 1, exact.Smoothstep(-soft, soft, depth))
			}
		}
	})
}
