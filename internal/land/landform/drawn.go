package landform

import (
	"cmp"
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/presets"
)

func init() { sources["path"], sources["area"] = pathSource, areaSource }

// A gauge gives the distance from a drawing, for places in a box that are within reach of it.
type gauge func(box plane.Box, reach float64) func(plane.Point) float64

func pathSource(at Setting, l *presets.Layer) (Stage, error) {
	const segmentsPerLeg = 24 // their corners are under 4° in a bend of 90°
	line := plane.Line(plane.Curve(plane.Points(l.Path), segmentsPerLeg, false))
	return drawn(at, l, line.Box(), func(box plane.Box, reach float64) func(plane.Point) float64 {
		near := line.Nearest(box, reach)
		return func(p plane.Point) float64 { return near.Foot(p).Distance }
	})
}

func areaSource(at Setting, l *presets.Layer) (Stage, error) {
	ring := plane.Rings(plane.Points(l.Area))
	return drawn(at, l, ring.Box(), func(box plane.Box, reach float64) func(plane.Point) float64 {
		return ring.Edge(box, reach).Outside
	})
}

// drawn returns values that fall smoothly from 1 on a drawing to 0 at the layer's radius.
func drawn(at Setting, l *presets.Layer, bounds plane.Box, distance gauge) (Stage, error) {
	radius := *cmp.Or(l.Radius, new(at.Frame.Extent[0]/10))
	warp, err := newWarp(at, l.Warp)
	return Stage{Lo: 0, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		moved, err := warp.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		clear(p.Height.Data)
		p.EachBlock(bounds.Grown(radius+warp.strength), func(b Block) {
			box := b.Box
			if warp.strength > 0 {
				box = plane.BoxOf()
				for i, place := range b.Samples() {
					box = box.Union(plane.BoxOf(place.Plus(moved(i))))
				}
			}
			measure := distance(box, radius)
			for i, place := range b.Samples() {
				value := exact.Smoothstep(radius, 0, measure(place.Plus(moved(i))))
				p.Height.Data[i] = max(p.Height.Data[i], float32(value))
			}
		})
		return nil
	}}, err
}
