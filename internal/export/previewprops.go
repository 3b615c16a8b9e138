package export

import (
	"context"
	"math"

	"github.com/terrain/terrain/render"
)

// props returns what stands on the piece, in its own coordinates, or nil if nothing does.
func (p *Piece) props(ctx context.Context) (*render.Props, error) {
	bridges, err := p.bridges(ctx)
	if err != nil || len(bridges) == 0 {
		return nil, err
	}
	return &render.Props{Bridges: bridges}, nil
}

// corner returns how far east and south of the terrain's corner the piece's lies.
func (p *Piece) corner() (east, south float64) {
	cell, at := p.terrain.Frame.Cell(), p.heights.Rect.Min
	return float64(float64(at.X) * cell[0]), float64(float64(at.Y) * cell[1])
}

// bridges returns those whose middle lies on the piece.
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
				at := road.Points[i]
				b.Deck = append(b.Deck, [3]float64{at[0] - east, at[1] - south, road.Heights[i] * t.Preset.Mesh.Exaggeration})
			}
			middle := b.Deck[len(b.Deck)/2]
			if len(b.Deck) > 1 && math.Abs(middle[0]/width-0.5) <= 0.5 && math.Abs(middle[1]/depth-0.5) <= 0.5 {
				all = append(all, b)
			}
		}
	}
	return all, err
}
