package palette

import (
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// A groundSample holds every measure of one sample that the rules read.
type groundSample struct {
	height, altitude, slope, curvature float32
	belt                               float32 // the altitude on the climate's reference mountain
	northness                          float32 // toward 1 on steep faces that look north, and -1 south
	flow, sediment, water              float32
	broad, medium, fine                float32 // noise, mostly within ±0.4
	grit                               float32 // finer noise for roads and other features, which are seen from close by
	// masks holds each surface's mask for this band of rows, and index is the sample's offset in them.
	masks []*heightmap.Grid
	index int

	// These are kept once found, since several pictures may need them.
	layers             []layer
	tint               tint
	hasLayers, hasTint bool
}

func (s *groundSample) mask(surface int) float32 {
	if s.masks[surface] == nil {
		return 0
	}
	return exact.Clamp(s.masks[surface].Data[s.index], 0, 1)
}

// masks returns each surface's mask for a band of rows. It is nil for a surface that has none.
func (p *Painter) masks(ctx context.Context, from Masker, band image.Rectangle) (_ []*heightmap.Grid, err error) {
	masks := make([]*heightmap.Grid, len(p.rules))
	for i, r := range p.rules {
		if !r.masked || from == nil {
			continue
		}
		masks[i], err = from.Mask(ctx, i, band)
		if err != nil {
			return nil, err
		}
		if m := masks[i]; m != nil && (m.Rect != band || len(m.Data) != band.Dx()*band.Dy()) {
			return nil, fmt.Errorf("the mask of surface %d does not fill the window %v", i, band)
		}
	}
	return masks, nil
}

// mottling is the noise that makes surfaces irregular, from broad to fine.
type mottling [4]*noise.Noise

func newMottling(o Options) (m mottling, err error) {
	const salt, saltShift = 0x70a1e77e, 20 // keep these noises unrelated to the terrain's, which have the same seed
	for i, options := range []noise.Options{
		{Scale: 1700, Octaves: 5, Persistence: 0.6}, // broad: whole hillsides
		{Scale: 310, Octaves: 8, Persistence: 0.7},  // medium: woods and clearings
		{Scale: 53, Octaves: 7, Persistence: 0.9},   // fine: ragged edges
		{Scale: 13, Octaves: 9, Persistence: 1},     // grit: gravel
	} {
		options.Seed, options.Period = o.Seed^uint64(salt+i)<<saltShift, o.Period
		if m[i], err = noise.New(options); err != nil {
			return m, err
		}
	}
	return m, nil
}

// survey measures each sample in a band of rows, and passes it to visit.
func (p *Painter) survey(ctx context.Context, g Ground, band image.Rectangle, visit func(x, y int, s *groundSample)) error {
	var slope, curvature *heightmap.Grid
	var mottles [len(p.mottling)]*heightmap.Grid
	masks, err := p.masks(ctx, g.Masks, band)
	if err != nil {
		return err
	}
	if len(p.rules) > 0 {
		near := g.Height.Crop(band.Inset(-1).Intersect(g.Height.Rect))
		slope, curvature = near.Slope(), near.Curvature()
		window := noise.Window{Origin: p.options.Origin, Step: [2]float64{near.Cell, near.Cell}, Rect: band}
		noises := p.mottling[:]
		if !slices.ContainsFunc(masks, func(m *heightmap.Grid) bool { return m != nil }) {
			noises = noises[:len(noises)-1] // nothing needs grit
		}
		for i, n := range noises {
			mottles[i] = heightmap.New(band, near.Cell)
			if err := n.Fill(ctx, mottles[i].Data, window); err != nil {
				return err
			}
		}
	}
	zeros := make([]float32, band.Dx())
	var s groundSample
	for y := band.Min.Y; y < band.Max.Y; y++ {
		row := func(m *heightmap.Grid) []float32 {
			if m == nil {
				return zeros
			}
			return m.Row(y)
		}
		slopes, curvatures := row(slope), row(curvature)
		flow, sediment, water := row(g.Flow), row(g.Sediment), row(g.Water)
		broad, medium, fine, grit := row(mottles[0]), row(mottles[1]), row(mottles[2]), row(mottles[3])
		for i, z := range g.Height.Row(y) {
			_, north := g.Height.Gradient(band.Min.X+i, y)
			s = groundSample{
				height: z, altitude: (z - p.base) / (p.top - p.base), slope: slopes[i], curvature: curvatures[i],
				belt:      (z - p.foot) / (p.summit - p.foot),
				northness: -north / (1 + max(north, -north)),
				flow:      flow[i], sediment: sediment[i], water: water[i],
				broad: broad[i], medium: medium[i], fine: fine[i], grit: grit[i],
				masks: masks, index: (y-band.Min.Y)*band.Dx() + i, layers: s.layers,
			}
			visit(band.Min.X+i, y, &s)
		}
	}
	return nil
}
