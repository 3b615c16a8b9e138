package geomorph

import (
	"context"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// sinkBasins restores some of the input's closed hollows, which carving has drained. In mature land
// only the deepest remain, over a share of the area that Lakes sets. Sinking them after the valleys
// are cut gives the lakes arms that reach up those valleys.
func (c *carver) sinkBasins(ctx context.Context, z *grid) error {
	const finest = 3 // the level to work on; lakes are broad enough for it
	if c.Lakes == 0 {
		return nil
	}
	l := c.Model.level(min(c.index, finest))
	depth, err := l.input(ctx, l.domain())
	if err != nil {
		return err
	}
	n := l.newNetwork(nil)
	n.route(depth, l.sea())
	for i, level := range n.spill(depth.Data) {
		depth.Data[i] = level - depth.Data[i]
	}
	const wettest = 0.17 // the share of the land in lakes, at most
	sorted := slices.Sorted(slices.Values(depth.Data))
	share := float64(wettest * c.Lakes * c.Lakes)
	drained := float32(c.maturity() * sorted[int(float64(len(sorted)-1)*(1-share))])
	each(depth, func(i int) { depth.Data[i] = max(depth.Data[i]-drained, 0) })
	const smoothed = 200 // the blur's radius is the terrain's side divided by this
	depth = l.blurred(depth, c.maturity()*l.side()/smoothed)
	depth = l.resampled(l.cutGrid(depth, depth.Rect.Inset(-2)), c.cells, z.Rect)
	each(z, func(i int) {
		if was, sea := z.Data[i], c.sea; was > sea {
			z.Data[i] = max(was-max(depth.Data[i], 0), exact.Lerp(sea, was, float32(0.2*c.maturity())))
		}
	})
	return nil
}
