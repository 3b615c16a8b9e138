package godot

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
)

// A viewpoint is a place on the ground, and a bearing in degrees clockwise from north.
type viewpoint struct {
	at              plane.Point
	height, bearing float64
}

// start returns where the walker begins: at the preview's position, on the first pad or road, or else on
// dry and gentle ground. It faces the preview's focus, or the middle of the level.
func (p *Project) start(ctx context.Context, overview *sheet) (v viewpoint, err error) {
	view, layout, own := p.land.Preset.Preview, p.level.Layout, plane.Box{Max: p.land.Frame.Extent}
	switch {
	case view.Position != nil:
		v.at = own.Nearest(plane.Point(*view.Position))
	case len(layout.Pads) > 0:
		v.at = middleOf(layout.Pads[0].Outline)
	case len(layout.Roads) > 0:
		v.at = layout.Roads[0].Points[0]
	default:
		v.at = p.gentleGround(overview)
	}
	v.at = own.Nearest(v.at)
	focus := own.Max.Times(0.5)
	if view.Focus != nil {
		focus = plane.Point(*view.Focus)
	}
	v.bearing = bearingOf(focus.Minus(v.at))

	cell := p.land.Frame.Cell()
	x, y := v.at[0]/cell[0], v.at[1]/cell[1]
	g, err := p.land.Heights(ctx, image.Rect(int(x)-1, int(y)-1, int(x)+2, int(y)+2).Intersect(p.land.Bounds()))
	if err != nil {
		return v, err
	}
	v.height = exact.BilinearClamped(g.Data, g.Rect, x, y)
	return v, nil
}

// gentleGround returns a dry and level place near the middle of the level's southern half.
func (p *Project) gentleGround(overview *sheet) plane.Point {
	// A place costs its distance in spans, plus its gradient. Water costs more than any dry place.
	const wetCost, leastFreeboard = 100, 1
	own, g := plane.Box{Max: p.land.Frame.Extent}, overview.ground
	wanted := plane.Point{float64(own.Max[0] * 0.5), float64(own.Max[1] * 0.75)}
	best, least := wanted, math.Inf(1)
	for y := g.Rect.Min.Y; y < g.Rect.Max.Y-1; y++ {
		for x := g.Rect.Min.X; x < g.Rect.Max.X-1; x++ {
			at, z := placeOf(image.Pt(x, y), g.Cell), g.Heights.At(x, y)
			cost := at.Distance(wanted)/p.span() + float64(exact.Hypot(g.Heights.At(x+1, y)-z, g.Heights.At(x, y+1)-z))/g.Cell[0]
			if p.level.HasWater() && (float64(z) < p.land.Preset.SeaLevel+leastFreeboard || g.Water != nil && g.Water.At(x, y) > 0) {
				cost += wetCost
			}
			if cost < least && own.Holds(at) {
				best, least = at, cost
			}
		}
	}
	return best
}

// bearingOf returns the degrees clockwise from north of a step east and south.
func bearingOf(step plane.Point) float64 {
	switch east, north := step[0], -step[1]; {
	case north > 0:
		return exact.Atan(east / north)
	case north < 0:
		return 180 + exact.Atan(east/north)
	case east == 0:
		return 0
	default:
		return math.Copysign(90, east)
	}
}
