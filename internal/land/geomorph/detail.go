package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// Detail describes the input of [NewDetail].
type Detail struct {
	// Below is the size of the input's finest forms, in metres.
	Below float64
	// IsMeasured is true of real elevation, whose roughness shows how much to add. A sketch
	// is too smooth for that, and has its valleys cut in full.
	IsMeasured bool
	// Guide steers the new forms on cells finer than Below. It is the source without any earlier
	// detail: it is read on every level, so chained models would multiply each other's cost.
	Guide Source
}

// NewDetail returns a model that keeps the source, and adds finer valleys and rock to
// it. It has no whole level, so it works on an endless world.
func NewDetail(s Source, o Options, d Detail) (*Model, error) {
	// The rock and the gullies belong to mature land, and Strength scales them.
	p := detailing{Detail: d, amount: float32(2 * o.Strength)}
	o.Strength = math.Ceil(o.Strength)
	m, err := newModel(s, o, p)
	if err != nil {
		return nil, err
	}
	m.base, m.first, m.wholeLevels = s.cellsOf(min(s.long()/d.Below, maxCells)), 0, 0
	return m, nil
}

// detailing is the process of [NewDetail]. Its level 0 is the input.
type detailing struct {
	Detail
	amount float32
}

func (detailing) solve(context.Context, level) (*ground, error) { panic("detail has no whole level") }

func (p detailing) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	if l.index == 0 {
		return p.read(ctx, l, r)
	}
	derive := func(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error) {
		g := l.enlarge(parent, r)
		if err := l.parent().restoreDetail(ctx, p.Guide, l.cells, g, 1); err != nil {
			return nil, err
		}
		plain := g.height // weather replaces it
		if err := l.weather(ctx, g); err != nil {
			return nil, err
		}
		added := g.height
		each(added, func(i int) { added.Data[i] -= plain.Data[i] })
		if p.IsMeasured {
			dropBroad(added, keptCells)
			l.temper(added, g.rough)
		} else {
			dropBroad(added, sketchCells)
			each(added, func(i int) { added.Data[i] = float32(added.Data[i] * p.amount * exact.Clamp(g.rough.Data[i], 0, 1)) })
		}
		each(added, func(i int) {
			g.added.Data[i] += added.Data[i]
			added.Data[i] += plain.Data[i]
		})
		return g, nil
	}
	return l.deriveWindow(ctx, r, l.weatherHalo()+temperHalo, derive)
}

const (
	// Blur radii in cells. The first two set the broadest form that is added to measured ground
	// and to a sketch. Roughness is averaged over the third.
	keptCells, sketchCells, measuredCells = 1.3, 4, 3
	temperHalo                            = 14 // each blur reaches three times its width
)

// dropBroad is a high-pass filter, which keeps a change from moving the broad shape of the ground.
func dropBroad(change *grid, cells float64) {
	broad := change.Clone()
	broad.Cell = 1
	broad.Blur(cells)
	each(change, func(i int) { change.Data[i] -= broad.Data[i] })
}

// temper scales a change until it is as rough as wanted, and reduces wanted for the next level.
func (l level) temper(added, wanted *grid) {
	has, width := l.grid(added.Rect), added.Rect.Dx()
	has.Cell = 1
	eachInner(has, func(from, to int) {
		for i := from; i < to; i++ {
			has.Data[i] = exact.Abs(crest(added.Data, i, width))
		}
	})
	has.Blur(measuredCells)
	// These were fitted so that real ground, cut to every fourth sample, regains its roughness.
	const (
		fades      = 0.9  // on each finer level
		inValleys  = 0.9  // new valleys deepen existing ones, so they need less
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
// lengths too, and level ground is a lake or a plain, which stays level.
func (p detailing) read(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	const (
		neighbourhood, halo    = 1.5, 9 // cells
		bareWhenBent, mostBare = 3, 0.4
		mostShattered          = 0.3       // as on a plain face of rock
		unlevel, atShore       = 1e-3, 0.4 // the least gradient that is not level; the share of roughness beside level ground
	)
	z, err := l.input(ctx, r.Inset(-halo))
	if err != nil {
		return nil, err
	}
	g := &ground{height: z, cover: l.grid(z.Rect), rough: l.grid(z.Rect), added: l.grid(z.Rect)}
	width, uneven, crests := z.Rect.Dx(), l.grid(z.Rect), l.grid(z.Rect)
	eachInner(z, func(from, to int) {
		for i := from; i < to; i++ {
			crests.Data[i] = crest(z.Data, i, width) / l.cell
			slope, bend := gradient(z.Data, i, width)/l.cell, exact.Abs(crests.Data[i])
			g.cover.Data[i] = max(l.coverOf(slope, min(float32(bareWhenBent*bend), mostBare)), -mostShattered)
			uneven.Data[i] = exact.Smoothstep(0, unlevel, levelness(z.Data, i, width)/l.cell)
		}
	})
	// A smooth hill is curved too. Finer forms show in how the curvature changes from sample to sample.
	eachInner(z, func(from, to int) {
		for i := from; i < to; i++ {
			g.rough.Data[i] = exact.Abs(crest(crests.Data, i, width))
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
			if p.IsMeasured {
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
		return max(exact.Abs(z[i+dx]-z[i]), exact.Abs(z[i+dy]-z[i]), exact.Abs(z[i+dx+dy]-z[i]))
	}
	return min(square(1, width), square(-1, width), square(1, -width), square(-1, -width))
}

func (detailing) finish(ctx context.Context, l level, cells image.Point, g *ground, _ Land) error {
	if err := l.source.fill(ctx, cells, g.height); err != nil {
		return err
	}
	each(g.height, func(i int) { g.height.Data[i] += g.added.Data[i] })
	return nil
}
