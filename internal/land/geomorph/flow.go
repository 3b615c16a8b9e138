package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/exact"
)

// NewFlow returns a model whose Flow says where water runs on a terrain that is
// not eroded. Of the options it uses SeaLevel and Tileable.
func NewFlow(s Source, o Options) (*Model, error) {
	o = Options{Strength: 1, Talus: 45, Spacing: DefaultSpacing, SeaLevel: o.SeaLevel, Tileable: o.Tileable}
	return newModel(s, o, flowing{})
}

// flowing is the process of [NewFlow].
type flowing struct{}

func (flowing) solve(ctx context.Context, l level) (*ground, error) {
	input, err := l.input(ctx, l.domain())
	if err != nil {
		return nil, err
	}
	n := l.newNetwork(nil)
	n.route(input, l.sea())
	// Uneroded ground has no valley spacing, so the terrain's size sets the scale.
	const cellsOfRidge = 256
	return &ground{height: input, flow: l.flowOf(n, l.side()*l.cell/cellsOfRidge)}, nil
}

func (flowing) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	return l.deriveWindow(ctx, r, 0, func(_ context.Context, parent *ground, r image.Rectangle) (*ground, error) {
		return l.enlarge(parent, r), nil
	})
}

func (flowing) finish(ctx context.Context, l level, cells image.Point, g *ground, _ Land) error {
	return l.source.fill(ctx, cells, g.height)
}

// flowDoublings is how often a catchment doubles between a flow of 0 and one of 1.
const flowDoublings = 11

// flowOf returns the logarithm of each catchment, slightly blurred. It is 0 for a
// square catchment of the given width in metres.
func (l level) flowOf(n *network, width float32) *grid {
	size := l.grid(l.domain())
	each(size, func(i int) {
		// A diagonal run has fewer samples to its length, so each must spread more.
		size.Data[i] = exact.Sqrt(n.area[i]) * n.distance(int32(i))
	})
	const leastCells = 1.4 // even a ridge drains its own cell
	flow, least := l.blurred(size, 0.6), log2(max(width/l.cell, leastCells))
	each(flow, func(i int) { flow.Data[i] = exact.Clamp((log2(flow.Data[i])-least)*2/flowDoublings, 0, 1) })
	return flow
}
