package plan_test

import (
	"image"
	"math"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// Keys: Preset.version Preset.description
func TestMeaningOfVersionAndDescription(t *testing.T) {
	t.Parallel()
	land := testbed.Open(t, testbed.RollingGround, "version=1", "description=Low hills")
	if land.Preset().Description != "Low hills" {
		t.Errorf("the description is %q", land.Preset().Description)
	}
	if !testbed.Same(testbed.Window(land, land.Bounds()), testbed.Heights(t, testbed.RollingGround)) {
		t.Error("a version and a description changed the land")
	}
	_, err := presets.Parse([]byte("version: 2"), "test.yaml")
	testbed.WantError(t, err, "upgrade")
}

// Unrelated terrains differ by √2 times as much as each strays from its mean.
//
// Keys: Preset.seed
func TestMeaningOfSeed(t *testing.T) {
	t.Parallel()
	first := testbed.Heights(t, testbed.RollingGround, "seed=1")
	if !testbed.Same(first, testbed.Heights(t, testbed.RollingGround)) {
		t.Error("the seed is not 1 by default")
	}
	spread := testbed.Difference(first, testbed.Heights(t, testbed.LevelGround))
	for _, seed := range []string{"seed=2", "seed=-1", "seed=4294967297"} {
		testbed.WantNear(t, seed, testbed.Difference(first, testbed.Heights(t, testbed.RollingGround, seed))/spread, 1.41, 0.35)
	}
}

// Keys: Preset.size Preset.extent
func TestMeaningOfSizeAndExtent(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		size, extent string
		want         image.Point
		cell         float64
	}{
		{"size=11", "extent=1000", image.Pt(11, 11), 100},
		{"size=21x11", "extent=1000", image.Pt(21, 11), 50},
		{"size=[11, 21]", "extent=1000", image.Pt(11, 21), 100},
		{"size=11", "extent=30", image.Pt(11, 11), 3},
	} {
		g := testbed.Heights(t, testbed.EastwardRamp, c.size, c.extent)
		if g.Rect.Size() != c.want || g.Cell != c.cell {
			t.Errorf("%s %s: got %v samples, %g m apart", c.size, c.extent, g.Rect.Size(), g.Cell)
		}
	}
	all := testbed.Heights(t, testbed.RollingGround)
	everyOther := testbed.GridOf(image.Pt(51, 51), func(x, y int) float32 { return all.At(2*x, 2*y) })
	testbed.WantNear(t, "half the size is the same land", testbed.Difference(testbed.Heights(t, testbed.RollingGround, "size=51"), everyOther), 0, 1e-3)
	corner := testbed.Heights(t, testbed.RollingGround, "size=51", "extent=500")
	testbed.WantNear(t, "half the extent is its north-west", testbed.Difference(corner, all.Crop(corner.Rect)), 0, 1e-3)
}

// Keys: Preset.origin
func TestMeaningOfOrigin(t *testing.T) {
	t.Parallel()
	for _, step := range []string{"", "{dunes: {spacing: 200, wind: 300}}", "{craters: {diameter: [100, 200]}}"} {
		want := testbed.Window(testbed.Open(t, testbed.RollingGround, "steps=["+step+"]"), image.Rect(30, -10, 131, 91))
		got := testbed.Heights(t, testbed.RollingGround, "steps=["+step+"]", "origin=[300, -100]")
		testbed.WantNear(t, "30 samples east and 10 north, with steps of "+step, testbed.Difference(got, want), 0, 1e-3)
	}
}

// Keys: Preset.tileable
func TestMeaningOfTileable(t *testing.T) {
	t.Parallel()
	tiled := testbed.Heights(t, testbed.RollingGround, "size=101x61", "tileable=true")
	testbed.WantNear(t, "west against east", testbed.StepAcross(tiled, 100, 0), 0, 0)
	testbed.WantNear(t, "north against south", testbed.StepAcross(tiled, 0, 60), 0, 0)
	testbed.WantBetween(t, "half way across", testbed.StepAcross(tiled, 50, 0), 5, 100)
	testbed.WantBetween(t, "west against east by default", testbed.StepAcross(testbed.Heights(t, testbed.RollingGround), 100, 0), 5, 100)
}

// The layer reaches only from a quarter to three quarters of its bounds.
//
// Keys: Preset.elevation Preset.normalize
func TestMeaningOfElevationAndNormalize(t *testing.T) {
	t.Parallel()
	const strip = "size: 5x2\nlayers: [{shape: linear, toward: 90, radius: 1000}]\nextent: 1000\n"
	testbed.WantProfile(t, "stretched", testbed.Heights(t, strip, "elevation=[-200, 600]"), -200, 200, 600)
	testbed.WantProfile(t, "not stretched", testbed.Heights(t, strip, "elevation=[-200, 600]", "normalize=false"), 0, 200, 400)
	testbed.WantProfile(t, "the default at a tenth of the usual extent", testbed.Heights(t, strip), -10, 70, 150)
}

// Keys: Preset.sea_level
func TestMeaningOfSeaLevel(t *testing.T) {
	t.Parallel()
	p := testbed.PieceOf(t, testbed.EastwardRamp, "sea_level=60")
	testbed.WantProfile(t, "the water's depth", testbed.ValuesOf(t, p, pipeline.Water), 60, 35, 10, 0, 0)
	testbed.WantProfile(t, "the ground", p.Heights(), 0, 25, 50, 75, 100)
}

// Keys: Preset.layers Preset.steps
func TestMeaningOfOrder(t *testing.T) {
	t.Parallel()
	const (
		ramp  = "{shape: linear, toward: 90, blend: mix}"
		cone  = "{shape: radial, blend: mix}"
		turn  = "{curve: {points: [[0, 1], [1, 0]]}}"
		halve = "{curve: {points: [[0, 0], [1, 0.5]]}}"
	)
	testbed.WantProfile(t, "the last layer wins", testbed.Heights(t, testbed.SquareKilometre, "layers=["+ramp+", "+cone+"]"), 0, 100, 0)
	testbed.WantProfile(t, "the last layer wins", testbed.Heights(t, testbed.SquareKilometre, "layers=["+cone+", "+ramp+"]"), 0, 50, 100)
	testbed.WantProfile(t, "turned, then halved", testbed.Heights(t, testbed.EastwardRamp, "steps=["+turn+", "+halve+"]"), 50, 25, 0)
	testbed.WantProfile(t, "halved, then turned", testbed.Heights(t, testbed.EastwardRamp, "steps=["+halve+", "+turn+"]"), 100, 75, 50)
}

func TestElevationIsHonouredWithoutFlatPeaks(t *testing.T) {
	t.Parallel()
	for _, layer := range []string{"{noise: perlin, octaves: 12, persistence: 0.65}", "{noise: cellular, fractal: ridged}", "{noise: white}"} {
		g := testbed.Heights(t, testbed.Plain, "layers.0="+layer, "size=2500x300", "elevation=[-200, 800]")
		lo, hi := g.Range()
		summits := 0
		for _, z := range g.Data {
			if z == hi {
				summits++
			}
		}
		if math.Abs(float64(lo)+200) > 20 || math.Abs(float64(hi)-800) > 20 || summits > 2 {
			t.Errorf("%s runs from %g to %g, with %d samples at the top", layer, lo, hi, summits)
		}
	}
}

func TestALastClampKeepsItsMetres(t *testing.T) {
	t.Parallel()
	pad := testbed.Heights(t, testbed.Plain, "size=33", "steps=[terrace, clamp: {min: 300, max: 300, mask: {shape: radial, range: [0, 0.2]}}]").At(16, 16)
	_, peak := testbed.Heights(t, testbed.Plain, "size=33", "steps=[clamp: {max: 800, mask: {height: [-1000, 9000]}}]").Range()
	if pad != 300 || peak != 800 {
		t.Errorf("the pad lies at %g m, and the peak at %g", pad, peak)
	}
}

func TestDefaultsMatchThoseOfThePackages(t *testing.T) {
	t.Parallel()
	e := presets.Default[presets.Erode]()
	if got := (erosion.Options{
		Strength: e.Strength, Talus: e.Talus, Sediment: e.Sediment, Gullies: e.Gullies, Crags: e.Crags,
		Strata: e.Strata, Rounding: e.Rounding, Lakes: e.Lakes, Rivers: e.Rivers,
	}); got != erosion.DefaultOptions() {
		t.Errorf("a preset erodes by %+v", got)
	}
}

func TestFaultsThatShowOnlyInUseNameTheirKey(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"seed: 1\nlayers:\n  - {}\n  - mask: {file: gone.png}": "test.yaml:4: layers.1.mask.file: ",
		"tileable: true\nlayers: [{shape: linear}]":            "test.yaml:2: layers.0: a linear shape",
		"origin: [1e15, 0]\nsize: 3":                           "precision runs out",
		"origin: [1e15, 0]\nlayers: [{}]":                      "precision runs out",
		"steps:\n  - invert: {mask: {file: gone.png}}":         "test.yaml:2: steps.0.invert.mask.file: ",
	} {
		testbed.WantError(t, pipeline.Check(t.Context(), testbed.Load(t, text), pipeline.Options{}), want)
	}
	_, err := pipeline.Build(t.Context(), testbed.Load(t, testbed.Plain, "size=16386"), t.TempDir(), pipeline.BuildOptions{})
	testbed.WantError(t, err, "terrain tiles")
}
