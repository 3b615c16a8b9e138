package landform

import (
	"cmp"
	"context"
	"image"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

func init() { sources["noise"] = noiseSource }

func noiseSource(at Setting, l *presets.Layer) (Stage, error) {
	o := noise.Options{
		Kind: l.Noise, Fractal: l.Fractal, Fade: l.Fade, Feature: l.Feature, Distance: l.Distance, Seed: at.Seed,
		Scale: l.Scale, Octaves: l.Octaves, Persistence: l.Persistence, Lacunarity: l.Lacunarity,
		Animated: at.Loop > 0, Loop: at.Loop,
	}
	for _, band := range l.Bands {
		o.Bands = append(o.Bands, noise.Band(band))
	}
	if l.Warp != nil {
		o.Warp = noise.Warp(*l.Warp)
	}
	return stretchedNoise(at.Frame, o, l.Stretch)
}

// newNoise returns a stage of noise. The frame gives its period.
func newNoise(f Frame, o noise.Options) (Stage, error) { return stretchedNoise(f, o, 1) }

// stretchedNoise is like newNoise, lengthened from west to east.
func stretchedNoise(f Frame, o noise.Options, stretch float64) (Stage, error) {
	o.Period = f.Period()
	o.Period[0] /= stretch
	n, err := noise.New(o)
	if err != nil {
		return Stage{}, err
	}
	window := func(f Frame, r image.Rectangle) noise.Window {
		w := noise.Window{Origin: f.Origin, Step: f.Cell(), Rect: r, Time: f.Time}
		w.Origin[0], w.Step[0] = w.Origin[0]/stretch, w.Step[0]/stretch
		// A terrain of very few samples would otherwise have no octave left.
		const fewestCells = 32
		coarsest := max(f.Extent[0], f.Extent[1]) / fewestCells
		w.Filter = [2]float64{min(w.Step[0], coarsest/stretch), min(w.Step[1], coarsest)}
		return w
	}
	surveyed := f.WithSide(FineSurvey) // even a small terrain is sampled this finely
	return Stage{Lo: -1, Hi: 1, Fill: func(ctx context.Context, p *Patch) error {
		return n.Fill(ctx, p.Height.Data, window(p.Frame, p.Height.Rect))
	}}, cmp.Or(n.Check(window(f, f.Bounds())), n.Check(window(surveyed, surveyed.Bounds())))
}

// A noisePair is two unrelated noises of the same kind.
type noisePair [2]Stage

func newNoisePair(f Frame, o noise.Options) (pair noisePair, err error) {
	for i := range pair {
		o.Seed = exact.Seed(o.Seed, uint64(i))
		pair[i], err = newNoise(f, o)
		if err != nil {
			return pair, err
		}
	}
	return pair, nil
}

func (pair noisePair) sampleAt(ctx context.Context, p *Patch) (a, b *heightmap.Grid, err error) {
	a, err = pair[0].sampleAt(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	b, err = pair[1].sampleAt(ctx, p)
	return a, b, err
}

// share turns the nth 16 bits of a seed into a random number from 0 to 1.
func share(seed uint64, nth int) float64 { return float64(float64(uint16(seed>>(16*nth))) / 65536) }
