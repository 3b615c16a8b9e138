package cover

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/palette"
	"github.com/terrain/terrain/presets"
)

// Bare is the name of the ground that no surface covers.
const Bare = "ground"

// paintable returns what a painter needs of a patch of [Terrain.Ground]. It consumes the patch's water channels.
func (t *Terrain) paintable(p *landform.Patch) palette.Ground {
	return palette.Ground{
		Height: p.Height, Flow: p.Channels[landform.Flow], Sediment: p.Channels[landform.Sediment],
		Water: p.TakeWater(float32(t.Preset.SeaLevel)), Masks: masker{t, p.Channels[landform.Bank]},
	}
}

// TintsByFlow reports whether the surfaces depend on where water runs. They never do in an endless
// world, whose windows would not join, or in an animation: drainage is solved for one whole terrain.
func (t *Terrain) TintsByFlow() bool {
	followsFlow := slices.ContainsFunc(t.surfaces, func(s surface) bool { return s.Flow != nil })
	return followsFlow && t.Preset.Normalize && t.Loop == 0
}

// TintCells is the cells a side on which flow is traced, where only the colours need it.
const TintCells = 512

// A masker gives the surfaces their masks, within one patch.
type masker struct {
	*Terrain
	// banks is nil if there are no features.
	banks *heightmap.Grid
}

func (m masker) Mask(ctx context.Context, i int, r image.Rectangle) (*heightmap.Grid, error) {
	s := m.surfaces[i]
	if !m.CanShow(i) {
		return nil, nil
	}
	weights, err := m.sampleMask(ctx, s.path, s.Mask, m.NamedSeed(plan.SurfaceStream, s.Name), r)
	if err == nil && m.IsBank(s.Feature) {
		err = m.limitToBanks(ctx, weights, s)
	} else if err == nil && s.Feature != "" {
		err = m.limit(ctx, weights, s, *cmp.Or(s.Distance, &onFeature), m.featureDistances)
	}
	if err == nil && s.Water != nil {
		span := *s.Water
		if span[0] == 0 { // a shore runs on under the water
			span[0] = -endless
		}
		err = m.limit(ctx, weights, s, span, m.waterDistances)
	}
	if err != nil || !slices.ContainsFunc(weights.Data, func(w float32) bool { return w > 0 }) {
		return nil, err
	}
	return weights, nil
}

// sampleMask returns the values in r of the mask l, which belongs to the key at path. With no mask they are all 1.
func (t *Terrain) sampleMask(
	ctx context.Context, path string, l *presets.Layer, seed uint64, r image.Rectangle,
) (*heightmap.Grid, error) {
	p := t.Frame.NewPatch(r, 0)
	if l == nil {
		for i := range p.Height.Data {
			p.Height.Data[i] = 1
		}
		return p.Height, nil
	}
	mask, err := land.Mask(t.Quiet(), t.Frame, path, l, seed)
	if err != nil {
		return nil, err
	}
	return p.Height, mask.Fill(ctx, p)
}

// endless is the largest value of the keys distance and water, in metres. It means no limit.
const endless = 1e4

var onFeature = presets.Span{-endless, 0}

// An edge is one end of a span of distances, in metres.
type edge struct {
	// fade is half of the width over which the weight falls, and stray is how far noise can move the edge.
	at, fade, stray float64
}

func (m masker) newEdge(s surface, at float64) edge {
	const leastFade = 0.6 // cells; keeps a road that is narrower than one from breaking into dots
	return edge{at, max(s.Softness*vagueness(at), leastFade*m.Frame.Cell()[0]), float64(s.Variation * vagueness(at))}
}

// vagueness returns the metres over which a limit at a distance can fade or stray. Far ones are vaguer.
func vagueness(distance float64) float64 {
	const least, share = 2, 0.4
	return least + float64(share*math.Abs(distance))
}

// reach returns the distance beyond which the edge has no effect.
func (e edge) reach() float64 { return math.Abs(e.at) + e.fade + e.stray }

// beyond returns how far a distance is past the edge, from 0 to 1.
func (e edge) beyond(distance, noise float64) float64 {
	return exact.Smoothstep(e.at-e.fade, e.at+e.fade, distance+float64(e.stray*noise))
}

// A ruler returns the distance of each sample in r from something, capped at the reach.
type ruler func(ctx context.Context, s surface, r image.Rectangle, reach float64) (*heightmap.Grid, error)

// limit keeps the weights where the distance is within a span, and fades them to 0 outside it.
func (m masker) limit(ctx context.Context, weights *heightmap.Grid, s surface, span presets.Span, by ruler) error {
	near, far := m.newEdge(s, span[0]), m.newEdge(s, span[1])
	hasNear, hasFar := span[0] > -endless, span[1] < endless
	var width, reach float64
	if hasNear {
		width, reach = math.Abs(near.at), near.reach()
	}
	if hasFar {
		width, reach = max(width, math.Abs(far.at)), max(reach, far.reach())
	}
	if reach == 0 {
		return nil
	}
	distances, err := by(ctx, s, weights.Rect, reach)
	if err != nil {
		return err
	}
	weigh := func(distance, noise float64) float32 {
		weight := 1.0
		if hasNear {
			weight = near.beyond(distance, noise)
		}
		if hasFar {
			weight *= 1 - far.beyond(distance, noise)
		}
		return float32(weight)
	}
	return m.roughen(ctx, weights, distances, float32(reach), s, width, weigh)
}

// limitToBanks keeps the weights only on cuts and embankments. The surface's variation leaves patches of them grown over.
func (m masker) limitToBanks(ctx context.Context, weights *heightmap.Grid, s surface) error {
	if m.banks == nil {
		clear(weights.Data)
		return nil
	}
	const width = 3 // metres; a typical bank
	const leastFade, softFade, regrown, patchiness = 0.1, 0.4, 0.5, 2.2
	fade := leastFade + float64(softFade*s.Softness)
	return m.roughen(ctx, weights, m.banks.Crop(weights.Rect), 0, s, width, func(share, noise float64) float32 {
		raw := 1 + float64(s.Variation*(float64(patchiness*noise)-regrown))
		return float32(exact.Smoothstep(0.5-fade, 0.5+fade, float64(share*raw)))
	})
}

// roughen multiplies each weight by weigh(value, noise), with noise scaled to a strip of the given width.
// Most values equal usual, where noise has no effect, so squares with no other value skip the noise.
func (m masker) roughen(
	ctx context.Context, weights, values *heightmap.Grid, usual float32, s surface, width float64,
	weigh func(value, noise float64) float32,
) error {
	const least, wavelengths = 12, 2
	n, err := noise.New(noise.Options{
		Seed: m.NamedSeed(plan.EdgeStream, s.Name), Scale: least + float64(wavelengths*width), Octaves: 5, Persistence: 0.7,
		Period: m.Frame.Period(),
	})
	if err != nil {
		return err
	}
	elsewhere := weigh(float64(usual), 0)
	for square := range m.squares(weights.Rect) {
		part := values.Crop(square)
		ragged := heightmap.New(square, part.Cell)
		if slices.ContainsFunc(part.Data, func(v float32) bool { return v != usual }) {
			err = n.Fill(ctx, ragged.Data, noise.Window{Origin: m.Frame.Origin, Step: m.Frame.Cell(), Rect: square})
		}
		if err != nil {
			return err
		}
		for y := square.Min.Y; y < square.Max.Y; y++ {
			row, noises := weights.Data[weights.Index(square.Min.X, y):], ragged.Row(y)
			for i, v := range part.Row(y) {
				if v == usual {
					row[i] *= elsewhere
				} else {
					row[i] *= weigh(float64(v), float64(noises[i]))
				}
			}
		}
	}
	return nil
}
