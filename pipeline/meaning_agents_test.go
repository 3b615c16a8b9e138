package pipeline_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

// vValley runs south down the middle of 6400 m. Its sides rise at 27°, and its floor ends at the given height.
func vValley(mouth, fall float64) relief {
	return func(east, south float64) float64 { return mouth + fall*(6400-south) + 0.5*math.Abs(east-3200) }
}

// widthAt returns the mean width of the ground that lies within a height of the lowest in its row.
func widthAt(g *heightmap.Grid, height float32) (width float64) {
	for y := range g.Rect.Dy() {
		floor := slices.Min(g.Row(y))
		width += shareOf(g.Row(y), func(z float32) bool { return z < floor+height })
	}
	return width * g.Cell * float64(g.Rect.Dx()) / float64(g.Rect.Dy())
}

// At a quarter of its depth, a V has a quarter of its width, and a parabola half.
//
// Keys: Step.glacier Glacier.strength
func TestAGlacierTurnsAVIntoAU(t *testing.T) {
	erodesInParallel(t)
	ground := sculptWide(t, 6400, vValley(1000, 0.05))
	reach := func(strength float64) *heightmap.Grid {
		g := stepped(t, ground, fmt.Sprintf("glacier: {strength: %g, snowline: 1000, tarns: 0}", strength))
		return partOf(g, 0, 0.4, 1, 0.9)
	}
	v, shallow, u := reach(0), reach(0.3), reach(0.7)
	wantNear(t, "the V's width low down, as a share of that higher up", widthAt(v, 60)/widthAt(v, 240), 0.25, 0.05)
	wantBetween(t, "the U's width low down, as a share of that higher up", widthAt(u, 60)/widthAt(u, 240), 0.33, 0.9)
	wantGrowing(t, "the width of the floor", 1.5, widthAt(v, 60), widthAt(u, 60))
	cut := func(g *heightmap.Grid) float64 { return meanOf(partOf(minus(v, g), 0.48, 0, 0.52, 1).Data) }
	wantGrowing(t, "how deeply the floor is cut", 1.5, 5, cut(shallow), cut(u))
}

// Rivers leave a ridge with plane sides. Ice leaves it steep at the crest and gentle below.
//
// Keys: Step.glacier
func TestAGlacierSharpensARidgeIntoAnArete(t *testing.T) {
	erodesInParallel(t)
	ground := sculptWide(t, 6400, func(east, _ float64) float64 { return 2600 - 0.45*math.Abs(east-3200) })
	slope := stepped(t, ground, "glacier: {snowline: 1000, tarns: 0}").Slope()
	side := func(from, to float64) float64 { return meanOf(partOf(slope, 0.5+from/6400, 0, 0.5+to/6400, 1).Data) }
	wantGrowing(t, "the slope far from the crest and just below it", 1.25, side(700, 1500), side(50, 200))
}

// Keys: Step.glacier
func TestAGlacierLetsTheSeaIntoAValley(t *testing.T) {
	erodesInParallel(t)
	ground := sculptWide(t, 6400, vValley(-30, 0.04))
	// inlet returns how far up the valley the sea reaches without a break.
	inlet := func(g *heightmap.Grid) (metres float64) {
		for y := g.Rect.Dy() - 1; y >= 0 && slices.Min(g.Row(y)) < 0; y-- {
			metres += g.Cell
		}
		return metres
	}
	wantNear(t, "the inlet before the ice", inlet(heights(t, ground)), 750, 60)
	g := stepped(t, ground, "glacier: {strength: 0.9, snowline: 0}")
	wantBetween(t, "the fjord", inlet(g), 2000, 6500)
	wantBetween(t, "the lowest of the heights beside it", slices.Min(partOf(g, 0, 0, 0.2, 1).Data), 300, 2000)
}

// The floor falls from 1960 m to 1000 m, and ice melts on its way down from the snowline.
//
// Keys: Glacier.snowline
func TestALowerSnowlineMakesALongerGlacier(t *testing.T) {
	erodesInParallel(t)
	ground := sculptWide(t, 6400, func(east, south float64) float64 {
		return 1000 + 0.15*(6400-south) + 0.3*min(math.Abs(east-3200), 1000)
	})
	before := heights(t, ground)
	var lengths []float64
	for _, snowline := range []float64{3000, 1900, 1200} {
		cut := minus(before, stepped(t, ground, fmt.Sprintf("glacier: {snowline: %g}", snowline)))
		floor := partOf(cut, 0.5, 0, 0.5, 1)
		lengths = append(lengths, 6400*shareOf(floor.Data, func(v float32) bool { return v > 20 }))
	}
	wantNear(t, "the trough without snow", lengths[0], 0, 0)
	wantGrowing(t, "the length of the trough", 1.15, lengths...)
}

// Keys: Glacier.tarns
func TestTarnsLeaveLakesBehindTheIce(t *testing.T) {
	erodesInParallel(t)
	var wet []float64
	for _, tarns := range []float64{0, 1} {
		step := fmt.Sprintf("steps=[{erode: {%s}}, {glacier: {tarns: %g, snowline: 1000}}]", noWater, tarns)
		p := pieceOf(t, uplands, "elevation=[1000, 1800]", step)
		wet = append(wet, shareOf(valuesOf(t, p, pipeline.Water).Data, positive))
	}
	wantNear(t, "the share of water without tarns", wet[0], 0, 0)
	wantBetween(t, "the share of water with them", wet[1], 0.002, 0.3)
}

// starIsland has eight headlands, one at each point of the compass, and a bay between each two. It rises at 11°.
func starIsland(east, south float64) float64 {
	x, y := east-3200, south-3200
	return max(0.2*(2200+350*math.Cos(8*math.Atan2(y, x))-math.Hypot(x, y)), -12)
}

// shoreAt returns the samples within 300 m of the star island's old shore, at some compass directions.
func shoreAt(g *heightmap.Grid, bearings ...float64) (values []float32) {
	for _, bearing := range bearings {
		sin, cos := math.Sincos(toRadians(bearing))
		radius := 2200 + 350*math.Cos(8*toRadians(bearing))
		x, y := (3200+radius*sin)/6400, (3200-radius*cos)/6400
		const near = 300.0 / 6400
		values = append(values, partOf(g, x-near, y-near, x+near, y+near).Data...)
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
	erodesInParallel(t)
	ground := sculptWide(t, 6400, starIsland)
	before := heights(t, ground, "size=257")
	shored := func(keys string) *heightmap.Grid {
		return stepped(t, ground, "coast: {beaches: 0, "+keys+"}", "size=257")
	}
	lost := func(g *heightmap.Grid, bearings []float64) float64 {
		return meanOf(shoreAt(minus(before, g), bearings...))
	}
	west, east := shored("cliffs: 1, wind: 270"), shored("cliffs: 1, wind: 90")
	// Each side is once in the lee and once in the wind, so the hardness of its rock cancels.
	wantGrowing(t, "the loss in the lee and in the wind", 1.15,
		lost(east, westernHeadlands)+lost(west, easternHeadlands),
		lost(west, westernHeadlands)+lost(east, easternHeadlands))
	wantGrowing(t, "the loss in bays and on headlands", 2, lost(west, starBays), lost(west, westernHeadlands))
	steepest := func(g *heightmap.Grid) float64 { return quantileOf(shoreAt(g.Slope(), westernHeadlands...), 0.98) }
	wantGrowing(t, "the slope of the headlands, before and after", 1.5, steepest(before), steepest(west))

	none := lost(shored("cliffs: 0"), westernHeadlands)
	wantNear(t, "the loss without cliffs", none, 0, 0.05)
	wantGrowing(t, "the loss as cliffs rises", 1.5,
		none, lost(shored("cliffs: 0.5"), westernHeadlands), lost(west, westernHeadlands))
	wantNear(t, "the change inland", rootMeanSquare(partOf(minus(west, before), 0.35, 0.35, 0.65, 0.65).Data), 0, 0.5)
}

// Keys: Coast.beaches
func TestBaysGetBeaches(t *testing.T) {
	erodesInParallel(t)
	ground := sculptWide(t, 6400, starIsland)
	for name, earlier := range map[string]string{
		"after erode": "{erode: {strength: 0.3, " + plainRock + "}}, ",
		"alone":       "",
	} {
		t.Run(name, func(t *testing.T) {
			shored := func(beaches float64) *pipeline.Piece {
				return pieceOf(t, ground, fmt.Sprintf("steps=[%s{coast: {cliffs: 0, beaches: %g}}]", earlier, beaches))
			}
			before, p := heights(t, ground, "steps=["+earlier+"]"), shored(0.4)
			g, cover := p.Heights(), valuesOf(t, p, pipeline.Sediment)
			inBays := func(g *heightmap.Grid) float64 { return meanOf(shoreAt(minus(g, before), starBays...)) }
			wantNear(t, "the sand without beaches", inBays(shored(0).Heights()), 0, 0.05)
			wantGrowing(t, "the sand in bays", 1.1, 0.1, inBays(g), inBays(shored(1).Heights()))

			sand := minus(g, before)
			wantGrowing(t, "the sand on headlands and in bays", 2,
				meanOf(shoreAt(sand, westernHeadlands...)), inBays(g))
			wantBetween(t, "the top of the sand", quantileOf(valuesWhere(g, sand, 1, 1e9), 0.99), 0, 6)
			wantBetween(t, "the slope of the sand", quantileOf(valuesWhere(g.Slope(), sand, 1, 1e9), 0.5), 0, 6)
			wantBetween(t, "the sand as sediment", meanOf(valuesWhere(cover, sand, 1, 1e9)), 0.5, 1)
		})
	}
}

// roughGround has 650 m of relief, on samples 40 m apart.
const roughGround = "{size: 65, extent: 2560, elevation: [250, 900], layers: [{scale: 2000, persistence: 0.55}]}"

// Keys: Step.detail Detail.strength
func TestDetailKeepsTheGroundAndAddsRoughness(t *testing.T) {
	erodesInParallel(t)
	ground := importable(t, heights(t, roughGround))
	before := heights(t, ground, "size=257")
	var roughness []float64
	for _, strength := range []float64{0, 0.5, 1} {
		g := stepped(t, ground, fmt.Sprintf("detail: {strength: %g}", strength), "size=257")
		roughness = append(roughness, rootMeanSquare(bumpsOf(bumpsOf(g)).Data))
		if strength == 0 {
			wantNear(t, "the change at no strength", difference(g, before), 0, 0.01)
			continue
		}
		// A Gaussian of 23 m spreads as far as a mean over two cells of the input. The usual strength may move
		// that by 0.6% of the relief.
		wantNear(t, "the broad change", rootMeanSquare(blurredBy(minus(g, before), 23).Data), 0, 0.006*650*strength/0.5)
	}
	wantGrowing(t, "the roughness", 1.2, roughness...)
}

// Keys: Step.detail
func TestDetailKeepsLakesAndFlatsLevel(t *testing.T) {
	erodesInParallel(t)
	const lake, plateau = 420, 620
	input := heights(t, roughGround)
	for i, z := range input.Data {
		input.Data[i] = min(max(z, lake), plateau)
	}
	g := stepped(t, importable(t, input), "detail: {strength: 1}", "size=257")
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
		wantBetween(t, fmt.Sprintf("the samples at %g m", level), len(strays), 200, 257*257)
		wantNear(t, fmt.Sprintf("the furthest from %g m", level), quantileOf(strays, 1), 0, 0.05)
	}
}

// sketch is a plane that falls south at 31°, and is not in metres. Its samples are 10 m apart.
const sketch = "{size: 129, extent: 1280, elevation: [1000, 1768], normalize: false, layers: [{shape: linear}]}"

// detailOf returns what a step adds to the sketch, away from its ends.
func detailOf(t *testing.T, step string, overrides ...string) *heightmap.Grid {
	t.Helper()
	return partOf(minus(stepped(t, sketch, step, overrides...), heights(t, sketch, overrides...)), 0, 0.15, 1, 0.85)
}

// Valleys 200 m apart with walls at 38° are 78 m deep, and take half of that from the mean height.
//
// Keys: Step.detail
func TestDetailKeepsTheGroundOfASketch(t *testing.T) {
	erodesInParallel(t)
	for name, elevation := range map[string]string{"7°": "elevation=[1000, 1786]", "31°": "elevation=[1000, 4840]"} {
		added := detailOf(t, "detail: {spacing: 200}", "extent=6400", elevation)
		wantBetween(t, "the mean change of a plane at "+name, meanOf(added.Data), -78, 20)
	}
}

// Keys: Detail.below
func TestDetailAddsOnlyFormsFinerThanBelow(t *testing.T) {
	erodesInParallel(t)
	var widths, depths []float64
	for _, below := range []float64{20, 80, 320} {
		added := detailOf(t, fmt.Sprintf("detail: {below: %g}", below))
		depths = append(depths, stepAcross(added, 16, 0))
		widths = append(widths, stepAcross(added, 16, 0)/stepAcross(added, 1, 0))
	}
	wantGrowing(t, "the depth of what is added", 1.5, depths...)
	wantGrowing(t, "the width of what is added", 1.15, widths...)
	wantNear(t, "what is added below a cell", rootMeanSquare(detailOf(t, "detail: {below: 10}").Data), 0, 0.01)
	wantNear(t, "the default's difference from twice the spacing",
		difference(detailOf(t, "detail: {spacing: 80}"), detailOf(t, "detail: {spacing: 80, below: 160}")), 0, 0)
}

// Keys: Detail.spacing
func TestDetailCutsValleysSpacingApart(t *testing.T) {
	erodesInParallel(t)
	var apart []float64
	for _, spacing := range []float64{80, 320} {
		step := fmt.Sprintf("detail: {spacing: %g, below: 640, gullies: 0, crags: 0}", spacing)
		got := valleySpacing(detailOf(t, step, "extent=2560", "size=257"), float32(spacing/200))
		wantBetween(t, fmt.Sprintf("valleys at a spacing of %g m", spacing), got/spacing, 0.5, 2.5)
		apart = append(apart, got)
	}
	wantGrowing(t, "the distance between valleys", 1.5, apart...)
}

// Keys: Detail.gullies
func TestDetailsGulliesCutHollowsAlongTheFallLine(t *testing.T) {
	erodesInParallel(t)
	scored := func(gullies float64) *heightmap.Grid {
		return detailOf(t, fmt.Sprintf("detail: {gullies: %g, crags: 0, below: 20}", gullies))
	}
	smooth := scored(0)
	light, deep := minus(scored(0.4), smooth), minus(scored(1), smooth)
	wantGrowing(t, "the relief of gullies", 1.4, 0, rootMeanSquare(light.Data), rootMeanSquare(deep.Data))
	wantBetween(t, "how much longer they are down the slope than across it",
		stepAcross(deep, 1, 0)/stepAcross(deep, 0, 1), 1.2, 100)
	// The slope as a whole stays, so what tells gullies from ridges is that they deepen the hollows.
	const crease = "layers.1={shape: linear, toward: 90, curve: [[0, 1], [0.49, 0.02], [0.5, 0], [0.51, 0.02], [1, 1]], weight: 0.3}"
	change := minus(detailOf(t, "detail: {gullies: 1, crags: 0, below: 20}", crease),
		detailOf(t, "detail: {gullies: 0, crags: 0, below: 20}", crease))
	middle, r := change.Rect.Dx()/2, change.Rect
	axis := change.Crop(image.Rect(middle, r.Dy()/8, middle+1, r.Dy()*7/8))
	wantBetween(t, "the change along a hollow", meanOf(axis.Data), -10, -rootMeanSquare(change.Data)/4)
}

// Keys: Detail.crags
func TestDetailsCragsRoughenOnlySteepRock(t *testing.T) {
	erodesInParallel(t)
	roughness := func(crags float64, elevation string) float64 {
		step := fmt.Sprintf("detail: {crags: %g, gullies: 0, below: 20}", crags)
		return rootMeanSquare(bumpsOf(detailOf(t, step, elevation)).Data)
	}
	const steep, gentle = "elevation=[1000, 2150]", "elevation=[1000, 1130]"
	wantGrowing(t, "the roughness at 42°", 1.3, roughness(0, steep), roughness(0.5, steep), roughness(1, steep))
	wantNear(t, "how much crags roughen a slope of 6°", roughness(1, gentle)/roughness(0, gentle), 1, 0.05)
}

// Keys: Step.detail
func TestDetailJoinsBetweenTerrainsOfAnEndlessWorld(t *testing.T) {
	erodesInParallel(t)
	const world = "{size: 129, elevation: [0, 1500], normalize: false, layers: [{scale: 2000, octaves: 3}]}"
	// The detail's coarsest cells are 400 m, which divide the first extent and not the second.
	for _, extent := range []int{1600, 1000} {
		at := func(step string, east, south int) *heightmap.Grid {
			origin := fmt.Sprintf("origin=[%d, %d]", east*extent, south*extent)
			return stepped(t, world, step, fmt.Sprintf("extent=%d", extent), origin)
		}
		home, east, north := at("detail: {}", 0, 0), at("detail: {}", 1, 0), at("detail: {}", 0, -1)
		what := fmt.Sprintf("over %d m, the ", extent)
		wantBetween(t, what+"detail", difference(home, at("detail: {strength: 0}", 0, 0)), 0.5, 500)
		wantNear(t, what+"eastern seam", difference(partOf(home, 1, 0, 1, 1), partOf(east, 0, 0, 0, 1)), 0, 0)
		wantNear(t, what+"northern seam", difference(partOf(home, 0, 0, 1, 0), partOf(north, 0, 1, 1, 1)), 0, 0)
	}
}

// The mask rises from 0 to 1 over the middle half of the way east.
//
// Keys: Erode.mask Glacier.mask Coast.mask Detail.mask
func TestMeaningOfTheMaskOfAnAgent(t *testing.T) {
	erodesInParallel(t)
	const mask = "mask: {shape: linear, toward: 90, radius: 1600}"
	ground := sculptWide(t, 6400, starIsland)
	before := heights(t, ground)
	for _, step := range []string{
		"erode: {%s}", "glacier: {%s}", "coast: {cliffs: 1, %s}", "detail: {below: 200, %s}",
	} {
		full := minus(stepped(t, ground, fmt.Sprintf(step, "")), before)
		got := minus(stepped(t, ground, fmt.Sprintf(step, mask)), before)
		want := fixture.Grid(129, 129, 1, func(x, y float64) float64 {
			return float64(full.At(int(x), int(y))) * min(max((x-32)/64, 0), 1)
		})
		change := rootMeanSquare(full.Data)
		wantBetween(t, step+" changes the ground", change, 0.1, 200)
		wantNear(t, step, difference(got, want), 0, change/50)
	}
}

func TestAgentsWithNothingToWorkOnGetANote(t *testing.T) {
	erodesInParallel(t)
	for _, c := range []struct{ step, override, want string }{
		{"glacier: {snowline: 950}", "seed=1", "its snowline is above the highest ground, at 900 m"},
		{"glacier: {snowline: 700}", "seed=1", ""},
		{"coast: {}", "sea_level=0", "the coast has no sea, because elevation does not reach below sea_level"},
		{"coast: {}", "sea_level=300", ""},
		{"detail: {below: 40}", "size=129", "finer than 40 m, and the cells are 50 m; raise size"},
		{"detail: {below: 40}", "size=257", ""},
		{"detail: {spacing: 20}", "size=129", "finer than 40 m"},
	} {
		notes := notesOn(t, uplands, "normalize=false", "steps=[{"+c.step+"}]", c.override)
		wantNote(t, c.step+" with "+c.override, notes, c.want)
	}
	file := importable(t, heights(t, roughGround))
	wantNote(t, "a file at its own size", notesOn(t, file, "steps=[detail]"), "finer than 40 m, and the cells are 40 m")
	wantNote(t, "a file enlarged", notesOn(t, file, "steps=[detail]", "size=129"), "")
}
