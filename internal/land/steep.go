package land

import (
	"context"
	"image"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/plan/table"
)

// Median slopes, in degrees.
const (
	// mountainSlope is usual in high mountains, and steepestRanges about the most
	// that they have: beyond it, landslides take the excess.
	mountainSlope, steepestRanges = 30, 40
	// impossibleSlope leaves a margin, so that a bold design gets no note.
	impossibleSlope = 45
)

// erodedRelief is the share of the extent at which eroded mountains look right.
const erodedRelief = 1.0 / 8

// slopeCells is the side of the survey of slopes. No survey of eroded ground is
// coarser, so this one solves nothing anew.
const slopeCells = 128

// noteSteep adds a note if most of the land is steeper than real land can be.
func (b builder) noteSteep(ctx context.Context, s stage) error {
	if b.Note == nil || b.Picture || b.IsAsMeasured() {
		return nil
	}
	slopes, err := b.landSlopes(ctx, s)
	// Most land passes, and counting is far quicker than sorting.
	gentle := 0
	for _, slope := range slopes {
		if slope <= impossibleSlope {
			gentle++
		}
	}
	if len(slopes) == 0 || gentle > len(slopes)/2 {
		return err
	}
	slices.Sort(slopes)
	median := float64(slopes[len(slopes)/2])
	lo, hi, gentler := float64(s.Lo), float64(s.Hi), exact.Tan(mountainSlope)/exact.Tan(median)
	// The coast stays where it is, or else the lowest point.
	pivot := max(lo, b.Preset.SeaLevel)
	if b.AnyStep(table.Global) { // erosion carves other slopes into another relief
		gentler = min(gentler, erodedRelief*max(b.frame.Extent[0], b.frame.Extent[1])/(hi-pivot))
	}
	const digits = 3
	lower := func(z float64) float32 { return float32(pivot + plan.Significant((z-pivot)*gentler, digits)) }
	b.NoteAtf("elevation", "half of the land is steeper than %.0f°, and real mountains seldom pass %d°; "+
		"elevation=[%g, %g] suits this extent, and --resize in place of --extent scales a whole design",
		median, steepestRanges, lower(lo), lower(hi))
	return nil
}

// landSlopes returns the slopes of the land above the sea, or none if there is hardly any land.
func (b builder) landSlopes(ctx context.Context, s stage) ([]float32, error) {
	frame := b.slopeFrame()
	middle := frame.Cells.Div(2)
	window := image.Rectangle{middle, middle.Add(image.Pt(1, 1))}.Inset(-slopeCells / 2)
	patch := frame.NewPatch(window.Intersect(frame.Bounds()), 0)
	if err := s.Fill(ctx, patch); err != nil {
		return nil, err
	}
	land := make([]float32, 0, len(patch.Height.Data))
	for i, slope := range patch.Height.Slope().Data {
		if float64(patch.Height.Data[i]) >= b.Preset.SeaLevel {
			land = append(land, slope)
		}
	}
	const leastLand = 0.02 // a few rocks in the sea may be as steep as they like
	if float64(len(land)) < leastLand*float64(len(patch.Height.Data)) {
		return nil, nil
	}
	return land, nil
}

// slopeFrame spans the terrain in slopeCells, unless that would hide all its noise.
// The survey then takes the middle of a finer frame, where that costs no more.
func (b builder) slopeFrame() landform.Frame {
	const cellsToASlope = 16 // cells per wavelength of noise; fewer would understate the slope
	longest, hasNoise := b.LongestWavelength()
	if !hasNoise || b.AnyStep(table.Global) {
		return b.frame.WithSide(slopeCells)
	}
	cells := min(cellsToASlope*max(b.frame.Extent[0], b.frame.Extent[1])/longest, float64(b.frame.Side()))
	return b.frame.WithSide(max(int(cells), slopeCells))
}
