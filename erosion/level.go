package erosion

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// A level is one resolution of a model.
type level struct {
	*Model
	index int
	cells image.Point
	cell  float32 // metres
}

func (m *Model) level(index int) level {
	return level{m, index, m.base.Mul(1 << index), float32(max(m.source.Extent[0], m.source.Extent[1]) / float64(int64(baseCells)<<index))}
}

func (l level) parent() level { return l.level(l.index - 1) }

// side is the number of cells along the terrain's longer side.
func (l level) side() float32 { return float32(int64(baseCells) << l.index) }

// perBaseCell is the number of cells in one of level 0.
func (l level) perBaseCell() float32 { return float32(int64(1) << l.index) }

// domain is the samples that a level held whole consists of.
func (l level) domain() image.Rectangle {
	if l.options.Tileable {
		return image.Rectangle{Max: l.cells}
	}
	return image.Rectangle{Max: l.cells.Add(image.Pt(1, 1))}.Inset(-margin << l.index)
}

func (l level) grid(r image.Rectangle) *heightmap.Grid { return heightmap.New(r, float64(l.cell)) }

func (l level) input(ctx context.Context, r image.Rectangle) (*heightmap.Grid, error) {
	g := l.grid(r)
	return g, l.source.fill(ctx, l.cells, g)
}

// ground is a window of a level. Crumbling leaves the last two grids nil.
type ground struct {
	height *heightmap.Grid
	// cover is 0 on bare rock, and 1 where sediment hides it.
	cover *heightmap.Grid
	// discharge is the square root of the share of the terrain that drains by,
	// spread a little to each side.
	discharge *heightmap.Grid
	// lake is the height of the water's surface in and beside a lake, and
	// elsewhere noLake.
	lake *heightmap.Grid
}

const noLake = -math.MaxFloat32

func (g *ground) grids() []**heightmap.Grid {
	return []**heightmap.Grid{&g.height, &g.cover, &g.discharge, &g.lake}
}

func (g *ground) mapped(f func(*heightmap.Grid) *heightmap.Grid) *ground {
	out := *g
	for _, grid := range out.grids() {
		if *grid != nil {
			*grid = f(*grid)
		}
	}
	return &out
}

func (g *ground) crop(r image.Rectangle) *ground {
	if r == g.height.Rect {
		return g
	}
	return g.mapped(func(grid *heightmap.Grid) *heightmap.Grid { return grid.Crop(r) })
}

// cut copies any window out of a whole level.
func (l level) cut(g *ground, r image.Rectangle) *ground {
	return g.mapped(func(grid *heightmap.Grid) *heightmap.Grid { return l.cutGrid(grid, r) })
}

func (l level) cutGrid(g *heightmap.Grid, r image.Rectangle) *heightmap.Grid {
	if l.options.Tileable {
		return g.Wrap(r, l.cells)
	}
	return g.Crop(r)
}

// padded returns the window on which a local process with the given reach must
// run to give the whole level.
func (l level) padded(reach int) image.Rectangle {
	if l.options.Tileable {
		return l.domain().Inset(-reach)
	}
	return l.domain() // the margin takes the damage
}

// Each use of chance has a stream of its own.
type stream uint64

const (
	bendEast stream = iota + 1
	bendSouth
	hardnessStream
	cragStream
	lakeStream
	dipStream
	routeStream
	dropStream
	debrisStream
	twistEast
	twistSouth
)

func (l level) seed(s stream, salt int) uint64 {
	return exact.Seed(exact.Seed(l.options.Seed, uint64(s)), uint64(salt))
}

// grain returns noise that belongs to this level alone. Its scale is in cells.
func (l level) grain(ctx context.Context, s stream, o noise.Options, r image.Rectangle) (*heightmap.Grid, error) {
	o.Seed = l.seed(s, l.index)
	return l.noise(ctx, o, 1, r)
}

// pattern returns noise that all levels share. Its scale is in base cells.
func (l level) pattern(ctx context.Context, s stream, o noise.Options, r image.Rectangle) (*heightmap.Grid, error) {
	o.Seed = l.seed(s, -1)
	return l.noise(ctx, o, 1/float64(int64(1)<<l.index), r)
}

func (l level) noise(ctx context.Context, o noise.Options, step float64, r image.Rectangle) (*heightmap.Grid, error) {
	if l.options.Tileable {
		o.Period = [2]float64{float64(l.cells.X) * step, float64(l.cells.Y) * step}
	}
	n, err := noise.New(o)
	if err != nil {
		return nil, err
	}
	g := l.grid(r)
	return g, n.Fill(ctx, g.Data, noise.Window{Step: [2]float64{step, step}, Rect: r})
}

// hardness returns how hard the rock is, mostly within ±0.4.
func (l level) hardness(ctx context.Context, r image.Rectangle) (*heightmap.Grid, error) {
	return l.pattern(ctx, hardnessStream, noise.Options{Scale: 6, Octaves: 8, Persistence: 0.72}, r)
}

// eachInner calls visit with the range of indices in each row of g, leaving out
// the outermost samples.
func eachInner(g *heightmap.Grid, visit func(from, to int)) {
	width := g.Rect.Dx()
	work.Rows(1, g.Rect.Dy()-1, func(y int) { visit(y*width+1, (y+1)*width-1) })
}
