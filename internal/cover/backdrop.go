package cover

import (
	"context"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/backdrop"
)

// WithBackdrop returns the terrain with land beyond its edges, as [backdrop.Around] makes it.
func (t *Terrain) WithBackdrop(ctx context.Context) (*Terrain, error) {
	made, err := t.backdrop.Get(func() (*land.Terrain, error) {
		return backdrop.Around(ctx, &t.Terrain, t.Palette.Shore != nil)
	})
	if err != nil {
		return nil, err
	}
	wide, colours := *made, *t.colouring
	wide.Plan, wide.Frame = t.Plan, t.Frame // another size of the terrain may have made it
	colours.ColorKey = colours.ColorKey.With("backdrop")
	return &Terrain{wide, &colours, t.shared}, nil
}

// The backdrop is seen only from afar, so its scatter is decided on coarser cells, and in
// smaller parcels, since a view takes in only a part of it.
const backdropCoarseness, backdropParcelCells = 4, 64

// ScatterBeyond is like [Terrain.Scatter] for the instances on the backdrop, which carry the terrain's own
// on beyond its edges. Their heights are only near the ground's, so the caller stands them on what it draws.
func (t *Terrain) ScatterBeyond(ctx context.Context, entry int, box plane.Box, visit func([]scatter.Instance) error) error {
	own := plane.Box{Max: t.Frame.Extent}
	if own.Union(box) == own {
		return nil
	}
	e, err := t.backdropEcology.Get(func() (*ecology, error) {
		wide, err := t.WithBackdrop(ctx)
		if err != nil {
			return nil, err
		}
		wide.Plan = t.Quiet()
		wide.Progress = nil
		wide.Frame = t.Frame.WithSide(ecologyCells(max(own.Max[0], own.Max[1])) / backdropCoarseness)
		return newEcology(ctx, wide, backdrop.Reach, backdropParcelCells)
	})
	if err != nil {
		return err
	}
	for _, part := range outside(box, own) {
		err = e.sower.Sow(ctx, entry, part, func(some []scatter.Instance) (err error) {
			for i := 0; i < len(some) && err == nil; i++ {
				some[i].Height, err = e.heightAt(ctx, plane.Point{some[i].East, some[i].South})
			}
			if err != nil || len(some) == 0 {
				return err
			}
			return visit(some)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// outside returns the parts of a box that lie north, south, west and east of another. Some may be empty.
func outside(box, own plane.Box) [4]plane.Box {
	north, south := box, box
	north.Max[1], south.Min[1] = min(box.Max[1], own.Min[1]), max(box.Min[1], own.Max[1])
	box.Min[1], box.Max[1] = max(box.Min[1], own.Min[1]), min(box.Max[1], own.Max[1])
	west, east := box, box
	west.Max[0], east.Min[0] = min(box.Max[0], own.Min[0]), max(box.Min[0], own.Max[0])
	return [4]plane.Box{north, south, west, east}
}
