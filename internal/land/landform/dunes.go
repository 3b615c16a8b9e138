package landform

import (
	"context"
	"math"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(dunes) }

// dunes lays a train of waves with a gentle windward side and a slip face.
//
// The train is multiplied by complex noise (Tricard et al. 2019, "Procedural
// phasor noise"). Its angle makes the crests wind, and where it passes through
// zero they fork or end.
func dunes(at Setting, d *presets.Dunes, _ Stage) (Step, error) {
	f := at.Frame
	phasor, err := newNoisePair(f, noise.Options{Seed: at.Seed, Scale: 3.2 * d.Spacing, Octaves: 2, Persistence: 0.3})
	if err != nil {
		return Step{}, err
	}
	detail, err := newNoisePair(f, noise.Options{
		Seed: exact.Seed(at.Seed, 9), Scale: 0.9 * d.Spacing, Octaves: 2, Persistence: 0.25,
	})
	sin, cos := exact.SinCos(d.Wind)
	waves := [2]float64{-sin / d.Spacing, cos / d.Spacing} // per metre east and south
	for axis := 0; f.Tileable && axis < 2; axis++ {
		waves[axis] = math.Round(waves[axis]*f.Extent[axis]) / f.Extent[axis]
	}
	steady := float64(0.8 * (1 - d.Sinuosity) * (1 - d.Sinuosity))
	return Step{Apply: func(ctx context.Context, p *Patch) error {
		// Waves too short for the grid fade to their mean.
		visible := exact.Smoothstep(3, 8, d.Spacing/p.Cell()[0])
		const meanHeight = 0.3
		if visible == 0 {
			for i := range p.Height.Data {
				p.Height.Data[i] += float32(d.Height * meanHeight)
			}
			return nil
		}
		re, im, err := phasor.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		sway, swell, err := detail.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		r := p.Height.Rect
		columns := p.columns(r)
		work.Rows(r.Min.Y, r.Max.Y, func(y int) {
			first, south := p.Height.Index(r.Min.X, y), p.Origin[1]+p.place(1, y)
			for x, column := range columns {
				i, east := first+x, p.Origin[0]+column
				a, b := float64(re.Data[i])+steady, float64(im.Data[i])
				size := exact.Hypot(a, b)
				phase := float64(east*waves[0]) + float64(south*waves[1]) +
					exact.Atan(b/(size+a+1e-12))/180 + float64(0.55*d.Sinuosity*float64(sway.Data[i]))
				amplitude := float64(visible * size / (size + 0.13) * (0.85 + float64(0.4*float64(swell.Data[i]))))
				height := exact.Lerp(meanHeight, duneProfile(phase-math.Floor(phase)), min(amplitude, 1))
				p.Height.Data[i] += float32(d.Height * height)
			}
		})
		return nil
	}}, err
}

// duneProfile is the height, from 0 to 1, at a share of the way downwind.
func duneProfile(t float64) float64 {
	const brink = 0.72
	if t < brink {
		t /= brink
		return float64(t * t * (2.3 - float64(1.3*t)))
	}
	t = (1 - t) / (1 - brink)
	return 1.25 * t * t / (t + 0.25)
}
