package erosion

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
)

// crumble moves rock down every slope steeper than the given gradient. Hardness,
// if not nil, varies that limit. Each pass conserves mass and reads one sample
// further.
func (l level) crumble(g, hardness *heightmap.Grid, gradient float32, passes int) {
	width, other := g.Rect.Dx(), g.Clone().Data
	limits := make([]float32, len(g.Data)) // each sample's half of the drop that a side can hold
	work.Rows(0, g.Rect.Dy(), func(y int) {
		for i := y * width; i < (y+1)*width; i++ {
			if limits[i] = float32(0.5 * gradient * l.cell); hardness != nil {
				limits[i] *= 0.7 + float32(1.3*exact.Smoothstep(-0.2, 0.3, hardness.Data[i]))
			}
		}
	})
	for range passes {
		z := g.Data
		eachInner(g, func(from, to int) {
			copy(other[from:to], z[from:to])
			for k, d := range around {
				offset, distance := d[1]*width+d[0], [2]float32{1, math.Sqrt2}[k>>2]
				exchange(other[from:to], z[from:], z[from+offset:], limits[from:], limits[from+offset:], distance)
			}
		})
		g.Data, other = other, g.Data
	}
}

// exchange adds to out the rock that slides between each sample here and its neighbour there.
func exchange(out, here, there, ownLimit, theirLimit []float32, distance float32) {
	// With eight neighbours, a share over an eighth would overshoot.
	const share = 0.1
	here, there, ownLimit, theirLimit = here[:len(out)], there[:len(out)], ownLimit[:len(out)], theirLimit[:len(out)]
	for i := range out {
		rise, limit := there[i]-here[i], float32((ownLimit[i]+theirLimit[i])*distance)
		if rise*rise > limit*limit {
			if rise < 0 {
				limit = -limit
			}
			out[i] += float32(share * (rise - limit))
		}
	}
}

// crumbling is the process of [NewThermal]. Debris moves a few cells on each
// level, so the coarse ones carry it far at little cost.
type crumbling struct{}

// slidePasses are many where they are cheap.
func (l level) slidePasses() int {
	return int(math.Ceil(l.options.Strength * float64(int(8)<<max(valleyLevel+1-l.index, 1))))
}

func (crumbling) keeps(*Model) float32 { return 1 }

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
	} else if g, err = l.enlarge(ctx, parent, r, bends{}); err == nil {
		err = l.parent().restoreDetail(ctx, l.cells, g.height, g.cover)
	}
	if err != nil {
		return nil, err
	}
	before := g.height.Clone()
	l.crumble(g.height, nil, l.talus(), l.slidePasses())
	// Weak crumbling leaves the large forms, which the coarse levels hold, alone.
	effect := float32(exact.Pow(l.options.Strength, max(float64(6-l.index)/2, 0.5)))
	for i, was := range before.Data {
		change := float32(effect * (g.height.Data[i] - was))
		g.height.Data[i] = was + change
		g.cover.Data[i] = exact.Clamp(g.cover.Data[i]+4*max(change, -change)/l.cell, 0, 1)
	}
	return g, ctx.Err()
}
