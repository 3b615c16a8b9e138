package geomorph

import (
	"context"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// bedrock is the routed level before any sediment is laid on it.
type bedrock struct {
	height, datum *grid
	// bareness is added to the exposure of rock that the slope alone would give. It is mostly within ±1.
	bareness *grid
	inflow   *inflow
	// coast, unless nil, is what waves have cut and built.
	coast *coastline
}

// bedrock finishes the carved level: soil creeps, the twist is undone, and lake basins are sunk.
func (c *carver) bedrock(ctx context.Context) (*bedrock, error) {
	c.openCorners()
	bareness := c.bareness()
	c.creep(bareness)

	back := c.twist.inverse()
	z := back.apply(c.height)
	if kept := c.kept(); kept > 0 {
		blunted := back.apply(c.input)
		each(z, func(i int) { z.Data[i] += float32(kept * (c.plain.Data[i] - blunted.Data[i])) })
	}
	// On cells far finer than the valleys, valley floors would follow the grid. Blur them; streams cut a V again later.
	const ofSpacing, widest = 0.065, 1.4
	if cells := min(ofSpacing*c.spacing()/c.cell, widest) * c.drift(); cells > 0.5 {
		z = c.blurred(z, cells)
	}
	keepCoast(z, c.plain, c.sea)
	if err := c.sinkBasins(ctx, z); err != nil {
		return nil, err
	}
	const youngest = 0.3 // below this maturity, the input shows through
	worn := exact.Smoothstep(0, youngest, c.maturity())
	each(z, func(i int) { z.Data[i] = exact.Lerp(c.plain.Data[i], z.Data[i], worn) })
	// Beds and soil vary too broadly for the twist to matter.
	return &bedrock{height: z, datum: c.datum, bareness: bareness, inflow: c.inflow}, nil
}

// openCorners lowers the ground beside each diagonal step of a stream. It would
// otherwise stand in the stream's way once the level is interpolated.
func (c *carver) openCorners() {
	z, was := c.height.Data, c.valleys.height.Clone().Data
	const (
		opened  = 0.4 // the share of the way down to the bed
		trickle = 3   // cells; a smaller catchment opens nothing
	)
	for i, r := range c.receiver {
		if c.area[i] <= trickle {
			continue
		}
		near := c.neighbours(int32(i))
		k := slices.Index(near[4:], r)
		if k < 0 || r == int32(i) || was[r] < c.sea {
			continue
		}
		bed, share := float32((was[i]+was[r])/2), float32(opened*exact.Smoothstep(trickle, channelCells, c.area[i]))
		for _, side := range [2]int32{near[k&1], near[2+k>>1]} {
			z[side] = min(z[side], exact.Lerp(was[side], min(bed, was[side]), share))
		}
	}
}
