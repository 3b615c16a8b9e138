package shape

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/landform"
	"github.com/terrain/terrain/noise"
)

// layersBeyond fills p with the layers, stretched as they are on the terrain.
func (t *Terrain) layersBeyond(ctx context.Context, p *landform.Patch, own *heightmap.Grid) (*heightmap.Grid, error) {
	s, err := builder{t.Quiet(), p.Frame}.combined()
	if err != nil {
		return nil, err
	}
	if err := s.Fill(ctx, p); err != nil {
		return nil, err
	}
	from, to := s.Lo, s.Hi
	if t.Preset.Normalize {
		from, to = p.Height.Crop(own.Rect).Range()
	}
	lo, hi := t.Range()
	ease := t.easing()
	for i, v := range p.Height.Data {
		p.Height.Data[i] = ease(lo + float32((hi-lo)*((v-from)/max(to-from, 1e-20))))
	}
	return p.Height, nil
}

// easing tames the greater extremes that wider land holds, so that none dwarfs the terrain or floods a dry one.
func (t *Terrain) easing() func(z float32) float32 {
	const roomAbove, roomBelow = 0.5, 0.15 // of the relief
	lo, hi := t.Range()
	above, below := float32(roomAbove*(hi-lo)), float32(roomBelow*(hi-lo))
	if sea := float32(t.Preset.SeaLevel); lo >= sea {
		below = min(below, (lo-sea)/2)
	}
	return func(z float32) float32 {
		switch {
		case z > hi:
			return hi + above*(z-hi)/(above+z-hi)
		case z < lo:
			return lo - below*(lo-z)/(below+lo-z)
		}
		return z
	}
}

// hillsFromEdge fills p with hills as high and as steep as those near the edge. Where that is sea, it stays sea.
func (t *Terrain) hillsFromEdge(ctx context.Context, p *landform.Patch, own *heightmap.Grid) (*heightmap.Grid, error) {
	sea := float32(t.Preset.SeaLevel)
	if lo, _ := own.Range(); t.Palette.Shore == nil || lo > sea {
		sea = min(sea, lo)
	}
	var heights, gradients []float32
	inner := own.Rect.Inset(sketchCells / 8)
	for i, z := range own.Data {
		if at := image.Pt(i%own.Rect.Dx(), i/own.Rect.Dx()); z > sea && !at.In(inner) {
			heights, gradients = append(heights, z), append(gradients, exact.Hypot(own.Gradient(at.X, at.Y)))
		}
	}
	base := spreadEdge(own, p.Height.Rect)
	_, relief := moments(heights)
	gradient, _ := moments(gradients)
	if relief == 0 || gradient == 0 {
		return base, nil
	}
	// These keep the hills a little lower than those that were found, and about as steep once they are eroded.
	const noiseDeviation, wavesToRelief = 0.3, 7
	scale := exact.Clamp(float64(wavesToRelief*relief/gradient), sketchCells/6*own.Cell, sketchCells*own.Cell)
	hills, err := noise.New(noise.Options{Seed: t.seed(layerStream, -1), Scale: scale, Octaves: 5, Persistence: 0.45})
	if err != nil {
		return nil, err
	}
	err = hills.Fill(ctx, p.Height.Data, noise.Window{Step: p.Cell(), Rect: base.Rect})
	_, highest := t.Range()
	for i, z := range base.Data {
		height := exact.Clamp((z-sea)/2, 0, relief) // low land has low hills, and the sea has none
		rise := float32(height*p.Height.Data[i]) / noiseDeviation
		if room := max(highest-z, 0); rise > 0 { // nothing that is made up overtops the terrain's summit
			rise = room * rise / exact.Hypot(room, rise)
		}
		base.Data[i] = max(z+rise, min(z, sea+float32((z-sea)/8)))
	}
	return base, err
}
