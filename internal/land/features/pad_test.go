package features_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
)

// Keys: Feature.pad Pad.name Pad.center Pad.radius Pad.area Pad.height Pad.bank
func TestAPadIsLevelWithBanksAtItsAngle(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Meadow, "{pad: {name: green, center: [100, 100], radius: 20, height: 130, bank: 45}}")
	if len(l.Pads) != 1 || l.Pads[0].Name != "green" || l.Pads[0].Height != 130 {
		t.Fatalf("got the pads %v", l.Pads)
	}
	testbed.WantNear(t, "the area", plane.Area(l.Pads[0].Outline), math.Pi*20*20, 2)
	testbed.WantNear(t, "the edge", l.height(120, 100), 130, 0)
	testbed.WantNear(t, "the bank's fall in 3 m", l.height(124, 100)-l.height(127, 100), 3, 0.05)
	testbed.WantNear(t, "the ground beyond", l.height(136, 100), 120, 0)

	gentle := levelOf(t, testbed.Meadow, "{pad: {center: [100, 100], radius: 20, height: 110, bank: 20}}")
	testbed.WantNear(t, "a cut's rise in 10 m", gentle.height(137, 100)-gentle.height(127, 100), 10*math.Tan(testbed.ToRadians(20)), 0.15)

	balanced := levelOf(t, testbed.Hillside, "{pad: {area: [[40, 80], [100, 80], [100, 120], [40, 120]]}}")
	testbed.WantNear(t, "the height where cut and fill balance", balanced.Pads[0].Height, 114, 0.1)
	moved := testbed.Minus(balanced.Ground, testbed.Heights(t, testbed.Hillside))
	testbed.WantNear(t, "the earth left over", testbed.MeanOf(moved.Data)/testbed.RootMeanSquare(moved.Data), 0, 0.01)
	testbed.WantNear(t, "a corner", balanced.height(40, 120), balanced.Pads[0].Height, 0.001)

	quay := levelOf(t, testbed.Hillside, "{pad: {center: [50, 100], radius: 20}}", "sea_level=112")
	testbed.WantNear(t, "a pad on the shore", quay.Pads[0].Height, 113, 0)
}

// mountainside is 400 m square, and rises eastward from 100 m at 31°.
const mountainside = "size: 201\nextent: 400\nelevation: [100, 340]\nnormalize: false\nlayers: [{shape: linear, toward: 90}]\n"

// moved returns how far a level's features have moved the ground of its preset.
func (l level) moved(t *testing.T, input string) *heightmap.Grid {
	t.Helper()
	return testbed.Minus(l.Ground, testbed.Heights(t, input))
}

func TestAPadsBanksSteepenToFitTheHill(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ radius, bank, reach float64 }{{8, 28, 30}, {20, 28, 40}, {20, 15, 80}} {
		l := levelOf(t, mountainside, fmt.Sprintf("{pad: {center: [200, 200], radius: %g, bank: %g}}", c.radius, c.bank))
		moved, reach := l.moved(t, mountainside), 0.0
		for s := range testbed.SamplesOf(moved.Rect) {
			if moved.At(s.X, s.Y) != 0 {
				reach = max(reach, l.PlaceOf(s).Distance(plane.Point{200, 200})-c.radius)
			}
		}
		what := fmt.Sprintf("radius %g, bank %g: ", c.radius, c.bank)
		testbed.WantBetween(t, what+"the reach", reach, 0.6*c.reach, c.reach+0.1)
		// The banks move the ground hardly more than the edge of the pad does.
		lo, hi := moved.Range()
		testbed.WantBetween(t, what+"the deepest cut or fill", max(hi, -lo), 0.6*c.radius, 0.6*c.radius+3)
	}
}

func TestAPadsBanksAreRoundLobes(t *testing.T) {
	t.Parallel()
	// On a slope, a bank is widest straight uphill and downhill, and narrows steadily toward the sides.
	moved := levelOf(t, mountainside, "{pad: {center: [200, 200], radius: 25}}").moved(t, mountainside)
	last := math.Inf(1)
	for degrees := 0.0; degrees <= 90; degrees += 15 {
		sin, cos := math.Sincos(testbed.ToRadians(degrees))
		width := 0.0
		for math.Abs(audit.Bilinear(moved, plane.Point{200 + (28+width)*cos, 200 + (28+width)*sin})) > 0.3 {
			width++
		}
		testbed.WantBetween(t, fmt.Sprint("the bank's width at ", degrees, "° from uphill"), width, 0, last-1)
		last = width
	}
}

func TestAPadBalancesCutAndFillWithItsBanks(t *testing.T) {
	t.Parallel()
	// The ground is flat under the west half, and rises beyond, so the cut's bank is the larger.
	foot := testbed.Sculpt(t, func(east, _ float64) float64 { return 100 + max(east-500, 0)/2 })
	moved := levelOf(t, foot, "{pad: {center: [500, 500], radius: 40}}", "size=401").Ground
	var cut, fill float32
	for _, change := range testbed.Minus(moved, testbed.Heights(t, foot, "size=401")).Data {
		cut, fill = cut-min(change, 0), fill+max(change, 0)
	}
	testbed.WantNear(t, "fill over cut", fill/cut, 1, 0.1)
}

func TestPadsThatOverlapShareOneHeight(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Hillside, "{pad: {center: [80, 100], radius: 20}}, {pad: {center: [110, 100], radius: 20}}")
	l.CheckLevel(t)
	if l.notes != "" {
		t.Errorf("got the notes %q", l.notes)
	}
}
