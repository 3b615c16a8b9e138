package geomorph

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// NewThermal returns the model of a terrain whose steep slopes have crumbled.
func NewThermal(s Source, o Options) (*Model, error) { return newModel(s, o, crumbling{}) }

// crumble moves rock down every slope steeper than the gradient. Each pass conserves
// mass and reads one sample further.
func (l level) crumble(g *grid, gradient float32, passes int) {
	width, other, drop := g.Rect.Dx(), g.Clone().Data, float32(gradient*l.cell)
	for range passes {
		z := g.Data
		eachInner(g, func(from, to int) {
			copy(other[from:to], z[from:to])
			for k, d := range around {
				exchange(other[from:to], z[from:], z[from+d[1]*width+d[0]:], float32(drop*distances[k]))
			}
		})
		g.Data, other = other, g.Data
	}
}

// exchange adds to out the rock that slides between each sample here and its neighbour there.
func exchange(out, here, there []float32, limit float32) {
	// With eight neighbours, a share over an eighth would overshoot.
	const share = 0.1
	here, there = here[:len(out)], there[:len(out)]
	for i := range out {
		rise := there[i] - here[i]
		out[i] += float32(share * (rise - exact.Clamp(rise, -limit, limit)))
	}
}

// crumbling is the process of [NewThermal]. Debris moves a few cells on each
// level, so the coarse ones carry it far at little cost.
type crumbling struct{}

// slidePasses returns the passes of crumbling on this level. Coarse levels are cheap, and get more.
func (l level) slidePasses() int {
	return int(math.Ceil(l.Strength * float64(int(8)<<max(finestWhole-1-l.index, 1))))
}

func (crumbling) finish(ctx context.Context, l level, cells image.Point, g *ground, _ Land) error {
	return l.restoreDetail(ctx, l.source, cells, g, 1)
}

func (crumbling) solve(ctx context.Context, l level) (*ground, error) {
	return l.deriveWhole(ctx, l.slidePasses(), l.slide)
}

func (crumbling) refine(ctx context.Context, l level, r image.Rectangle) (*ground, error) {
	return l.deriveWindow(ctx, r, l.slidePasses(), l.slide)
}

// slide fills r from the parent's ground, or from the input if that is nil, and
// lets it crumble.
func (l level) slide(ctx context.Context, parent *ground, r image.Rectangle) (g *ground, err error) {
	if parent == nil {
		g = &ground{cover: l.grid(r)}
		g.height, err = l.input(ctx, r)
	} else {
		g = l.enlarge(parent, r)
		err = l.parent().restoreDetail(ctx, l.source, l.cells, g, 1)
	}
	if err != nil {
		return nil, err
	}
	before := g.height.Clone()
	l.crumble(g.height, l.talus(), l.slidePasses())
	// Weak crumbling leaves the large forms, which the coarse levels hold, alone.
	effect := float32(exact.Pow(l.Strength, max(float64(6-l.index)/2, 0.5)))
	for i, was := range before.Data {
		change := float32(effect * (g.height.Data[i] - was))
		g.height.Data[i] = was + change
		g.cover.Data[i] = exact.Clamp(g.cover.Data[i]+4*exact.Abs(change)/l.cell, 0, 1)
	}
	return g, ctx.Err()
}
