package geomorph_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// vValley runs south down the middle of 6400 m. Its sides rise at 27°, and its floor ends at the given height.
func vValley(mouth, fall float64) testbed.Relief {
	return func(east, south float64) float64 { return mouth + fall*(6400-south) + 0.5*math.Abs(east-3200) }
}

// widthAt returns the mean width of the ground that lies within a height of the lowest in its row.
func widthAt(g *heightmap.Grid, height float32) (width float64) {
	for y := range g.Rect.Dy() {
		floor := slices.Min(g.Row(y))
		width += testbed.ShareOf(g.Row(y), func(z float32) bool { return z < floor+height })
	}
	return width * g.Cell * float64(g.Rect.Dx()) / float64(g.Rect.Dy())
}

// At a quarter of its depth, a V has a quarter of its width, and a parabola half.
//
// Keys: Step.glacier Glacier.strength
func TestAGlacierTurnsAVIntoAU(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, vValley(1000, 0.05))
	reach := func(strength float64) *heightmap.Grid {
		g := testbed.Stepped(t, ground, fmt.Sprintf("glacier: {strength: %g, snowline: 1000, tarns: 0}", strength))
		return testbed.PartOf(g, 0, 0.4, 1, 0.9)
	}
	v, shallow, u := reach(0), reach(0.3), reach(0.7)
	testbed.WantNear(t, "the V's width low down, as a share of that higher up", widthAt(v, 60)/widthAt(v, 240), 0.25, 0.05)
	testbed.WantBetween(t, "the U's width low down, as a share of that higher up", widthAt(u, 60)/widthAt(u, 240), 0.33, 0.9)
	testbed.WantGrowing(t, "the width of the floor", 1.5, widthAt(v, 60), widthAt(u, 60))
	cut := func(g *heightmap.Grid) float64 {
		return testbed.MeanOf(testbed.PartOf(testbed.Minus(v, g), 0.48, 0, 0.52, 1).Data)
	}
	testbed.WantGrowing(t, "how deeply the floor is cut", 1.5, 5, cut(shallow), cut(u))
}

// Rivers leave a ridge with plane sides. Ice leaves it steep at the crest and gentle below.
//
// Keys: Step.glacier
func TestAGlacierSharpensARidgeIntoAnArete(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, func(east, _ float64) float64 { return 2600 - 0.45*math.Abs(east-3200) })
	slope := testbed.Stepped(t, ground, "glacier: {snowline: 1000, tarns: 0}").Slope()
	side := func(from, to float64) float64 {
		return testbed.MeanOf(testbed.PartOf(slope, 0.5+from/6400, 0, 0.5+to/6400, 1).Data)
	}
	testbed.WantGrowing(t, "the slope far from the crest and just below it", 1.25, side(700, 1500), side(50, 200))
}

// Keys: Step.glacier
func TestAGlacierLetsTheSeaIntoAValley(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, vValley(-30, 0.04))
	// inlet returns how far up the valley the sea reaches without a break.
	inlet := func(g *heightmap.Grid) (metres float64) {
		for y := g.Rect.Dy() - 1; y >= 0 && slices.Min(g.Row(y)) < 0; y-- {
			metres += g.Cell
		}
		return metres
	}
	testbed.WantNear(t, "the inlet before the ice", inlet(testbed.Heights(t, ground)), 750, 60)
	g := testbed.Stepped(t, ground, "glacier: {strength: 0.9, snowline: 0}")
	testbed.WantBetween(t, "the fjord", inlet(g), 2000, 6500)
	testbed.WantBetween(t, "the lowest of the heights beside it", slices.Min(testbed.PartOf(g, 0, 0, 0.2, 1).Data), 300, 2000)
}

// The floor falls from 1960 m to 1000 m, and ice melts on its way down from the snowline.
//
// Keys: Glacier.snowline
func TestALowerSnowlineMakesALongerGlacier(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, func(east, south float64) float64 {
		return 1000 + 0.15*(6400-south) + 0.3*min(math.Abs(east-3200), 1000)
	})
	before := testbed.Heights(t, ground)
	var lengths []float64
	for _, snowline := range []float64{3000, 1900, 1200} {
		cut := testbed.Minus(before, testbed.Stepped(t, ground, fmt.Sprintf("glacier: {snowline: %g}", snowline)))
		floor := testbed.PartOf(cut, 0.5, 0, 0.5, 1)
		lengths = append(lengths, 6400*testbed.ShareOf(floor.Data, func(v float32) bool { return v > 20 }))
	}
	testbed.WantNear(t, "the trough without snow", lengths[0], 0, 0)
	testbed.WantGrowing(t, "the length of the trough", 1.15, lengths...)
}

// Keys: Glacier.tarns
func TestTarnsLeaveLakesBehindTheIce(t *testing.T) {
	testbed.ErodesInParallel(t)
	var wet []float64
	for _, tarns := range []float64{0, 1} {
		step := fmt.Sprintf("steps=[{erode: {%s}}, {glacier: {tarns: %g, snowline: 1000}}]", noWater, tarns)
		p := testbed.PieceOf(t, uplands, "elevation=[1000, 1800]", step)
		wet = append(wet, testbed.ShareOf(testbed.ValuesOf(t, p, pipeline.Water).Data, testbed.Positive))
	}
	testbed.WantNear(t, "the share of water without tarns", wet[0], 0, 0)
	testbed.WantBetween(t, "the share of water with them", wet[1], 0.002, 0.3)
}
