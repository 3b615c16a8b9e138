package landform_test

import (
	"fmt"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
)

// Keys: Layer.path Layer.area
func TestDrawnLayersFallFromOneToNothingAtTheirRadius(t *testing.T) {
	t.Parallel()
	// A smooth step has these values at its quarters.
	testbed.WantProfile(t, "a path", testbed.Heights(t, testbed.SquareKilometre+"layers: [{path: [[500, 0], [500, 1000]], radius: 400}]"),
		0, 0, 15.625, 50, 84.375, 100, 84.375, 50, 15.625, 0, 0)
	testbed.WantProfile(t, "an area", testbed.Heights(t, testbed.SquareKilometre+"layers: [{area: [[0, 0], [300, 0], [300, 1000], [0, 1000]], radius: 400}]"),
		100, 100, 100, 100, 84.375, 50, 15.625, 0, 0, 0, 0)

	bend := testbed.Heights(t, testbed.SquareKilometre+"layers: [{path: [[100, 900], [500, 100], [900, 900]], radius: 50}]")
	testbed.WantNear(t, "a path at its middle point", bend.At(50, 10), 100, 0.01)
	testbed.WantBetween(t, "a path on the straight line between its points", bend.At(30, 50), 0, 80)

	masked := testbed.Heights(t, testbed.EastwardRamp, "steps=[clamp: {max: 10, mask: {area: [[450, 0], [750, 0], [750, 1000], [450, 1000]], radius: 1}}]")
	testbed.WantProfile(t, "a clamp within an area", masked, 0, 10, 20, 30, 40, 10, 10, 10, 80, 90, 100)

	wrapped := testbed.Heights(t, testbed.SquareKilometre+"tileable: true\nlayers: [{path: [[0, 200], [0, 800]], radius: 400}]")
	testbed.WantProfile(t, "a path on the edge of a tileable terrain", wrapped, 100, 84.375, 50, 15.625, 0, 0, 0, 15.625, 50, 84.375, 100)
}

func TestWarpMovesAFileAsItDoesAShape(t *testing.T) {
	t.Parallel()
	const warp = "warp: {strength: 150, scale: 400}"
	ramp := testbed.Sculpt(t, func(east, _ float64) float64 { return east / 10 })
	shape := testbed.Heights(t, testbed.SquareKilometre+"layers: [{shape: linear, toward: 90, "+warp+"}]")
	file := testbed.Heights(t, testbed.SquareKilometre+fmt.Sprintf("layers: [{file: %q, %s}]", ramp, warp))
	testbed.WantBetween(t, "how far the warp moves the ramp", testbed.Difference(shape, testbed.Heights(t, testbed.EastwardRamp)), 1, 15)
	testbed.WantBetween(t, "the file against the shape", testbed.Difference(shape, file), 0, 0.02)
}
