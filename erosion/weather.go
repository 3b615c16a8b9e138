package erosion

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

const (
	showers     = 2
	talusPasses = 2
	// weatherReach is how far in from a window's edge weather's result is spoilt.
	weatherReach = 2 + showers*showerReach + talusPasses
)

// weather enlarges the parent's ground to fill r, and works into it the crags,
// gullies and talus of this level's scale.
func (l level) weather(ctx context.Context, parent *ground, r image.Rectangle) (*ground, error) {
	// Plains hold none of the input's detail, so their rivers are free to wind.
	g, err := l.enlarge(ctx, parent, r, bends{0.9 * l.drift(), 1.3 * exact.Smoothstep(0, 0.4, l.maturity())})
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
	rough, err := l.roughened(ctx, g, hardness)
	if err != nil {
		return nil, err
	}
	copy(g.height.Data, rough.Data)
	rain := l.newRain(g)
	for shower := range showers {
		if err := rain.fall(ctx, shower); err != nil {
			return nil, err
		}
	}
	l.crumble(g.height, hardness, l.steepest(), talusPasses)

	// What has gathered is scree, which finer levels leave smooth.
	perMetre := 3 / l.cell
	eachInner(g.cover, func(from, to int) {
		cover, z, was := g.cover.Data[from:to], g.height.Data[from:to], rough.Data[from:to]
		for i := range cover {
			cover[i] = min(cover[i]+float32(perMetre*max(z[i]-was[i], 0)), 1)
		}
	})
	return g, nil
}

// roughened returns the heights with bare, steep rock broken into crags and ledges.
func (l level) roughened(ctx context.Context, g *ground, hardness *heightmap.Grid) (*heightmap.Grid, error) {
	r := g.height.Rect
	crags, err := l.grain(ctx, cragStream, noise.Options{Scale: 8, Octaves: 2, Lacunarity: 1.9, Fractal: noise.Billow}, r)
	if err != nil {
		return nil, err
	}
	dip, err := l.pattern(ctx, dipStream, noise.Options{Scale: 20, Octaves: 4}, r)
	if err != nil {
		return nil, err
	}
	z, out, width := g.height.Data, g.height.Clone(), r.Dx()
	// Every level steepens the last, so the finest are gentler, or all would turn to cliffs.
	vigour := float32(l.maturity() * [...]float32{0.95, 0.8, 0.6, 0.4}[min(l.index-valleyLevel-1, 3)])
	size, perRun, perBed := float32(l.cell*vigour), 1/(2*l.cell), 1/(4*l.cell)
	rough, ledges := float32(2*l.options.Crags)*size, float32(3*l.options.Strata)*size
	sharpen := float32(0.6-float64(1.3*l.options.Rounding)) * vigour
	bedSeed, tilt, sea := l.seed(dipStream, l.index), 0.1*l.relief, float32(l.options.SeaLevel)
	eachInner(out, func(from, to int) {
		for i := from; i < to; i++ {
			slope := float32(exact.Hypot(z[i+1]-z[i-1], z[i+width]-z[i-width]) * perRun)
			bare, hard := 1-g.cover.Data[i], exact.Smoothstep(-0.25, 0.3, hardness.Data[i])
			if z[i] < sea {
				bare = float32(0.3 * bare)
			}
			// Frost bares the heights, while soil and roots hold the lowlands together.
			frost := exact.Smoothstep(-0.25, 0.65, (z[i]-l.lowest)/l.relief)
			// Even soil is a little uneven, and gullies need a start.
			exposure := float32(0.25*min(slope, 1)*(0.15+bare)) + float32(frost*bare*exact.Smoothstep(0.35, 1, slope)*(0.15+hard))
			change := float32(-rough * exposure * (crags.Data[i] + 0.4))
			if slope > 0.25 {
				bed := float32((z[i] + float32(tilt*dip.Data[i])) * perBed)
				change += float32(ledges * bare * exact.Smoothstep(0.25, 0.7, slope) * exact.Beds(bedSeed, bed))
			}
			// Enlarging rounds crests off, and rock has edges. The brink of a cliff
			// is edge enough, and would grow teeth.
			around := z[i-width-1] + z[i-width+1] + z[i+width-1] + z[i+width+1]
			crest := exact.Clamp(z[i]-float32(0.25*around), 0, 0.7*l.cell) * exact.Smoothstep(2.2, 1.1, slope)
			out.Data[i] = z[i] + change + float32(sharpen*(0.3+float32(0.7*frost*bare))*crest)
		}
	})
	return out, nil
}
