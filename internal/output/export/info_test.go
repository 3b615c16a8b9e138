package export_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func infoOf(t *testing.T, g *heightmap.Grid, overrides ...string) pipeline.Info {
	t.Helper()
	return fixture.Must(testbed.Open(t, testbed.Importable(t, g), overrides...).Info(t.Context()))
}

// The ground is the parabola x²/1000 − 40, whose gradient is x/500. The sea covers its first fifth, so the middle of
// the land is at 600 m, and its steepest twentieth begins at 960 m.
func TestMeaningOfInfo(t *testing.T) {
	t.Parallel()
	info := infoOf(t, fixture.Grid(501, 11, 2, func(east, _ float64) float64 { return east*east/1000 - 40 }))
	if info.Size != [2]int{501, 11} || info.Extent != [2]float64{1000, 20} || info.Cell != 2 {
		t.Errorf("%v samples over %v m, %g m apart", info.Size, info.Extent, info.Cell)
	}
	slopeAt := func(east float64) float64 { return math.Atan(east/500) * 180 / math.Pi }
	testbed.WantNear(t, "the lowest point", info.HeightRange[0], -40, 0)
	testbed.WantNear(t, "the highest point", info.HeightRange[1], 960, 0)
	testbed.WantNear(t, "the mean height", info.MeanHeight, 1000.0/3-40, 0.5)
	testbed.WantNear(t, "the median slope", info.MedianSlope, slopeAt(600), 0.15)
	testbed.WantNear(t, "the steep slope", info.SteepSlope, slopeAt(960), 0.15)
	testbed.WantNear(t, "the greatest slope", info.MaxSlope, slopeAt(1000), 0.15)
	testbed.WantNear(t, "the sea", info.Sea, 0.2, 0.002)
	testbed.WantNear(t, "fresh water", info.FreshWater, 0, 0)
}

func TestMeaningOfFreshWater(t *testing.T) {
	t.Parallel()
	land := testbed.Open(t, testbed.WornHills, "sea_level=450", "steps=[{erode: {lakes: 1, rivers: 1}}]")
	p := fixture.Must(land.Piece(t.Context(), land.Bounds()))
	ashore := testbed.ValuesWhere(testbed.ValuesOf(t, p, pipeline.Water), p.Heights(), 450, 1e9)
	want := testbed.ShareOf(ashore, func(depth float32) bool { return depth > 0 }) * float64(len(ashore)) / (65 * 65)
	testbed.WantBetween(t, "the share that is wet on the water map", want, 0.001, 0.5)
	testbed.WantNear(t, "fresh water", fixture.Must(land.Info(t.Context())).FreshWater, want, 1e-9)
}

// The ground rises 1 m with each of 50 columns, and has a pit of 10 by 10 samples whose floor is at 12 m.
func TestMeaningOfUndrained(t *testing.T) {
	t.Parallel()
	pitted := fixture.Grid(50, 20, 1, func(x, y float64) float64 {
		if x >= 30 && x < 40 && y >= 5 && y < 15 {
			return 12
		}
		return x
	})
	testbed.WantNear(t, "a pit in 1000 samples", infoOf(t, pitted).Undrained, 0.1, 1e-9)
	testbed.WantNear(t, "a pit in the 800 above the sea", infoOf(t, pitted, "sea_level=9.5").Undrained, 0.125, 1e-9)
	testbed.WantNear(t, "a plane", infoOf(t, fixture.Grid(50, 20, 1, testbed.Incline(30, 10))).Undrained, 0, 0)
}

// Water runs straight down each column, so the area that it has drained grows as the distance south, s. Ground that
// falls as s^(1−θ) has a slope of s^−θ.
func TestMeaningOfConcavity(t *testing.T) {
	t.Parallel()
	for _, theta := range []float64{-0.3, 0, 0.45} {
		g := fixture.Grid(21, 258, 1, func(_, south float64) float64 { return 2000 - math.Pow(south, 1-theta) })
		testbed.WantNear(t, fmt.Sprint("θ of ", theta), infoOf(t, g).Concavity, theta, 0.03)
	}
}

// A valley falls to the south, and its floor lies in the given column of each row.
func TestMeaningOfStraight(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		floor  func(row float64) float64
		lo, hi float64
	}{
		"down a column":      {func(float64) float64 { return 60 }, 1, 1},
		"down a diagonal":    {func(row float64) float64 { return row }, 1, 1},
		"between the two":    {func(row float64) float64 { return 30 + row/2 }, 0, 0},
		"winding":            {func(row float64) float64 { return 60 + 8*math.Sin(row/10) }, 0, 0.1},
		"straight, then not": {func(row float64) float64 { return 40 + max(row-80, 0)/2 }, 0.4, 0.7},
	} {
		g := fixture.Grid(129, 129, 1, func(x, y float64) float64 { return 500 + math.Abs(x-c.floor(y)) - y })
		testbed.WantBetween(t, name, infoOf(t, g).Straight, c.lo, c.hi)
	}
}
