package export

import (
	"context"
	"fmt"
	"math"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/cover/scatter"
	"github.com/terrain/terrain/render"
)

// mostSown bounds an entry's candidates within a picture, and so the time to sow them.
const mostSown = 50e6

// props returns what stands on the piece, in its own coordinates, or nil if nothing does.
func (p *Piece) props(ctx context.Context) (*render.Props, error) {
	bridges, err := p.bridges(ctx)
	props := &render.Props{Bridges: bridges}
	for i, e := range p.terrain.Entries() {
		props.Scatter = append(props.Scatter, p.scatterOf(i, e))
	}
	if len(props.Bridges)+len(props.Scatter) == 0 {
		return nil, err
	}
	return props, err
}

// scatterOf converts the i-th entry. Exaggeration lifts instances with the ground, and does not stretch them.
func (p *Piece) scatterOf(i int, e scatter.Entry) render.Scatter {
	t := p.terrain
	east, south := p.corner()
	sow := func(ctx context.Context, northWest, southEast [2]float64, visit func(render.Instance)) error {
		corner := plane.Point{east, south}
		box := plane.Box{Min: corner.Plus(northWest), Max: corner.Plus(southEast)}
		area := (box.Max[0] - box.Min[0]) * (box.Max[1] - box.Min[1])
		if area/(e.Spacing*e.Spacing) > mostSown {
			return t.Preset.Errorf(fmt.Sprintf("scatter.%d.spacing", i),
				"the picture has room for more than %g million of them; widen the spacing, or zoom in", mostSown/1e6)
		}
		visitAll := func(some []scatter.Instance) error {
			for _, in := range some {
				visit(render.Instance{
					East: float32(in.East - east), South: float32(in.South - south),
					Height: float32(in.Height * t.Preset.Mesh.Exaggeration),
					Yaw:    float32(in.Yaw), Size: float32(in.Size),
				})
			}
			return nil
		}
		if err := t.Scatter(ctx, i, box, p.heights, visitAll); err != nil || !p.isWhole() {
			return err
		}
		return t.ScatterBeyond(ctx, i, box, visitAll)
	}
	return render.Scatter{Form: render.Form(e.Form), Tallest: e.Size[1], Sow: sow}
}

// corner returns how far east and south of the terrain's corner the piece's lies.
func (p *Piece) corner() (east, south float64) {
	cell, at := p.terrain.Frame.Cell(), p.heights.Rect.Min
	return float64(float64(at.X) * cell[0]), float64(float64(at.Y) * cell[1])
}

// bridges returns the bridges whose middle lies on the piece.
func (p *Piece) bridges(ctx context.Context) (all []render.Bridge, err error) {
	t := p.terrain
	if len(t.Preset.Features) == 0 { // the layout would trace every river for nothing
		return nil, nil
	}
	layout, err := t.Layout(ctx)
	east, south := p.corner()
	width, depth := p.heights.Extent()
	for _, road := range layout.Roads {
		for _, span := range road.Bridges {
			b := render.Bridge{Width: road.Width}
			for i := span[0]; i <= span[1]; i++ {
				at, height := road.Points[i], road.Heights[i]*t.Preset.Mesh.Exaggeration
				b.Deck = append(b.Deck, [3]float64{at[0] - east, at[1] - south, height})
			}
			middle := b.Deck[len(b.Deck)/2]
			if len(b.Deck) > 1 && math.Abs(middle[0]/width-0.5) <= 0.5 && math.Abs(middle[1]/depth-0.5) <= 0.5 {
				all = append(all, b)
			}
		}
	}
	return all, err
}
