package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// NewDetail returns a model that keeps the source, and adds the valleys and the
// rock that are finer than cells of the given size. It has no whole level, so it
// works on an endless world. Measured ground is kept, and shows how rough to make
// it. A sketch is too smooth for that, and has its valleys cut in full.
func NewDetail(s Source, o Options, cell float64, isMeasured bool) (*Model, error) {
	// The rock and the gullies are those of mature land, and Strength scales them.
	p := detailing{amount: float32(2 * o.Strength), isMeasured: isMeasured}
	o.Strength = math.Ceil(o.Strength)
	m, err := newModel(s, o, p)
	if err != nil {
		return nil, err
	}
	m.base, m.first, m.wholeLevels = s.cellsOf(min(s.long()/cell, maxCells)), 0, 0
	return m, nil
}

// detailing is the process of [NewDetail]. Its level 0 is the input.
type detailing struct {
	amount     float32
	isMeasured bool
}

func (detailing) solve(context.Context, level) (*ground, error) { panic("detail has no whole level") }

func (p detailing) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	if l.index == 0 {
		return p.read(ctx, l, r)
	}
	derive := func(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error) {
		g := l.enlarge(parent, r)
		if err := l.parent().restoreDetail(ctx, l.cells, g, 1); err != nil {
			return nil, err
		}
		plain := g.height // weather replaces it
		if err := l.weather(ctx, g); err != nil {
			return nil, err
		}
		added := g.height
		each(added, func(i int) { added.Data[i] -= plain.Data[i] })
		if p.isMeasured {
			dropBroad(added, keptCells)
			l.temper(added, g.rough)
		} else {
			dropBroad(added, sketchCells)
			each(added, func(i int) { added.Data[i] = float32(added.Data[i] * p.amount * exact.Clamp(g.rough.Data[i], 0, 1)) })
		}
		each(added, func(i int) { added.Data[i] += plain.Data[i] })
		return g, nil
	}
	return l.deriveWindow(ctx, r, l.weatherHalo()+temperHalo, derive)
}

const (
	// What is added is finer than so many cells, and is measured over so many.
	keptCells, sketchCells, measuredCells = 1.3, 4, 3
	temperHalo                            = 14 // each blur reaches three times its width
)

// dropBroad takes out of a change all that is broad enough to move the ground.
func dropBroad(change *grid, cells float64) {
	broad := change.Clone()
	broad.Cell = 1
	broad.Blur(cells)
	each(change, func(i int) { change.Data[i] -= broad.Data[i] })
}

// temper scales a change until it is as rough as wanted, and lowers that for the next level.
func (l level) temper(added, wanted *grid) {
	has, width := l.grid(added.Rect), added.Rect.Dx()
	has.Cell = 1
	eachInner(has, func(from, to int) {
		for i := from; i < to; i++ {
			has.Data[i] = abs(crest(added.Data, i, width))
		}
	})
	has.Blur(measuredCells)
	// These give real ground, cut to every fourth sample, the roughness that it had.
	const (
		fades      = 0.9  // on each finer level
		inValleys  = 0.9  // valleys deepen those that are there, which counts for more
		firstLevel = 0.32 // the input holds part of that level's forms
	)
	share := exact.Lerp(1, inValleys, l.valleyShare())
	if l.index == 1 {
		share *= firstLevel
	}
	each(added, func(i int) {
		const mostGain = 20
		added.Data[i] *= min(max(wanted.Data[i], 0)*share*l.cell/(has.Data[i]+1e-20), mostGain)
		wanted.Data[i] *= fades
	})
}

// read returns the input, and how rough it is. Rough ground is rough at finer
// lengths too, and what is level is a lake or a plain, and stays so.
func (p detailing) read(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	const (
		neighbourhood, halo    = 1.5, 9 // cells
		bareWhenBent, mostBare = 3, 0.4
		mostShattered          = 0.3       // that of a plain face
		unlevel, atShore       = 1e-3, 0.4 // a gradient, and the share of the roughness beside what is level
	)
	z, err := l.input(ctx, r.Inset(-halo))
	if err != nil {
		return nil, err
	}
	g := &ground{height: z, cover: l.grid(z.Rect), rough: l.grid(z.Rect)}
	width, uneven, crests := z.Rect.Dx(), l.grid(z.Rect), l.grid(z.Rect)
	eachInner(z, func(from, to int) {
		for i := from; i < to; i++ {
			crests.Data[i] = crest(z.Data, i, width) / l.cell
			slope, bend := gradient(z.Data, i, width)/l.cell, abs(crests.Data[i])
			g.cover.Data[i] = max(l.coverOf(slope, min(float32(bareWhenBent*bend), mostBare)), -mostShattered)
			uneven.Data[i] = exact.Smoothstep(0, unlevel, levelness(z.Data, i, width)/l.cell)
		}
	})
	// A smooth hill is bent too. What tells of finer forms is how the bend changes from sample to sample.
	eachInner(z, func(from, to int) {
		for i := from; i < to; i++ {
			g.rough.Data[i] = abs(crest(crests.Data, i, width))
		}
	})
	g.rough.Cell = 1
	g.rough.Blur(neighbourhood)
	const finerShare = 0.98 // of the input's own roughness
	scale := p.amount * finerShare
	eachInner(z, func(from, to int) {
		for i := from; i < to; i++ {
			beside := min(uneven.Data[i-1], uneven.Data[i+1], uneven.Data[i-width], uneven.Data[i+width])
			free := uneven.Data[i] * exact.Lerp(atShore, 1, beside)
			if p.isMeasured {
				free *= scale * g.rough.Data[i]
			}
			g.rough.Data[i] = free
		}
	})
	return g, nil
}

// levelness returns the least relief among the four squares that meet at z[i].
func levelness(z []float32, i, width int) float32 {
	square := func(dx, dy int) float32 {
		return max(abs(z[i+dx]-z[i]), abs(z[i+dy]-z[i]), abs(z[i+dx+dy]-z[i]))
	}
	return min(square(1, width), square(-1, width), square(1, -width), square(-1, -width))
}

func (detailing) finish(ctx context.Context, l level, cells image.Point, g *ground, _ Land) error {
	return l.restoreDetail(ctx, cells, g, 1)
}
