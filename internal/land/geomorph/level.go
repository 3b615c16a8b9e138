package geomorph

import (
	"context"
	"image"

	"github.com/terrain/terrain/internal/base/work"
)

// A level is one resolution of a model.
type level struct {
	*Model
	index int
	cells image.Point
	cell  float32 // metres
	// scratch, unless nil, holds the grids that the level makes.
	scratch *scratch
}

func (m *Model) level(index int) level {
	cells := m.base.Mul(1 << index)
	return level{Model: m, index: index, cells: cells, cell: float32(m.source.long() / float64(max(cells.X, cells.Y)))}
}

func (l level) parent() level { return l.level(l.index - 1).using(l.scratch) }

func (l level) using(s *scratch) level {
	l.scratch = s
	return l
}

// side is the number of cells along the terrain's longer side.
func (l level) side() float32 { return float32(max(l.cells.X, l.cells.Y)) }

// bounds is the samples that lie on the terrain.
func (l level) bounds() image.Rectangle {
	return image.Rectangle{Max: l.cells.Add(image.Pt(1, 1))}.Intersect(l.domain())
}

// domain is the samples that a level held whole consists of.
func (l level) domain() image.Rectangle {
	if l.Tileable {
		return image.Rectangle{Max: l.cells}
	}
	return image.Rectangle{Max: l.cells.Add(image.Pt(1, 1))}.Inset(-margin << l.index)
}

func (l level) grid(r image.Rectangle) *grid { return l.scratch.grid(r, float64(l.cell)) }

func (l level) input(ctx context.Context, r image.Rectangle) (*grid, error) {
	g := l.grid(r)
	return g, l.source.fill(ctx, l.cells, g)
}

// ground is a window of a level. A process leaves nil what it has no use for.
type ground struct {
	height *grid
	// cover is below 0 on bare rock, up to about a third on soil and scree, and 1
	// under sediment. It is smooth, and the edge of the rock is where it is 0.
	cover *grid
	flow  *grid
	// datum is the height of one bed of rock, from which the others are counted.
	datum *grid
	// rough is how much roughness detail should add, as a [crest] for each metre of cell.
	// added is the metres that detail has added so far.
	rough, added *grid
	// rugged is a factor on the roughness that finer levels add.
	rugged *grid

	// drainage covers the whole routed level, whatever the window.
	drainage *drainage
}

func (g *ground) grids() []**grid {
	return []**grid{&g.height, &g.cover, &g.flow, &g.datum, &g.rough, &g.rugged, &g.added}
}

func (g *ground) mapped(f func(*grid) *grid) *ground {
	out := *g
	for _, field := range out.grids() {
		if *field != nil {
			*field = f(*field)
		}
	}
	return &out
}

// crop copies a window out of g, which holds it.
func (l level) crop(g *ground, r image.Rectangle) *ground {
	return g.mapped(func(field *grid) *grid { return l.cropGrid(field, r) })
}

func (l level) cropGrid(g *grid, r image.Rectangle) *grid {
	out := l.grid(r)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		copy(out.Row(y), g.Data[g.Index(r.Min.X, y):])
	}
	return out
}

// covering returns the whole level g if it contains r. Otherwise it returns a copy of window r.
func (l level) covering(g *ground, r image.Rectangle) *ground {
	if r.In(g.height.Rect) {
		return g
	}
	return g.mapped(func(field *grid) *grid { return l.cutGrid(field, r) })
}

// cutGrid copies any window out of a whole level.
func (l level) cutGrid(g *grid, r image.Rectangle) *grid {
	if l.Tileable {
		return g.Wrap(r, l.cells)
	}
	return g.Crop(r)
}

// padded returns the window on which a local process with the given halo must
// run to give the whole level. Errors at the edge of the margin are out of sight.
func (l level) padded(halo int) image.Rectangle {
	if l.Tileable {
		return l.domain().Inset(-halo)
	}
	return l.domain()
}

// blurred returns a whole level smoothed by a Gaussian of the given number of cells.
func (l level) blurred(g *grid, cells float32) *grid {
	out := l.cutGrid(g, l.padded(int(3*cells)+2))
	out.Cell = 1
	out.Blur(float64(cells))
	out.Cell = g.Cell
	if l.Tileable {
		return out.Crop(g.Rect)
	}
	return out
}

// slopes returns the gradient at each sample of a whole level.
func (l level) slopes(g *grid) *grid {
	out := l.grid(g.Rect)
	l.eachWithNeighbours(g, func(i int, z []float32, at, width int) { out.Data[i] = gradient(z, at, width) / l.cell })
	return out
}

// eachWithNeighbours calls visit for each sample i of a whole level. The same sample is z[at]
// in a copy with a border of one sample, whose row stride is width.
func (l level) eachWithNeighbours(g *grid, visit func(i int, z []float32, at, width int)) {
	wide, columns := l.cutGrid(g, g.Rect.Inset(-1)), g.Rect.Dx()
	work.Rows(0, g.Rect.Dy(), func(y int) {
		for x := range columns {
			visit(y*columns+x, wide.Data, (y+1)*(columns+2)+x+1, columns+2)
		}
	})
}

// each calls visit with the index of every sample of g, on all cores.
func each(g *grid, visit func(i int)) {
	work.Runs(len(g.Data), func(from, to int) {
		for i := from; i < to; i++ {
			visit(i)
		}
	})
}

// eachInner calls visit with the range of indices in each row of g, leaving out
// the outermost samples.
func eachInner(g *grid, visit func(from, to int)) {
	width := g.Rect.Dx()
	work.Rows(1, g.Rect.Dy()-1, func(y int) { visit(y*width+1, (y+1)*width-1) })
}
