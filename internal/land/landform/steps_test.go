package landform_test

import (
	"fmt"
	"image"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
)

// Keys: Step.island Island.radius Island.roughness
func TestMeaningOfIsland(t *testing.T) {
	t.Parallel()
	fromMiddle := fixture.Grid(101, 101, 10, func(e, s float64) float64 { return math.Hypot(e-500, s-500) })
	// coast returns how far from the middle the nearest sea and the furthest land are.
	coast := func(step string, radius float32) (sea, land float64) {
		g := testbed.Stepped(t, testbed.LevelGround, step, "sea_level=30")
		testbed.WantNear(t, step+", beyond its radius", slices.Max(testbed.ValuesWhere(g, fromMiddle, radius, 1e9)), 0, 0.01)
		testbed.WantBetween(t, step+", in the middle", g.At(50, 50), 50, 100)
		sea = float64(slices.Min(testbed.ValuesWhere(fromMiddle, g, -1e9, 30)))
		return sea, float64(slices.Max(testbed.ValuesWhere(fromMiddle, g, 30, 1e9)))
	}
	sea, land := coast("island: {roughness: 0}", 500)
	testbed.WantNear(t, "a smooth coast is a circle", land-sea, 0, 10)
	testbed.WantBetween(t, "its radius", land, 300, 500)
	_, half := coast("island: {roughness: 0, radius: 250}", 250)
	testbed.WantNear(t, "the coast at half the radius", half, land/2, 10)
	roughSea, roughLand := coast("island: {roughness: 0.3}", 500)
	wildSea, wildLand := coast("island: {roughness: 1}", 500)
	testbed.WantGrowing(t, "how far the coast strays", 1.5, 10, roughLand-roughSea, wildLand-wildSea)

	oblong := testbed.Stepped(t, testbed.LevelGround, "island: {roughness: 0}", "sea_level=30", "size=101x51")
	testbed.WantNear(t, "an oblong island is an ellipse", oblong.At(80, 25), float64(oblong.At(50, 40)), 0.01)
}

func TestAnIslandKeepsItsHillsAndItsCoastThroughTheStretch(t *testing.T) {
	t.Parallel()
	island := func(normalize string) *heightmap.Grid {
		return testbed.Stepped(t, testbed.EastwardRamp, "island: {roughness: 0}",
			"size=101x11", "layers.0.radius=500", "sea_level=30", normalize)
	}
	low, stretched := island("normalize=false"), island("normalize=true")
	testbed.WantBetween(t, "the high side above the low side", low.At(70, 5)-low.At(30, 5), 5, 40)
	testbed.WantNear(t, "the summit once stretched", slices.Max(stretched.Data), 100, 0.5)
	isLand := func(z float32) bool { return z > 30 }
	testbed.WantNear(t, "the share of land once stretched", testbed.ShareOf(stretched.Data, isLand), testbed.ShareOf(low.Data, isLand), 0)
}

func TestStepsFollowThePresetsSeed(t *testing.T) {
	t.Parallel()
	for _, step := range []string{"island: {}", "terrace: {}", "craters: {diameter: [100, 200]}", "dunes: {}"} {
		first, second := testbed.Stepped(t, testbed.EastwardRamp, step), testbed.Stepped(t, testbed.EastwardRamp, step, "seed=2")
		testbed.WantBetween(t, step+" with another seed", testbed.Difference(first, second), 1, 100)
	}
}

// Keys: Step.thermal Thermal.strength Thermal.talus
func TestMeaningOfThermal(t *testing.T) {
	t.Parallel()
	crumbled := func(keys string) []float32 {
		return testbed.Stepped(t, testbed.CliffEdge, "thermal: {"+keys+"}", "size=65x9").Row(4)
	}
	steepest := func(row []float32) float64 {
		return math.Atan(float64(slices.Max(testbed.RisesOf(row)))/(1000.0/64)) * 180 / math.Pi
	}
	for _, talus := range []float64{25, 45} {
		row := crumbled(fmt.Sprint("strength: 1, talus: ", talus))
		testbed.WantNear(t, "the slope at rest", steepest(row), talus, 5)
		testbed.WantNear(t, "the mean height", testbed.MeanOf(row), 50, 0.5)
	}
	debris := func(strength string) float64 { return testbed.MeanOf(crumbled("talus: 25, " + strength)[:32]) }
	testbed.WantNear(t, "the debris at no strength", debris("strength: 0"), 0, 0.01)
	testbed.WantGrowing(t, "the debris below the cliff", 1.2, 0.01, debris("strength: 0.3"), debris("strength: 1"))
}

// Keys: Step.terrace Terrace.levels Terrace.sharpness Terrace.variation
func TestMeaningOfTerrace(t *testing.T) {
	t.Parallel()
	// The ramp rises 0.1 m with each sample.
	terraced := func(keys string) []float32 {
		return testbed.Stepped(t, testbed.EastwardRamp, "terrace: {"+keys+"}", "size=1001x2", "layers.0.radius=500").Row(0)
	}
	// benches returns the heights at which the ground levels off.
	benches := func(row []float32) (at []float32) {
		rises := testbed.RisesOf(row)
		for x, rise := range rises {
			if rise < 0.05 && (x == 0 || rises[x-1] >= 0.05) {
				at = append(at, row[x])
			}
		}
		return at
	}
	for _, levels := range []int{2, 5} {
		at := benches(terraced(fmt.Sprint("sharpness: 1, variation: 0, levels: ", levels)))
		testbed.WantNear(t, "the benches, with that on top", len(at), float64(levels+1), 0)
		for i, z := range at {
			testbed.WantNear(t, "a bench's height", z, 100*float64(i)/float64(levels), 1.5)
		}
	}
	for _, sharpness := range []float64{0, 0.5, 1} {
		rises := testbed.RisesOf(terraced(fmt.Sprint("levels: 4, sharpness: ", sharpness)))
		testbed.WantNear(t, "the flattest bench", slices.Min(rises), 0.1*(1-sharpness), 0.01)
		testbed.WantBetween(t, "the steepest cliff", slices.Max(rises), 0.099+0.4*sharpness, 0.101+sharpness)
	}
	unevenness := func(variation string) float64 {
		cliffs := testbed.RisesOf(benches(terraced("levels: 8, sharpness: 1, " + variation)))
		return float64(slices.Max(cliffs) - slices.Min(cliffs))
	}
	testbed.WantGrowing(t, "how much cliffs differ", 1.8,
		unevenness("variation: 0"), unevenness("variation: 0.4"), unevenness("variation: 1"))
}

// Keys: Step.curve Curve.points Step.invert
func TestMeaningOfCurveAndInvert(t *testing.T) {
	t.Parallel()
	for step, want := range map[string][]float32{
		"curve: {}": {100, 160, 300},
		"curve: {points: [[0, 0.1], [0.25, 0.5], [0.5, 0.6], [0.75, 0.2], [1, 0.9]]}": {120, 200, 220, 140, 280},
		"invert: {}": {300, 250, 200, 150, 100},
	} {
		testbed.WantProfile(t, step, testbed.Stepped(t, testbed.EastwardRamp, step, "elevation=[100, 300]"), want...)
	}
}

// A blurred cliff is the normal distribution's integral: 84% of the way up at one standard deviation.
//
// Keys: Step.blur Blur.radius
func TestMeaningOfBlur(t *testing.T) {
	t.Parallel()
	for _, radius := range []int{50, 200} {
		step := fmt.Sprintf("blur: {radius: %d}", radius)
		g := testbed.Stepped(t, testbed.CliffEdge, step)
		testbed.WantNear(t, step+", west of the cliff", g.At(50-radius/10, 50), 15.9, 1)
		testbed.WantNear(t, step+", east of it", g.At(50+radius/10, 50), 84.1, 1)
		turned := testbed.Stepped(t, testbed.CliffEdge, step, "layers.0.toward=180")
		testbed.WantNear(t, step+", south of one that is turned", turned.At(50, 50+radius/10), 84.1, 1)
	}
}

// A soft cut is a parabola that passes a quarter of the softness inside the limit.
//
// Keys: Step.clamp Clamp.min Clamp.max Clamp.softness
func TestMeaningOfClamp(t *testing.T) {
	t.Parallel()
	for step, want := range map[string][]float32{
		"clamp: {min: 30}":               {30, 30, 50, 75, 100},
		"clamp: {max: 60}":               {0, 25, 50, 60, 60},
		"clamp: {min: 25, softness: 20}": {25, 30, 50, 75, 100},
		"clamp: {max: 75, softness: 20}": {0, 25, 50, 70, 75},
	} {
		testbed.WantProfile(t, step, testbed.Stepped(t, testbed.EastwardRamp, step), want...)
	}
}

// pitsOf returns the lowest sample of each hollow that is deeper than the given depth, away from the edges.
func pitsOf(g *heightmap.Grid, depth float32) (pits []image.Point) {
	const margin = 10
	for i, z := range g.Data {
		at := image.Pt(i%g.Rect.Dx(), i/g.Rect.Dx())
		around := image.Rectangle{at, at}.Inset(-4)
		if z < -depth && at.In(g.Rect.Inset(margin)) && z == slices.Min(g.Crop(around).Data) {
			pits = append(pits, at)
		}
	}
	return pits
}

// Keys: Step.craters Craters.diameter Craters.density Craters.depth Craters.age
func TestMeaningOfCraters(t *testing.T) {
	t.Parallel()
	struck := func(keys string) *heightmap.Grid {
		return testbed.Stepped(t, testbed.LevelGround, "craters: {"+keys+"}", "size=201", "extent=2000", "elevation=[-500, 500]")
	}
	for _, diameter := range []float64{100, 160} {
		g := struck(fmt.Sprintf("diameter: [%g, %[1]g], density: 0.5, depth: 0.2, age: 0", diameter))
		var widths, depths, rims []float32
		for _, at := range pitsOf(g, 5) {
			east, west := g.Row(at.Y)[at.X:][:11], g.Row(at.Y)[at.X-10:][:11]
			width := slices.Index(east, slices.Max(east)) + 10 - slices.Index(west, slices.Max(west))
			widths, rims = append(widths, 10*float32(width)), append(rims, slices.Max(east))
			depths = append(depths, slices.Max(east)-east[0])
		}
		testbed.WantNear(t, "from rim to rim", testbed.MedianOf(widths), diameter, 20)
		testbed.WantBetween(t, "from rim to floor", testbed.MedianOf(depths), 0.15*diameter, 0.22*diameter)
		testbed.WantBetween(t, "the rim above the plain", testbed.MedianOf(rims), 0.02*diameter, 0.07*diameter)
	}

	const small = "diameter: [60, 60], "
	count := func(keys string) float64 { return float64(len(pitsOf(struck(keys+", depth: 0.2, age: 0"), 2))) }
	testbed.WantNear(t, "craters at no density", count(small+"density: 0"), 0, 0)
	testbed.WantNear(t, "craters at a third of the density", count(small+"density: 0.3")/count(small+"density: 0.9"), 0.33, 0.1)
	testbed.WantGrowing(t, "craters with the small ones", 3, count("diameter: [200, 200]"), count("diameter: [60, 200]"))

	roughness := func(keys string) float64 { return testbed.RootMeanSquare(struck(small + keys).Data) }
	fresh := roughness("depth: 0.1, age: 0")
	testbed.WantNear(t, "three times the depth", roughness("depth: 0.3, age: 0")/fresh, 3, 0.01)
	testbed.WantGrowing(t, "relief with less age", 1.2,
		roughness("depth: 0.1, age: 1"), roughness("depth: 0.1, age: 0.4"), fresh)
}

// dunesOf returns dunes on a plain at 0 m, with samples 5 m apart.
func dunesOf(t *testing.T, step string) *heightmap.Grid {
	t.Helper()
	return testbed.Stepped(t, testbed.LevelGround, step, "size=129", "extent=640", "elevation=[-500, 500]")
}

// Ground climbs for most of the way downwind, and drops down the slip face in the rest.
//
// Keys: Step.dunes Dunes.wind
func TestMeaningOfWind(t *testing.T) {
	t.Parallel()
	for wind, downwind := range map[int]image.Point{270: {1, 0}, 90: {-1, 0}, 0: {0, 1}, 180: {0, -1}, 45: {-1, 1}} {
		g := dunesOf(t, fmt.Sprintf("dunes: {spacing: 100, sinuosity: 0, wind: %d}", wind))
		rises := testbed.GridOf(image.Pt(127, 127), func(x, y int) float32 {
			return g.At(x+1+downwind.X, y+1+downwind.Y) - g.At(x+1, y+1)
		})
		climbing := testbed.ShareOf(rises.Data, func(rise float32) bool { return rise > 0 })
		testbed.WantBetween(t, fmt.Sprint("the share that climbs with a wind from ", wind), climbing, 0.62, 0.8)
	}
}

// Keys: Dunes.spacing Dunes.height Dunes.sinuosity
func TestMeaningOfDunes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ spacing, height float64 }{{64, 10}, {160, 30}} {
		g := dunesOf(t, fmt.Sprintf("dunes: {spacing: %g, height: %g, sinuosity: 0}", c.spacing, c.height))
		var gaps []float32
		for y := range 129 {
			var crests []float32
			rises := testbed.RisesOf(g.Row(y))
			for x := range rises[1:] {
				if rises[x] > 0 && rises[x+1] <= 0 {
					crests = append(crests, 5*float32(x))
				}
			}
			gaps = append(gaps, testbed.RisesOf(crests)...)
		}
		testbed.WantNear(t, "from crest to crest", testbed.MeanOf(gaps), c.spacing, 0.08*c.spacing)
		testbed.WantBetween(t, "the tallest crest", slices.Max(g.Data), 0.8*c.height, c.height)
		testbed.WantBetween(t, "the lowest trough", slices.Min(g.Data), 0, 0.15*c.height)
	}
	// Straight crests that run north and south do not change from row to row.
	winding := func(sinuosity string) float64 {
		g := dunesOf(t, "dunes: {spacing: 100, "+sinuosity+"}")
		return testbed.StepAcross(g, 0, 1) / testbed.StepAcross(g, 1, 0)
	}
	testbed.WantBetween(t, "how crests wind at the least", winding("sinuosity: 0"), 0, 0.1)
	testbed.WantGrowing(t, "how crests wind", 1.2, winding("sinuosity: 0"), winding("sinuosity: 0.4"), winding("sinuosity: 1"))
}

// A step does nothing where its mask is 0, all that it would where it is 1, and half of that where it is ½.
//
// Keys: Island.mask Thermal.mask Terrace.mask Curve.mask Blur.mask Clamp.mask Invert.mask Craters.mask Dunes.mask
func TestMeaningOfAStepsMask(t *testing.T) {
	t.Parallel()
	const (
		ground = testbed.SquareKilometre + "layers: [{scale: 200, octaves: 1}]\nsea_level: 20"
		mask   = "mask: {shape: linear, toward: 90, radius: 250}"
	)
	before := testbed.Heights(t, ground, "size=33")
	for _, step := range []string{
		"island: {%s}",
		"thermal: {talus: 10, strength: 0.3, %s}",
		"terrace: {levels: 3, %s}",
		"curve: {%s}",
		"blur: {%s}",
		"clamp: {max: 50, %s}",
		"invert: {%s}",
		"craters: {diameter: [200, 200], depth: 0.05, density: 1, %s}",
		"dunes: {height: 10, %s}",
	} {
		full := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, ""), "size=33"), before)
		got := testbed.Minus(testbed.Stepped(t, ground, fmt.Sprintf(step, mask), "size=33"), before)
		want := testbed.GridOf(full.Rect.Size(), func(x, y int) float32 {
			return full.At(x, y) * min(max(float32(x-8)/16, 0), 1)
		})
		testbed.WantBetween(t, step+" changes the ground", testbed.RootMeanSquare(full.Data), 0.3, 100)
		testbed.WantNear(t, step, testbed.Difference(got, want), 0, 0.01)
	}
}

func TestLayersAndStepsDoWhatTheySay(t *testing.T) {
	t.Parallel()
	// Along the row, the ramp rises from 0 to 1.
	const ramp = "{shape: linear, toward: 90, radius: 5000"
	for _, c := range []struct {
		layers, steps string
		want          [5]float32
	}{
		{ramp + "}", "", [5]float32{0, 25, 50, 75, 100}},
		{ramp + ", invert: true}", "", [5]float32{100, 75, 50, 25, 0}},
		{ramp + ", range: [0.25, 0.75]}", "", [5]float32{0, 0, 50, 100, 100}},
		{ramp + ", curve: [[0, 1], [0.25, 0.3], [0.5, 0], [0.75, 0.2]]}", "", [5]float32{100, 30, 0, 20, 20}},
		{ramp + ", mask: " + ramp + "}}", "", [5]float32{0, 6.25, 25, 56.25, 100}},
		{ramp + "}, " + ramp + ", invert: true, blend: max}", "", [5]float32{100, 75, 50, 75, 100}},
		{ramp + "}, " + ramp + ", invert: true, blend: min, weight: 0.5}", "", [5]float32{0, 50, 50, 25, 0}},
		{ramp + "}, " + ramp + ", blend: multiply}", "", [5]float32{0, 6.25, 25, 56.25, 100}},
		{ramp + "}, " + ramp + ", blend: subtract}", "", [5]float32{50, 50, 50, 50, 50}},
		{ramp + "}, " + ramp + ", invert: true, blend: mix, weight: 0.25}", "", [5]float32{25, 37.5, 50, 62.5, 75}},
		{ramp + "}, " + ramp + ", mask: " + ramp + ", range: [0.5, 0.6]}}", "", [5]float32{0, 12.5, 25, 75, 100}},
		{ramp + "}", "invert", [5]float32{100, 75, 50, 25, 0}},
		{ramp + "}", "{clamp: {min: 30, max: 60}}", [5]float32{30, 30, 50, 60, 60}},
		{ramp + "}", "{invert: {mask: {height: [60, 200], softness: 0}}}", [5]float32{0, 25, 50, 25, 0}},
		{ramp + "}", "{invert: {mask: {slope: [5, 90]}}}", [5]float32{0, 25, 50, 75, 100}},
	} {
		g := testbed.Heights(t, "layers: ["+c.layers+"]", "steps=["+c.steps+"]", "size=5", "elevation=[0, 100]", "normalize=false")
		for x, want := range c.want {
			if math.Abs(float64(g.At(x, 2)-want)) > 0.01 {
				t.Errorf("%s %s: got %v, want %v", c.layers, c.steps, g.Row(2), c.want)
				break
			}
		}
	}
}

func TestIslandTerraceAndBlur(t *testing.T) {
	t.Parallel()
	island := testbed.Heights(t, testbed.Plain, "size=65x49", "steps=[island]")
	for i, z := range island.Data {
		if x, y := i%65, i/65; (x%64 == 0 || y%48 == 0) && z >= 0 || x == 32 && y == 24 && z <= 0 {
			t.Fatalf("(%d, %d) of the island is at %g m", x, y, z)
		}
	}
	gentle := func(step string) (count int) {
		for _, slope := range testbed.Heights(t, testbed.Plain, "size=129", "layers.0.octaves=3", "steps=["+step+"]").Slope().Data {
			if slope < 8 {
				count++
			}
		}
		return count
	}
	if before, after := gentle(""), gentle("{terrace: {levels: 3, sharpness: 1}}"); after < 3*before {
		t.Errorf("terraces have %d level samples, against %d before", after, before)
	}
	// A Gaussian leaves exp(−σ²k²/2) of a wave. One of these blurs is wide enough to work on a coarser grid.
	const k = 2 * math.Pi / 800
	wave := testbed.WriteHeights(t, filepath.Join(t.TempDir(), "wave.tif"), fixture.Grid(401, 9, 10, func(east, _ float64) float64 { return 100 * math.Cos(k*east) }))
	for _, radius := range []float64{60, 200} {
		got, want := testbed.Heights(t, wave, fmt.Sprintf("steps=[{blur: {radius: %g}}]", radius)).At(160, 4), 100*math.Exp(-radius*radius*k*k/2)
		if math.Abs(float64(got)-want) > 1.5 {
			t.Errorf("a blur of %g m leaves a crest of %g m, want %g", radius, got, want)
		}
	}
}

func TestASlopeMaskIsSmoothAndAlikeAtEverySize(t *testing.T) {
	t.Parallel()
	const steps = "steps=[curve: {mask: {slope: [25, 90]}}]"
	small, large := testbed.Heights(t, testbed.Plain, steps, "size=257"), testbed.Heights(t, testbed.Plain, steps, "size=1025")
	if _, steepest := large.Slope().Range(); steepest > 75 || testbed.Difference(small, large.Resize(257, 257)) > 10 {
		t.Errorf("slopes reach %g°, and the sizes differ by %g m", steepest, testbed.Difference(small, large.Resize(257, 257)))
	}
}
