package landform

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/presets"
)

func init() { registerStep(island) }

// island lifts the middle of s out of the sea, and sinks all beyond its radius to
// the lowest height.
func island(at Setting, keys *presets.Island, s Stage) (Step, error) {
	if float64(s.Lo) >= at.SeaLevel {
		at.Notef("the island has no sea, because elevation does not reach below sea_level")
	}
	f, sea, roughness := at.Frame, float32(at.SeaLevel), float32(keys.Roughness)
	middle := [2]float64{f.Extent[0] / 2, f.Extent[1] / 2}
	radii := middle
	if keys.Radius != nil {
		radii = [2]float64{*keys.Radius, *keys.Radius}
	}
	outline, err := shape{kind: "radial", center: middle, radius: radii}.stage(f)
	if err != nil {
		return Step{}, err
	}
	coast, err := newNoise(f, noise.Options{
		Seed: at.Seed, Scale: min(radii[0], radii[1]) * 0.65, Octaves: 7, Persistence: 0.5,
	})
	relief := max(s.Hi-s.Lo, 1e-20)
	shore := exact.Clamp(sea, s.Lo+float32(0.02*relief), s.Lo+float32(0.9*relief))
	return Step{Apply: func(ctx context.Context, p *Patch) error {
		inland, err := outline.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		bays, err := coast.sampleAt(ctx, p)
		if err != nil {
			return err
		}
		work.Rows(inland.Rect.Min.Y, inland.Rect.Max.Y, func(y int) {
			row, bay := p.Height.Row(y), bays.Row(y)
			for i, t := range inland.Row(y) {
				// Noise moves the coast in and out, but never as far as the outline.
				t = float32(t*(1+float32(roughness*3.4*bay[i]*(1-t)))) +
					float32(roughness*0.9*bay[i]*exact.Smoothstep(0, 0.25, t))
				dome := exact.Smoothstep(0, 1, float32(0.12+float32(0.88*t)))
				dome = float32(dome * exact.Smoothstep(0, 0.15, t))
				// rise is -1 at the outline, 0 on the shore and at most 1.
				const depth = 0.14
				rise := float32(dome*(0.4+float32(0.6+depth)*(row[i]-s.Lo)/relief)) - depth
				row[i] = shore + float32(rise*(s.Hi-shore))
				if rise < 0 {
					// A shelf, then a drop to the deep.
					out := -rise / depth
					row[i] = exact.Lerp(shore, s.Lo, exact.Lerp(out, exact.Smoothstep(0, 1, out), 0.7))
				}
			}
		})
		return nil
	}}, err
}
