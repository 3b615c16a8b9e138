package geomorph_test

import (
	"fmt"
	"image"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
)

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
