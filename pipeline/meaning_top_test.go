package pipeline_test

import (
	"image"
	"testing"

	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

const rollingGround = squareKilometre + "layers: [{scale: 200, octaves: 2}]\n"

// Keys: Preset.version Preset.description
func TestMeaningOfVersionAndDescription(t *testing.T) {
	t.Parallel()
	land := open(t, rollingGround, "version=1", "description=Low hills")
	if land.Preset().Description != "Low hills" {
		t.Errorf("the description is %q", land.Preset().Description)
	}
	if !same(window(land, land.Bounds()), heights(t, rollingGround)) {
		t.Error("a version and a description changed the land")
	}
	_, err := presets.Parse([]byte("version: 2"), "test.yaml")
	wantError(t, err, "upgrade")
}

// Unrelated terrains differ by √2 times as much as each strays from its mean.
//
// Keys: Preset.seed
func TestMeaningOfSeed(t *testing.T) {
	t.Parallel()
	first := heights(t, rollingGround, "seed=1")
	if !same(first, heights(t, rollingGround)) {
		t.Error("the seed is not 1 by default")
	}
	spread := difference(first, heights(t, levelGround))
	for _, seed := range []string{"seed=2", "seed=-1", "seed=4294967297"} {
		wantNear(t, seed, difference(first, heights(t, rollingGround, seed))/spread, 1.41, 0.35)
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
		g := heights(t, eastwardRamp, c.size, c.extent)
		if g.Rect.Size() != c.want || g.Cell != c.cell {
			t.Errorf("%s %s: got %v samples, %g m apart", c.size, c.extent, g.Rect.Size(), g.Cell)
		}
	}
	all := heights(t, rollingGround)
	everyOther := gridOf(image.Pt(51, 51), func(x, y int) float32 { return all.At(2*x, 2*y) })
	wantNear(t, "half the size is the same land", difference(heights(t, rollingGround, "size=51"), everyOther), 0, 1e-3)
	corner := heights(t, rollingGround, "size=51", "extent=500")
	wantNear(t, "half the extent is its north-west", difference(corner, all.Crop(corner.Rect)), 0, 1e-3)
}

// Keys: Preset.origin
func TestMeaningOfOrigin(t *testing.T) {
	t.Parallel()
	for _, step := range []string{"", "{dunes: {spacing: 200, wind: 300}}", "{craters: {diameter: [100, 200]}}"} {
		want := window(open(t, rollingGround, "steps=["+step+"]"), image.Rect(30, -10, 131, 91))
		got := heights(t, rollingGround, "steps=["+step+"]", "origin=[300, -100]")
		wantNear(t, "30 samples east and 10 north, with steps of "+step, difference(got, want), 0, 1e-3)
	}
}

// Keys: Preset.tileable
func TestMeaningOfTileable(t *testing.T) {
	t.Parallel()
	tiled := heights(t, rollingGround, "size=101x61", "tileable=true")
	wantNear(t, "west against east", stepAcross(tiled, 100, 0), 0, 0)
	wantNear(t, "north against south", stepAcross(tiled, 0, 60), 0, 0)
	wantBetween(t, "half way across", stepAcross(tiled, 50, 0), 5, 100)
	wantBetween(t, "west against east by default", stepAcross(heights(t, rollingGround), 100, 0), 5, 100)
}

// The layer reaches only from a quarter to three quarters of its bounds.
//
// Keys: Preset.elevation Preset.normalize
func TestMeaningOfElevationAndNormalize(t *testing.T) {
	t.Parallel()
	const strip = "size: 5x2\nlayers: [{shape: linear, toward: 90, radius: 1000}]\nextent: 1000\n"
	wantProfile(t, "stretched", heights(t, strip, "elevation=[-200, 600]"), -200, 200, 600)
	wantProfile(t, "not stretched", heights(t, strip, "elevation=[-200, 600]", "normalize=false"), 0, 200, 400)
	wantProfile(t, "the default at a tenth of the usual extent", heights(t, strip), -10, 70, 150)
}

// Keys: Preset.sea_level
func TestMeaningOfSeaLevel(t *testing.T) {
	t.Parallel()
	p := pieceOf(t, eastwardRamp, "sea_level=60")
	wantProfile(t, "the water's depth", valuesOf(t, p, pipeline.Water), 60, 35, 10, 0, 0)
	wantProfile(t, "the ground", p.Heights(), 0, 25, 50, 75, 100)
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
	wantProfile(t, "the last layer wins", heights(t, squareKilometre, "layers=["+ramp+", "+cone+"]"), 0, 100, 0)
	wantProfile(t, "the last layer wins", heights(t, squareKilometre, "layers=["+cone+", "+ramp+"]"), 0, 50, 100)
	wantProfile(t, "turned, then halved", heights(t, eastwardRamp, "steps=["+turn+", "+halve+"]"), 50, 25, 0)
	wantProfile(t, "halved, then turned", heights(t, eastwardRamp, "steps=["+halve+", "+turn+"]"), 100, 75, 50)
}
