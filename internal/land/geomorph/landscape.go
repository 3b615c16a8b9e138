package geomorph

import (
	"context"
	"image"
)

// landscape is the process of rivers, ice and waves. Each shapes the bedrock. The
// last of them in a chain of models lays down the sediment.
type landscape struct {
	// shape returns the bedrock of the routed level.
	shape func(ctx context.Context, l level) (*bedrock, error)
	rock  *bedrock // under the model's lock
	// kept is the share of the input's fine detail that survives.
	kept float32
	// maker names the chain of models, so that Load can refuse another chain's work.
	maker string
}

// New returns the model of a terrain that rivers and weather have worn.
func New(s Source, o Options) (*Model, error) {
	return newLandscape(s, o, &landscape{shape: carveValleys, kept: o.kept()})
}

// NewUnworn returns a model whose bedrock is the source as it stands, for ice or
// waves to work on. Strength then governs only the sediment and the weathering.
func NewUnworn(s Source, o Options) (*Model, error) {
	shape := func(ctx context.Context, l level) (*bedrock, error) {
		z, err := l.input(ctx, l.domain())
		return &bedrock{height: z, bareness: l.grid(z.Rect)}, err
	}
	return newLandscape(s, o, &landscape{shape: shape, kept: 1 - o.maturity(), maker: "unworn"})
}

// then returns a model whose bedrock is made from m's by change, which must not modify its argument.
func (m *Model) then(maker string, change func(context.Context, level, *bedrock) (*bedrock, error)) *Model {
	prior := m.process.(*landscape)
	shape := func(ctx context.Context, l level) (*bedrock, error) {
		if err := m.solving.Acquire(ctx, 1); err != nil {
			return nil, err
		}
		rock, err := prior.bedrock(ctx, m.level(m.first))
		m.solving.Release(1)
		if err != nil {
			return nil, err
		}
		return change(ctx, l, rock)
	}
	return m.running(&landscape{shape: shape, kept: prior.kept, maker: prior.maker + maker})
}

// cellsPerValley is the fewest cells of the routed level across one valley.
const cellsPerValley = 4

func newLandscape(s Source, o Options, p *landscape) (*Model, error) {
	m, err := newModel(s, o, p)
	if err != nil {
		return nil, err
	}
	// The routed level resolves the smallest valleys, if a whole level can.
	const beyondAnyPlanet = 1e8 // metres; such a terrain has no valleys to resolve
	isQuick := o.Draft || s.long() >= beyondAnyPlanet
	for m.first < finestWhole && !isQuick && m.level(m.first).cell > m.spacing()/cellsPerValley {
		m.first++
	}
	// Smooth soil shows a coarse grid, so it gets one more level where that is cheap.
	const cheapLevel, cellsInSoil = 3, 16
	if m.first < cheapLevel && !isQuick && cellsInSoil*float32(o.Rounding)*m.level(m.first).cell > m.spacing() {
		m.first++
	}
	m.wholeLevels = m.first + 1
	return m, nil
}

// bedrock shapes the rock only once. The model's lock is held.
func (p *landscape) bedrock(ctx context.Context, l level) (rock *bedrock, err error) {
	if p.rock == nil {
		p.rock, err = p.shape(ctx, l)
	}
	return p.rock, err
}

func (p *landscape) solve(ctx context.Context, l level) (*ground, error) {
	rock, err := p.bedrock(ctx, l)
	if err != nil {
		return nil, err
	}
	return l.settle(ctx, rock)
}

func (p *landscape) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	derive := func(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error) {
		g := l.enlarge(parent, r)
		if err := l.parent().restoreDetail(ctx, l.source, l.cells, g, p.kept); err != nil {
			return nil, err
		}
		return g, l.weather(ctx, g)
	}
	return l.deriveWindow(ctx, r, l.weatherHalo(), derive)
}

func (p *landscape) finish(ctx context.Context, l level, cells image.Point, g *ground, dst Land) error {
	if err := l.restoreDetail(ctx, l.source, cells, g, p.kept); err != nil {
		return err
	}
	return g.drainage.draw(ctx, l.level(l.first).using(l.scratch), cells, g, dst)
}
