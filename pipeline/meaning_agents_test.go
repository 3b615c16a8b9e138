package pipeline_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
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

// roughGround has 650 m of relief, on samples 40 m apart.
const roughGround = "{size: 65, extent: 2560, elevation: [250, 900], layers: [{scale: 2000, persistence: 0.55}]}"

// Keys: Step.detail Detail.strength
func TestDetailKeepsTheGroundAndAddsRoughness(t *testing.T) {
	testbed.ErodesInParallel(t)
	ground := testbed.Importable(t, testbed.Heights(t, roughGround))
	before := testbed.Heights(t, ground, "size=257")
	var roughness []float64
	for _, strength := range []float64{0, 0.5, 1} {
		g := testbed.Stepped(t, ground, fmt.Sprintf("detail: {strength: %g}", strength), "size=257")
		roughness = append(roughness, testbed.RootMeanSquare(testbed.BumpsOf(testbed.BumpsOf(g)).Data))
		if strength == 0 {
			testbed.WantNear(t, "the change at no strength", testbed.Difference(g, before), 0, 0.01)
			continue
		}
		// A Gaussian of 23 m spreads as far as a mean over two cells of the input. The usual strength may move
		// that by 0.6% of the relief.
		testbed.WantNear(t, "the broad change", testbed.RootMeanSquare(testbed.BlurredBy(testbed.Minus(g, before), 23).Data), 0, 0.006*650*strength/0.5)
	}
	testbed.WantGrowing(t, "the roughness", 1.2, roughness...)
}

// Keys: Step.detail
func TestDetailKeepsLakesAndFlatsLevel(t *testing.T) {
	testbed.ErodesInParallel(t)
	const lake, plateau = 420, 620
	input := testbed.Heights(t, roughGround)
	for i, z := range input.Data {
		input.Data[i] = min(max(z, lake), plateau)
	}
	g := testbed.Stepped(t, testbed.Importable(t, input), "detail: {strength: 1}", "size=257")
	for _, level := range []float32{lake, plateau} {
		var strays []float32
		for y := range 257 {
			for x := range 257 {
				// Interpolation itself feels the shore from two cells away.
				around := input.Crop(image.Rect(x/4-2, y/4-2, x/4+4, y/4+4))
				if lo, hi := around.Range(); lo == level && hi == level {
					strays = append(strays, max(g.At(x, y)-level, level-g.At(x, y)))
				}
			}
		}
		testbed.WantBetween(t, fmt.Sprintf("the samples at %g m", level), len(strays), 200, 257*257)
		testbed.WantNear(t, fmt.Sprintf("the furthest from %g m", level), testbed.QuantileOf(strays, 1), 0, 0.05)
	}
}

// sketch is a plane that falls south at 31°, and is not in metres. Its samples are 10 m apart.
const sketch = "{size: 129, extent: 1280, elevation: [1000, 1768], normalize: false, layers: [{shape: linear}]}"

// detailOf returns what a step adds to the sketch, away from its ends.
func detailOf(t *testing.T, step string, overrides ...string) *heightmap.Grid {
	t.Helper()
	return testbed.PartOf(testbed.Minus(testbed.Stepped(t, sketch, step, overrides...), testbed.Heights(t, sketch, overrides...)), 0, 0.15, 1, 0.85)
}

// Valleys 200 m apart with walls at 38° are 78 m deep, and take half of that from the mean height.
//
// Keys: Step.detail
func TestDetailKeepsTheGroundOfASketch(t *testing.T) {
	testbed.ErodesInParallel(t)
	for name, elevation := range map[string]string{"7°": "elevation=[1000, 1786]", "31°": "elevation=[1000, 4840]"} {
		added := detailOf(t, "detail: {spacing: 200}", "extent=6400", elevation)
		testbed.WantBetween(t, "the mean change of a plane at "+name, testbed.MeanOf(added.Data), -78, 20)
	}
}

// Keys: Detail.below
func TestDetailAddsOnlyFormsFinerThanBelow(t *testing.T) {
	testbed.ErodesInParallel(t)
	var widths, depths []float64
	for _, below := range []float64{20, 80, 320} {
		added := detailOf(t, fmt.Sprintf("detail: {below: %g}", below))
		depths = append(depths, testbed.StepAcross(added, 16, 0))
		widths = append(widths, testbed.StepAcross(added, 16, 0)/testbed.StepAcross(added, 1, 0))
	}
	testbed.WantGrowing(t, "the depth of what is added", 1.5, depths...)
	testbed.WantGrowing(t, "the width of what is added", 1.15, widths...)
	testbed.WantNear(t, "what is added below a cell", testbed.RootMeanSquare(detailOf(t, "detail: {below: 10}").Data), 0, 0.01)
	testbed.WantNear(t, "the default's difference from twice the spacing",
		testbed.Difference(detailOf(t, "detail: {spacing: 80}"), detailOf(t, "detail: {spacing: 80, below: 160}")), 0, 0)
}

// Keys: Detail.spacing
func TestDetailCutsValleysSpacingApart(t *testing.T) {
	testbed.ErodesInParallel(t)
	var apart []float64
	for _, spacing := range []float64{80, 320} {
		step := fmt.Sprintf("detail: {spacing: %g, below: 640, gullies: 0, crags: 0}", spacing)
		got := valleySpacing(detailOf(t, step, "extent=2560", "size=257"), float32(spacing/200))
		testbed.WantBetween(t, fmt.Sprintf("valleys at a spacing of %g m", spacing), got/spacing, 0.5, 2.5)
		apart = append(apart, got)
	}
	testbed.WantGrowing(t, "the distance between valleys", 1.5, apart...)
}

// Keys: Detail.gullies
func TestDetailsGulliesCutHollowsAlongTheFallLine(t *testing.T) {
	testbed.ErodesInParallel(t)
	scored := func(gullies float64) *heightmap.Grid {
		return detailOf(t, fmt.Sprintf("detail: {gullies: %g, crags: 0, below: 20}", gullies))
	}
	smooth := scored(0)
	light, deep := testbed.Minus(scored(0.4), smooth), testbed.Minus(scored(1), smooth)
	testbed.WantGrowing(t, "the relief of gullies", 1.4, 0, testbed.RootMeanSquare(light.Data), testbed.RootMeanSquare(deep.Data))
	testbed.WantBetween(t, "how much longer they are down the slope than across it",
		testbed.StepAcross(deep, 1, 0)/testbed.StepAcross(deep, 0, 1), 1.2, 100)
	// The slope as a whole stays, so what tells gullies from ridges is that they deepen the hollows.
	const crease = "layers.1={shape: linear, toward: 90, curve: [[0, 1], [0.49, 0.02], [0.5, 0], [0.51, 0.02], [1, 1]], weight: 0.3}"
	change := testbed.Minus(detailOf(t, "detail: {gullies: 1, crags: 0, below: 20}", crease),
		detailOf(t, "detail: {gullies: 0, crags: 0, below: 20}", crease))
	middle, r := change.Rect.Dx()/2, change.Rect
	axis := change.Crop(image.Rect(middle, r.Dy()/8, middle+1, r.Dy()*7/8))
	testbed.WantBetween(t, "the change along a hollow", testbed.MeanOf(axis.Data), -10, -testbed.RootMeanSquare(change.Data)/4)
}

// Keys: Detail.crags
func TestDetailsCragsRoughenOnlySteepRock(t *testing.T) {
	testbed.ErodesInParallel(t)
	roughness := func(crags float64, elevation string) float64 {
		step := fmt.Sprintf("detail: {crags: %g, gullies: 0, below: 20}", crags)
		return testbed.RootMeanSquare(testbed.BumpsOf(detailOf(t, step, elevation)).Data)
	}
	const steep, gentle = "elevation=[1000, 2150]", "elevation=[1000, 1130]"
	testbed.WantGrowing(t, "the roughness at 42°", 1.3, roughness(0, steep), roughness(0.5, steep), roughness(1, steep))
	testbed.WantNear(t, "how much crags roughen a slope of 6°", roughness(1, gentle)/roughness(0, gentle), 1, 0.05)
}

// Keys: Step.detail
func TestDetailJoinsBetweenTerrainsOfAnEndlessWorld(t *testing.T) {
	testbed.ErodesInParallel(t)
	const world = "{size: 129, elevation: [0, 1500], normalize: false, layers: [{scale: 2000, octaves: 3}]}"
	// The detail's coarsest cells are 400 m, which divide the first extent and not the second.
	for _, extent := range []int{1600, 1000} {
		at := func(step string, east, south int) *heightmap.Grid {
			origin := fmt.Sprintf("origin=[%d, %d]", east*extent, south*extent)
			return testbed.Stepped(t, world, step, fmt.Sprintf("extent=%d", extent), origin)
		}
		home, east, north := at("detail: {}", 0, 0), at("detail: {}", 1, 0), at("detail: {}", 0, -1)
		what := fmt.Sprintf("over %d m, the ", extent)
		testbed.WantBetween(t, what+"detail", testbed.Difference(home, at("detail: {strength: 0}", 0, 0)), 0.5, 500)
		testbed.WantNear(t, what+"eastern seam", testbed.Difference(testbed.PartOf(home, 1, 0, 1, 1), testbed.PartOf(east, 0, 0, 0, 1)), 0, 0)
		testbed.WantNear(t, what+"northern seam", testbed.Difference(testbed.PartOf(home, 0, 0, 1, 0), testbed.PartOf(north, 0, 1, 1, 1)), 0, 0)
	}
}

// The mask rises from 0 to 1 over the middle half of the way east.
//
// Keys: Erode.mask Glacier.mask Coast.mask Detail.mask
func TestMeaningOfTheMaskOfAnAgent(t *testing.T) {
	testbed.ErodesInParallel(t)
	const mask = "mask: {shape: linear, toward: 90, radius: 1600}"
	ground := testbed.SculptWide(t, 6400, starIsland)
	before := testbed.Heights(t, ground)
	for _, step := range []string{
		"erode: {%s}", "glacier: {%s}", "coast: {cliffs: 1, %s}", "detail: {below: 200, %s}",
	} {
		full := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, "")), before)
		got := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, mask)), before)
		want := fixture.Grid(129, 129, 1, func(x, y float64) float64 {
			return float64(full.At(int(x), int(y))) * min(max((x-32)/64, 0), 1)
		})
		change := testbed.RootMeanSquare(full.Data)
		testbed.WantBetween(t, step+" changes the ground", change, 0.1, 200)
		testbed.WantNear(t, step, testbed.Difference(got, want), 0, change/50)
	}
}

func TestAgentsWithNothingToWorkOnGetANote(t *testing.T) {
	testbed.ErodesInParallel(t)
	for _, c := range []struct{ step, override, want string }{
		{"glacier: {snowline: 950}", "seed=1", "its snowline is above the highest ground, at 900 m"},
		{"glacier: {snowline: 700}", "seed=1", ""},
		{"coast: {}", "sea_level=0", "the coast has no sea, because elevation does not reach below sea_level"},
		{"coast: {}", "sea_level=300", ""},
		{"detail: {below: 40}", "size=129", "finer than 40 m, and the cells are 50 m; raise size"},
		{"detail: {below: 40}", "size=257", ""},
		{"detail: {spacing: 20}", "size=129", "finer than 40 m"},
	} {
		notes := testbed.NotesOn(t, uplands, "normalize=false", "steps=[{"+c.step+"}]", c.override)
		testbed.WantNote(t, c.step+" with "+c.override, notes, c.want)
	}
	file := testbed.Importable(t, testbed.Heights(t, roughGround))
	testbed.WantNote(t, "a file at its own size", testbed.NotesOn(t, file, "steps=[detail]"), "finer than 40 m, and the cells are 40 m")
	testbed.WantNote(t, "a file enlarged", testbed.NotesOn(t, file, "steps=[detail]", "size=129"), "")
}
