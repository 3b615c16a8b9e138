package export

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// Start returns where a player begins: at the preview's position, on the first pad or road, or else on
// dry and gentle ground.
func (l *Level) Start(ctx context.Context) (start Marker, err error) {
	const name = "Start"
	own, pads := plane.Box{Max: l.Terrain.Frame.Extent}, l.Pads()
	var at plane.Point
	switch position := l.Terrain.Preset.Preview.Position; {
	case position != nil:
		at = plane.Point(*position)
	case len(pads) > 0:
		return l.marker(name, own.Nearest(pads[0].Place), l.Layout.Pads[0].Height), nil
	case len(l.Layout.Roads) > 0:
		at = l.Layout.Roads[0].Points[0]
	default:
		if at, err = l.gentleGround(ctx); err != nil {
			return start, err
		}
	}
	at = own.Nearest(at)
	height, err := l.GroundAt(ctx, at)
	return l.marker(name, at, height), err
}

// GroundAt returns the height of the ground at a place within the level, in a preset's metres.
func (l *Level) GroundAt(ctx context.Context, at plane.Point) (float64, error) {
	cell := l.Terrain.Frame.Cell()
	x, y := at[0]/cell[0], at[1]/cell[1]
	g, err := l.Terrain.Heights(ctx, image.Rect(int(x)-1, int(y)-1, int(x)+2, int(y)+2).Intersect(l.Terrain.Bounds()))
	if err != nil {
		return 0, err
	}
	return exact.BilinearClamped(g.Data, g.Rect, x, y), nil
}

// OverviewCells returns the cells along the longer side of a coarse copy of the level.
func (l *Level) OverviewCells() int {
	const coarseness, least, most = 6, 16, 512
	cells := l.Terrain.Frame.Cells
	return min(max(max(cells.X, cells.Y)/coarseness, least), most)
}

// gentleGround returns a dry and level place near the middle of the level's southern half.
func (l *Level) gentleGround(ctx context.Context) (plane.Point, error) {
	// A place costs its distance in spans, plus its gradient. Water costs more than any dry place.
	const wetCost, leastFreeboard = 100, 1
	overview, err := l.Surroundings(ctx, l.OverviewCells(), 0)
	if err != nil {
		return plane.Point{}, err
	}
	g, err := overview.Ground(ctx)
	if err != nil {
		return plane.Point{}, err
	}
	extent := l.Terrain.Frame.Extent
	wanted, span := plane.Point{float64(extent[0] * 0.5), float64(extent[1] * 0.75)}, max(extent[0], extent[1])
	best, least := wanted, math.Inf(1)
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y-1; y++ {
		for x := g.Rect.Min.X; x < g.Rect.Max.X-1; x++ {
			at, z := plane.Point{float64(float64(x) * g.Cell[0]), float64(float64(y) * g.Cell[1])}, g.Heights.At(x, y)
			cost := at.Distance(wanted)/span + float64(exact.Hypot(g.Heights.At(x+1, y)-z, g.Heights.At(x, y+1)-z))/g.Cell[0]
			if l.HasWater() && (float64(z) < l.Terrain.Preset.SeaLevel+leastFreeboard || g.Water != nil && g.Water.At(x, y) > 0) {
				cost += wetCost
			}
			if cost < least {
				best, least = at, cost
			}
		}
	}
	return best, nil
}
