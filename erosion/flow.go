package erosion

import (
	"context"
	"image"
)

// NewFlow returns a model whose Flow says where water runs on a terrain that is
// not eroded. Of the options it uses SeaLevel and Tileable.
func NewFlow(s Source, o Options) (*Model, error) {
	return newModel(s, Options{Strength: 1, Talus: 45, SeaLevel: o.SeaLevel, Tileable: o.Tileable}, flowing{})
}

// flowing is the process of [NewFlow].
type flowing struct{}

func (flowing) solve(ctx context.Context, l level) (*ground, error) {
	input, err := l.input(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	g := &ground{height: input.Clone(), cover: l.grid(l.domain())}
	l.drain(g)
	g.height = input
	return g, nil
}

func (flowing) keeps(*Model) float32 { return 0 } // its heights are not used

func (flowing) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	g, err := l.parent().window(ctx, parentWindow(r))
	if err == nil {
		g, err = l.enlarge(ctx, g, r, bends{})
	}
	if err != nil {
		return nil, err
	}
	g.height, err = l.input(ctx, r)
	return g, err
}
