package geomorph

import (
	"context"

	"github.com/terrain/terrain/internal/exact"
	"github.com/terrain/terrain/noise"
)

// slumpRun is how many cells a slump slides.
const slumpRun = 6

// hasSlumps is true of the one level whose cells suit them: a few metres.
func (l level) hasSlumps() bool { return l.cell >= 1.6 && l.cell < 3.2 }

// slump lets patches of steep soil slide a little way. Each leaves a curved scarp
// above it, and a lobe below.
func (l level) slump(ctx context.Context, g *ground) error {
	const (
		thickness = 0.6  // cells
		rarity    = 0.45 // the noise above which the soil has slid, on the steepest slopes
	)
	slid, err := l.grain(ctx, slumpStream, noise.Options{Scale: 44, Octaves: 4, Persistence: 0.45}, g.height.Rect)
	if err != nil {
		return err
	}
	z, out, width := g.height.Data, l.cropGrid(g.height, slid.Rect), slid.Rect.Dx()
	depth, first, end := thickness*l.cell*l.maturity(), (slumpRun+2)*(width+1), len(z)-(slumpRun+2)*(width+1)
	eachInner(slid, func(from, to int) {
		for i := max(from, first); i < min(to, end); i++ {
			if slid.Data[i] < rarity/4 || g.cover.Data[i] < 0 || g.cover.Data[i] > soilCover+0.05 {
				continue
			}
			uphill := point{z[i+2] - z[i-2], z[i+2*width] - z[i-2*width]}
			rise := uphill.length()
			least := exact.Lerp(1, rarity, exact.Smoothstep(0.15, 0.5, rise/(4*l.cell)))
			came := bilinearAt(slid.Data, i, width, uphill.times(slumpRun/max(rise, 1e-20)))
			left, arrived := exact.Smoothstep(least, least+0.16, slid.Data[i]), exact.Smoothstep(least-0.08, least+0.24, came)
			out.Data[i] += float32(depth * (arrived - left))
		}
	})
	g.height = out
	return nil
}
