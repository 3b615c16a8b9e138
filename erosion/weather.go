package erosion

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

var (
	showers     = int(T("showers", 3))
	talusPasses = int(T("tp", 2))
	// weatherReach is how far in from a window's edge weather's result is spoilt.
	weatherReach = 2 + showers*showerReach + talusPasses
)

// weather enlarges the parent's ground to fill r, and works into it the crags,
// gullies and talus of this level's scale.
func (l level) weather(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error) {
	g, err := l.enlarge(ctx, parent, r, float32(T("bendB", 0.8))*l.drift())
	if err != nil {
		return nil, err
	}
	if err := l.parent().restoreDetail(ctx, l.cells, g.height, g.cover); err != nil {
		return nil, err
	}
	hardness, err := l.hardness(ctx, r)
	if err != nil {
		return nil, err
	}
	if err := l.roughen(ctx, g, hardness); err != nil {
		return nil, err
	}
	before := g.height.Clone()
	rain := l.newRain(g)
	for shower := range showers {
		if err := rain.fall(ctx, shower); err != nil {
			return nil, err
		}
	}
	l.crumble(g.height, hardness, l.talus()*float32(T("tal", 1.4))/l.maturity(), talusPasses)
	k := float32(T("fb", 3)) / l.cell
	eachInner(g.cover, func(from, to int) {
		for i := from; i < to; i++ {
			g.cover.Data[i] = exact.Clamp(g.cover.Data[i]+float32(k*max(g.height.Data[i]-before.Data[i], 0)), 0, 1)
		}
	})
	return g, nil
}

// roughen breaks bare, steep rock into crags and ledges.
func (l level) roughen(ctx context.Context, g *ground, hardness *heightmap.Grid) error {
	r := g.height.Rect
	crags, err := l.grain(ctx, cragStream, noise.Options{Scale: T("cscale", 8), Octaves: 2, Persistence: 0.5, Lacunarity: 1.9, Fractal: noise.Billow}, r)
	if err != nil {
		return err
	}
	dip, err := l.pattern(ctx, dipStream, noise.Options{Scale: 20, Octaves: 4}, r)
	if err != nil {
		return err
	}
	z, out, width := g.height.Data, g.height.Clone(), r.Dx()
	size := float32(l.cell * l.maturity())
	rough, ledges := float32(T("crag", 2.0)*l.options.Crags)*size, float32(T("ledge", 3)*l.options.Strata)*size
	bedSeed, thickness, sea := l.seed(dipStream, l.index), float32(4*l.cell), float32(l.options.SeaLevel)
	sharpen := float32(T("sharp", 0.6)-float64(1.3*l.options.Rounding)) * l.maturity()
	eachInner(out, func(from, to int) {
		for i := from; i < to; i++ {
			slope := exact.Hypot(z[i+1]-z[i-1], z[i+width]-z[i-width]) / (2 * l.cell)
			bare, hard := 1-g.cover.Data[i], exact.Smoothstep(-0.25, 0.3, hardness.Data[i])
			if z[i] < sea {
				bare *= 0.3
			}
			// Even soil is a little uneven, and gullies need a start.
			steep := exact.Smoothstep(0.35, 1, slope)
			exposure := float32(0.25*min(slope, 1)*(0.15+bare)) + float32(bare*steep*(0.15+hard))
			change := float32(-rough * exposure * (crags.Data[i] + 0.4))
			bed := (z[i] + float32(0.1*l.relief*dip.Data[i])) / thickness
			change += float32(ledges * bare * exact.Smoothstep(0.25, 0.7, slope) * strata(bedSeed, bed))
			// Enlarging rounds crests off, and rock has edges.
			around := z[i-width-1] + z[i-width+1] + z[i+width-1] + z[i+width+1]
			change += float32(sharpen * (0.4 + float32(0.6*bare)) * max(z[i]-float32(0.25*around), 0))
			out.Data[i] = z[i] + change
		}
	})
	g.height = out
	return nil
}

// strata is one-dimensional value noise, from -0.5 to 0.5.
func strata(seed uint64, bed float32) float32 {
	whole, t := split(bed)
	at := func(bed int) float32 { return float32(float32(exact.Scramble(seed+uint64(bed))>>48)/65535) - 0.5 }
	return exact.Lerp(at(whole), at(whole+1), exact.Smoothstep(0, 1, t))
}
