package backdrop

import (
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/noise"
)

// layersBeyond fills p with the layers, stretched as they are on the terrain.
func (t source) layersBeyond(ctx context.Context, p *landform.Patch, own *heightmap.Grid) (*heightmap.Grid, error) {
	s, err := land.Layers(t.Quiet(), p.Frame)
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
	return p.Height, t.addMissingHills(ctx, p, own)
}

// easing returns a function that compresses heights beyond the terrain's range. Wider land has greater
// extremes, which would otherwise dwarf the terrain, or put a sea beside a dry one.
func (t source) easing() func(z float32) float32 {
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

// hillsFromEdge fills p with hills like those near the edge. Where that is sea, it stays sea.
func (t source) hillsFromEdge(ctx context.Context, p *landform.Patch, own *heightmap.Grid) (*heightmap.Grid, error) {
	base, floor := spreadEdge(own, p.Height.Rect), t.floorOf(own)
	hills, relief, err := t.hillsLike(ctx, p, own)
	if err != nil {
		return nil, err
	}
	_, highest := t.Range()
	for i, z := range base.Data {
		// Low land has low hills, and the sea has none. Nothing that is made up overtops the terrain's summit.
		rise, room := float32(exact.Clamp(0.6*(z-floor), 0, relief)*hills[i]), max(highest-z, 0)
		if rise > 0 {
			rise = room * rise / exact.Hypot(room, rise)
		}
		base.Data[i] = max(z+rise, min(z, floor+float32((z-floor)/8)))
	}
	return base, nil
}

// addMissingHills adds hills far from a terrain whose relief comes from drawn shapes, which end at its edges.
func (t source) addMissingHills(ctx context.Context, p *landform.Patch, own *heightmap.Grid) error {
	hills, wanted, err := t.hillsLike(ctx, p, own)
	_, has := moments(p.Height.Data)
	if err != nil || has >= wanted {
		return err
	}
	missing, sea := exact.Sqrt(float32(wanted*wanted)-float32(has*has)), float32(t.Preset.SeaLevel)
	eachBeyond(p.Frame, p.Height.Rect, func(x, y int, beyond float64) {
		i, share := p.Height.Index(x, y), float32(exact.Smoothstep(0, sketchCells*own.Cell, beyond))
		share *= exact.Smoothstep(0, wanted/4, p.Height.Data[i]-sea)
		p.Height.Data[i] += float32(share * missing * max(hills[i]+1, 0))
	})
	return nil
}

// floorOf returns the height of the terrain's sea, or else of its lowest ground.
func (t source) floorOf(own *heightmap.Grid) float32 {
	lowest, _ := own.Range()
	if !t.hasSea {
		return lowest
	}
	return max(lowest, float32(t.Preset.SeaLevel))
}

// hillsLike returns noise for the samples of p, with a standard deviation of about 1, and the standard
// deviation of the land near the terrain's edge. Their product is hills about as steep as that land.
func (t source) hillsLike(
	ctx context.Context, p *landform.Patch, own *heightmap.Grid,
) (hills []float32, relief float32, err error) {
	var heights, gradients []float32
	inner, floor := own.Rect.Inset(sketchCells/8), t.floorOf(own)
	for i, z := range own.Data {
		if at := image.Pt(i%own.Rect.Dx(), i/own.Rect.Dx()); z > floor && !at.In(inner) {
			heights, gradients = append(heights, z), append(gradients, exact.Hypot(own.Gradient(at.X, at.Y)))
		}
	}
	_, relief = moments(heights)
	gradient, _ := moments(gradients)
	const noiseDeviation, wavesToRelief = 0.25, 6 // the ratio allows for the steepening by erosion
	scale := float64(wavesToRelief * relief / max(gradient, 1e-6))
	scale = exact.Clamp(scale, sketchCells/8*own.Cell, sketchCells*own.Cell)
	n, err := noise.New(noise.Options{Seed: t.Seed(plan.LayerStream, -1), Scale: scale, Octaves: 5, Persistence: 0.45})
	if err != nil {
		return nil, 0, err
	}
	hills = make([]float32, len(p.Height.Data))
	err = n.Fill(ctx, hills, noise.Window{Step: p.Cell(), Rect: p.Height.Rect})
	for i := range hills {
		hills[i] /= noiseDeviation
	}
	return hills, relief, err
}
