package cover

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/internal/cover/scatter"
)

// Box returns the metres that a window spans. The boxes of neighbouring tiles meet exactly, so each instance is in one.
func (t *Terrain) Box(r image.Rectangle) plane.Box {
	place := func(at image.Point) (p plane.Point) {
		for axis, i := range [2]int{at.X, at.Y} {
			p[axis] = float64(i) * t.Frame.Cell()[axis]
			if i == [2]int{t.Frame.Cells.X, t.Frame.Cells.Y}[axis] {
				p[axis] = t.Frame.Extent[axis]
			}
		}
		return p
	}
	return plane.Box{Min: place(r.Min), Max: place(r.Max.Sub(image.Pt(1, 1)))}
}

// Scatter calls visit with batches of an entry's instances that lie on the terrain and in the box. The box
// includes its north and west edges only. A caller that has the heights under the box passes them, and
// any other passes nil. An instance's height is all that depends on the terrain's size.
func (t *Terrain) Scatter(
	ctx context.Context, entry int, box plane.Box, heights *heightmap.Grid, visit func([]scatter.Instance) error,
) error {
	sower, err := t.sower(ctx)
	if err != nil {
		return err
	}
	cell := t.Frame.Cell()
	return sower.Sow(ctx, entry, box, func(some []scatter.Instance) (err error) {
		if len(some) == 0 {
			return nil
		}
		if heights == nil {
			heights, err = t.heightsUnder(ctx, box)
		}
		if err != nil {
			return err
		}
		for i, in := range some {
			some[i].Height = interpolate(heights, plane.Point{in.East / cell[0], in.South / cell[1]})
		}
		return visit(some)
	})
}

// heightsUnder returns the samples around the part of a box that is on the terrain.
func (t *Terrain) heightsUnder(ctx context.Context, box plane.Box) (*heightmap.Grid, error) {
	sample := func(p plane.Point) image.Point {
		cell, extent := t.Frame.Cell(), t.Frame.Extent
		return image.Pt(int(exact.Clamp(p[0], 0, extent[0])/cell[0]), int(exact.Clamp(p[1], 0, extent[1])/cell[1]))
	}
	return t.Heights(ctx, image.Rectangle{sample(box.Min), sample(box.Max).Add(image.Pt(2, 2))}.Intersect(t.Bounds()))
}

// Density returns how thickly an entry stands at each sample in r. It is 255 where instances are one spacing apart,
// and 0 under the instances of earlier entries.
func (t *Terrain) Density(ctx context.Context, entry int, r image.Rectangle) (*image.Gray, error) {
	sower, err := t.sower(ctx)
	if err != nil {
		return nil, err
	}
	out := image.NewGray(r)
	squares := slices.Collect(t.squares(r))
	return out, work.Each(ctx, len(squares), func(i int) error {
		square := squares[i]
		density, err := sower.Density(ctx, entry, scatter.Grid{Rect: t.wrapped(square), Cell: t.Frame.Cell()})
		for i, share := range density {
			out.Pix[out.PixOffset(square.Min.X+i%square.Dx(), square.Min.Y+i/square.Dx())] = uint8(math.Round(255 * share))
		}
		return err
	})
}

// wrapped returns where one of the squares lies within a tileable terrain's first repeat.
func (t *Terrain) wrapped(square image.Rectangle) image.Rectangle {
	if !t.Frame.Tileable {
		return square
	}
	return square.Sub(square.Min).Add(square.Min.Mod(image.Rectangle{Max: t.Frame.Cells}))
}
