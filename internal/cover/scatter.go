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

// Box returns the metres that a window spans. Those of tiles that share their borders hold each instance once.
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

// Scatter passes visit the instances of one of the Entries, some at a time. They are those on the
// terrain and in the box, which holds its north and west edges but not the others. They stand on
// the terrain's heights, of which a caller may pass a window that covers them; or else nil.
// Nothing else about them depends on the size.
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

// interpolate returns the value at a place in cells. Beyond the grid, its edge goes on.
func interpolate(g *heightmap.Grid, at plane.Point) float64 {
	east := exact.Clamp(at[0], float64(g.Rect.Min.X), float64(g.Rect.Max.X-1))
	south := exact.Clamp(at[1], float64(g.Rect.Min.Y), float64(g.Rect.Max.Y-1))
	x, y := int(math.Floor(east)), int(math.Floor(south))
	along := func(y int) float64 {
		return exact.Lerp(float64(g.At(x, y)), float64(g.At(min(x+1, g.Rect.Max.X-1), y)), east-float64(x))
	}
	return exact.Lerp(along(y), along(min(y+1, g.Rect.Max.Y-1)), south-float64(y))
}

// Density returns how thickly one of the Entries stands at the samples in r: 255 where they are a spacing apart.
func (t *Terrain) Density(ctx context.Context, entry int, r image.Rectangle) (*image.Gray, error) {
	sower, err := t.sower(ctx)
	if err != nil {
		return nil, err
	}
	out := image.NewGray(r)
	squares := slices.Collect(t.squares(r))
	return out, work.Each(ctx, len(squares), func(i int) error {
		square := squares[i]
		density, err := sower.Density(ctx, entry, t.boxOf(square))
		for y := square.Min.Y; y < square.Max.Y && err == nil; y++ {
			for x := square.Min.X; x < square.Max.X; x++ {
				out.Pix[out.PixOffset(x, y)] = uint8(math.Round(255 * density(t.placeOf(x, y))))
			}
		}
		return err
	})
}
