package geomorph_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// starIsland has eight headlands, one at each point of the compass, and a bay between each two. It rises at 11°.
func starIsland(east, south float64) float64 {
	x, y := east-3200, south-3200
	return max(0.2*(2200+350*math.Cos(8*math.Atan2(y, x))-math.Hypot(x, y)), -12)
}

// shoreAt returns the samples within 300 m of the star island's old shore, at some compass directions.
func shoreAt(g *heightmap.Grid, bearings ...float64) (values []float32) {
	for _, bearing := range bearings {
		sin, cos := math.Sincos(testbed.ToRadians(bearing))
		radius := 2200 + 350*math.Cos(8*testbed.ToRadians(bearing))
		x, y := (3200+radius*sin)/6400, (3200-radius*cos)/6400
		const near = 300.0 / 6400
		values = append(values, testbed.PartOf(g, x-near, y-near, x+near, y+near).Data...)
	}
	return values
}

var (
	westernHeadlands = []float64{225, 270, 315}
	easternHeadlands = []float64{45, 90, 135}
	starBays         = []float64{22.5, 67.5, 112.5, 157.5, 202.5, 247.5, 292.5, 337.5}
)

// Keys: Step.coast Coast.cliffs Coast.wind
func TestHeadlandsThatFaceTheWindGetCliffs(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, starIsland)
	before := testbed.Heights(t, ground, "size=257")
	shored := func(keys string) *heightmap.Grid {
		return testbed.Stepped(t, ground, "coast: {beaches: 0, "+keys+"}", "size=257")
	}
	lost := func(g *heightmap.Grid, bearings []float64) float64 {
		return testbed.MeanOf(shoreAt(testbed.Minus(before, g), bearings...))
	}
	west, east := shored("cliffs: 1, wind: 270"), shored("cliffs: 1, wind: 90")
	// Each side is once in the lee and once in the wind, so the hardness of its rock cancels.
	testbed.WantGrowing(t, "the loss in the lee and in the wind", 1.15,
		lost(east, westernHeadlands)+lost(west, easternHeadlands),
		lost(west, westernHeadlands)+lost(east, easternHeadlands))
	testbed.WantGrowing(t, "the loss in bays and on headlands", 2, lost(west, starBays), lost(west, westernHeadlands))
	steepest := func(g *heightmap.Grid) float64 {
		return testbed.QuantileOf(shoreAt(g.Slope(), westernHeadlands...), 0.98)
	}
	testbed.WantGrowing(t, "the slope of the headlands, before and after", 1.5, steepest(before), steepest(west))

	none := lost(shored("cliffs: 0"), westernHeadlands)
	testbed.WantNear(t, "the loss without cliffs", none, 0, 0.05)
	testbed.WantGrowing(t, "the loss as cliffs rises", 1.5,
		none, lost(shored("cliffs: 0.5"), westernHeadlands), lost(west, westernHeadlands))
	testbed.WantNear(t, "the change inland", testbed.RootMeanSquare(testbed.PartOf(testbed.Minus(west, before), 0.35, 0.35, 0.65, 0.65).Data), 0, 0.5)
}

// Keys: Coast.beaches
func TestBaysGetBeaches(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.SculptWide(t, 6400, starIsland)
	for name, earlier := range map[string]string{
		"after erode": "{erode: {strength: 0.3, " + plainRock + "}}, ",
		"alone":       "",
	} {
		t.Run(name, func(t *testing.T) {
			shored := func(beaches float64) *pipeline.Piece {
				return testbed.PieceOf(t, ground, fmt.Sprintf("steps=[%s{coast: {cliffs: 0, beaches: %g}}]", earlier, beaches))
			}
			before, p := testbed.Heights(t, ground, "steps=["+earlier+"]"), shored(0.4)
			g, cover := p.Heights(), testbed.ValuesOf(t, p, pipeline.Sediment)
			inBays := func(g *heightmap.Grid) float64 { return testbed.MeanOf(shoreAt(testbed.Minus(g, before), starBays...)) }
			testbed.WantNear(t, "the sand without beaches", inBays(shored(0).Heights()), 0, 0.05)
			testbed.WantGrowing(t, "the sand in bays", 1.1, 0.1, inBays(g), inBays(shored(1).Heights()))

			sand := testbed.Minus(g, before)
			testbed.WantGrowing(t, "the sand on headlands and in bays", 2,
				testbed.MeanOf(shoreAt(sand, westernHeadlands...)), inBays(g))
			testbed.WantBetween(t, "the top of the sand", testbed.QuantileOf(testbed.ValuesWhere(g, sand, 1, 1e9), 0.99), 0, 6)
			testbed.WantBetween(t, "the slope of the sand", testbed.QuantileOf(testbed.ValuesWhere(g.Slope(), sand, 1, 1e9), 0.5), 0, 6)
			testbed.WantBetween(t, "the sand as sediment", testbed.MeanOf(testbed.ValuesWhere(cover, sand, 1, 1e9)), 0.5, 1)
		})
	}
}
