package landform

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/internal/work"
	"github.com/terrain/terrain/noise"
)

// Island returns a step that lifts the middle of s out of the sea, and sinks all
// beyond the radii, west to east and north to south, to its lowest height.
func Island(f Frame, s Stage, radii [2]float64, roughness float64, sea float32, seed uint64) (Step, error) {
	outline, err := Shape{
		Kind: "radial", Center: [2]float64{f.Extent[0] / 2, f.Extent[1] / 2}, Radius: radii,
		Noise: noise.Options{Octaves: 1, Scale: radii[0]},
	}.Stage(f)
	if err != nil {
		return Step{}, err
	}
	coast, err := Noise(f, noise.Options{Seed: seed, Scale: min(radii[0], radii[1]) * 0.65, Octaves: 7, Persistence: 0.5}, 1)
	relief := max(s.Hi-s.Lo, 1e-20)
	shore := exact.Clamp(sea, s.Lo+float32(0.02*relief), s.Lo+float32(0.9*relief))
	return Step{Lo: s.Lo, Hi: s.Hi, Apply: func(ctx context.Context, p *Patch) error {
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
				t = float32(t*(1+float32(float32(roughness)*3.4*bay[i]*(1-t)))) + float32(float32(roughness)*0.9*bay[i]*exact.Smoothstep(0, 0.25, t))
				dome := exact.Smoothstep(0, 1, float32(0.12+float32(0.88*t)))
				dome = float32(dome * exact.Smoothstep(0, 0.15, t))
				// rise is -1 at the outline, 0 on the shore and at most 1.
				const depth = 0.14
				rise := float32(dome*(0.4+float32(0.6+depth)*(row[i]-s.Lo)/relief)) - depth
				if row[i] = shore + float32(rise*(s.Hi-shore)); rise < 0 {
					// A shelf, then a drop to the deep.
					out := -rise / depth
					row[i] = exact.Lerp(shore, s.Lo, exact.Lerp(out, exact.Smoothstep(0, 1, out), 0.7))
				}
			}
		})
		return nil
	}}, err
}
