package features_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
)

// Keys: Feature.stamp Stamp.name Stamp.file Stamp.encoding Stamp.samples Stamp.center Stamp.width Stamp.height
// Keys: Stamp.rotation Stamp.softness Stamp.replace
func TestAStampIsPlacedTurnedSizedAndBlendedIn(t *testing.T) {
	t.Parallel()
	// The wedge is 40 m by 20 m, and rises 8 m toward the east.
	wedge := fixture.Grid(41, 21, 1, func(east, _ float64) float64 { return 500 + east/5 })
	file := testbed.Importable(t, wedge)
	stamped := func(input, keys string) *heightmap.Grid {
		return testbed.Minus(testbed.Heights(t, input, fmt.Sprintf("features=[{stamp: {file: %q, center: [100, 100], %s}}]", file, keys)), testbed.Heights(t, input))
	}
	own := stamped(testbed.Hillside, "name: wedge, softness: 0")
	testbed.WantNear(t, "near the east end, at its own size", own.At(115, 109), 7, 0.001)
	testbed.WantNear(t, "beyond its side", own.At(115, 111), 0, 0)
	testbed.WantNear(t, "twice as wide, and so twice as high", stamped(testbed.Hillside, "width: 80, softness: 0").At(130, 119), 14, 0.001)
	testbed.WantNear(t, "dug in", stamped(testbed.Hillside, "height: -16, softness: 0").At(115, 100), -14, 0.001)
	testbed.WantNear(t, "turned to rise southward", stamped(testbed.Hillside, "rotation: 90, softness: 0").At(100, 115), 7, 0.001)
	testbed.WantNear(t, "half faded in", stamped(testbed.Hillside, "softness: 0.5").At(115, 100), 3.5, 0.001)
	// The ground is at 120 m under its middle, and 3 m higher here.
	testbed.WantNear(t, "in place of the ground", stamped(testbed.Hillside, "replace: true, softness: 0").At(115, 100), 7-3, 0.01)

	file = testbed.WriteHeights(t, filepath.Join(t.TempDir(), "wedge.r32"), wedge)
	fixture.OK(t, os.Rename(file, file+".bin"))
	file += ".bin"
	raw := stamped(testbed.Hillside, "encoding: r32, samples: [41, 21], width: 40, height: 8, softness: 0")
	testbed.WantNear(t, "the same heights without a header", testbed.Difference(raw, own), 0, 0)
}

func TestAStampSparesEarlierFeaturesAndKeepsItsOwnHollows(t *testing.T) {
	t.Parallel()
	crater := testbed.Importable(t, fixture.Grid(81, 81, 1, func(east, south float64) float64 {
		return max(12-math.Abs(math.Hypot(east-40, south-40)-20), 0)
	}))
	l := levelOf(t, testbed.Meadow, fmt.Sprintf("{pad: {center: [130, 100], radius: 8}}, {stamp: {file: %q, center: [100, 100]}}", crater))
	l.CheckLevel(t)
	testbed.WantNear(t, "the rim, away from the pad", l.height(80, 100), 132, 0.01)
	whole := levelOf(t, testbed.Meadow, fmt.Sprintf("{stamp: {file: %q, center: [100, 100]}}", crater))
	testbed.WantNear(t, "the crater's floor", whole.height(100, 100), 120, 0.01)
	if l.notes+whole.notes != "" {
		t.Errorf("got the notes %q", l.notes+whole.notes)
	}
}
