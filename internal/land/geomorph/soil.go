package geomorph

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// bareness is greatest on hard rock and on the heights, which frost bares, while
// soil and roots hold the lowlands together.
func (c *carver) bareness() *grid {
	const ofHardness, ofFrost = 0.5, 0.7
	bare := c.grid(c.domain())
	each(bare, func(i int) {
		frost := exact.Smoothstep(0.1, 0.9, (c.height.Data[i]-c.lowest)/c.relief)
		bare.Data[i] = float32(ofHardness*c.hardness.Data[i]) + float32(ofFrost*(frost-0.5))
	})
	return bare
}

// smoothedSoil is 1 for deep soil on fine cells. Its valleys are blurred, so streams cut a broader V.
func (l level) smoothedSoil() float32 {
	const coarse, fine = 6, 16 // cells to a valley
	return float32(l.Rounding) * exact.Smoothstep(coarse, fine, l.spacing()/l.cell)
}

// creep rounds the ridges as soil moves off them, and fills the hollows above the
// streams. Streams carry off what reaches them, so their valleys stay sharp.
func (c *carver) creep(bareness *grid) {
	const (
		// The width of the rounding, as a share of the spacing.
		sharpest, roundest = 0.08, 0.4
		mostPasses         = 400
		stable             = 0.75 // the share of its [crest] that a sample loses in a pass; more would be unstable
		// Rock creeps, and hollows fill, this share as fast as soil leaves a ridge.
		rockCreep, bedding = 0.25, 0.12
		// The catchments of a hollow and of a stream, in log2 of squares of the spacing.
		hollowSize, streamSize = -4, -0.5
	)
	z, sea, spacing := c.height, c.sea, c.spacing()/c.cell
	width := float32(spacing * c.maturity() * exact.Lerp(sharpest, roundest, float32(c.Rounding)))
	exactPasses := float32(2 * width * width) // each spreads by a variance of half a cell
	passes := min(int(math.Ceil(float64(exactPasses))), mostPasses)
	rate, mobile, gathers := min(exactPasses/float32(passes), 1), c.slopes(z), c.grid(z.Rect)
	each(z, func(i int) {
		soil := exact.Smoothstep(-soilCover, soilCover, c.coverOf(mobile.Data[i], bareness.Data[i]))
		mobile.Data[i] = stable * rate * exact.Lerp(rockCreep, 1, soil)
		gathers.Data[i] = exact.Smoothstep(streamSize, hollowSize, log2(c.area[i]/(spacing*spacing)))
	})
	// A stream clears the ground beside it too, or it would run in a slot.
	gathers = c.blurred(gathers, 1.5)
	each(z, func(i int) { gathers.Data[i] = bedding * exact.Smoothstep(0.75, 1, gathers.Data[i]) })
	for range passes {
		c.eachWithNeighbours(z, func(i int, was []float32, at, width int) {
			if above := crest(was, at, width); above < 0 && was[at] >= sea {
				z.Data[i] -= float32(mobile.Data[i] * gathers.Data[i] * above)
			} else if was[at] >= sea {
				z.Data[i] -= float32(mobile.Data[i] * min(above, was[at]-sea))
			}
		})
	}
}
