package plan_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func resized(t *testing.T, p *presets.Preset, extent float64) *presets.Preset {
	t.Helper()
	out, err := pipeline.Resize(t.Context(), p, extent, pipeline.Options{})
	fixture.OK(t, err)
	return out
}

func asJSON(p *presets.Preset) string { return string(fixture.Must(json.Marshal(p))) }

func TestResizeScalesEachKeyInItsOwnWay(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ before, after string }{
		{"elevation: [-40, 600], origin: [-300, 50]", "elevation: [-4, 60], origin: [-30, 5]"},
		{"elevation: [0, 700], sea_level: 200", "elevation: [180, 250], sea_level: 200"},
		{"sea_level: 50", "elevation: [44, 60], sea_level: 50"},
		{"size: 65, mesh: {max_error: 2, width: 90, base: 3}", "size: 65, mesh: {max_error: 2, width: 90, base: 3}"},
		{"preview: {focus: [10, 20]}", "preview: {focus: [1, 2]}"},
		{"texture: {distortion: 5}", "texture: {distortion: 0.5}"},
		{"surfaces: [{height: [300, 1e7], slope: [5, 9]}]", "surfaces: [{height: [30, 1e7], slope: [5, 9]}]"},
		{"cell: 2, size: 501", "cell: 2"},
		{"cell: 2, size: [501, 101]", "cell: 2, size: [51, 11]"},
		{"origin: [123456789, 0.1234567]", "origin: [12345678.9, 0.0123457]"},
		{
			"steps: [dunes, {clamp: {max: 80, softness: 10, mask: {height: [0, 50], mask: {warp: {}}}}}]",
			"steps: [{dunes: {spacing: 40, height: 4}}, {clamp: {max: 8, softness: 1, mask: " +
				"{height: [0, 5], mask: {scale: 400, warp: {strength: 50, scale: 400}}}}}]",
		},
	} {
		before := testbed.Load(t, "{extent: 1000, "+c.before+"}")
		untouched, want := asJSON(before), asJSON(testbed.Load(t, "{extent: 100, layers: [{scale: 400}], "+c.after+"}"))
		if got := asJSON(resized(t, before, 100)); got != want {
			t.Errorf("%s:\n got %s\nwant %s", c.before, got, want)
		}
		if asJSON(before) != untouched {
			t.Errorf("%s: the original has changed", c.before)
		}
	}
}

// wantScaleModel checks that each height above the sea is in proportion to the extent, within a share of the relief.
func wantScaleModel(t *testing.T, what string, p *presets.Preset, extent, within float64) {
	t.Helper()
	want, got := testbed.HeightsOf(t, p), testbed.HeightsOf(t, resized(t, p, extent))
	was, _ := want.Extent()
	for i, z := range want.Data {
		want.Data[i] = float32(p.SeaLevel + (float64(z)-p.SeaLevel)*extent/was)
	}
	now, _ := got.Extent()
	lo, hi := want.Range()
	testbed.WantNear(t, what+": the extent", now, extent, 1e-9*extent)
	testbed.WantNear(t, what+": the error", testbed.Difference(got, want)/float64(hi-lo), 0, within)
}

// Erosion is left out, because its lengths are natural sizes and do not scale.
func TestResizeMakesAScaleModel(t *testing.T) {
	testbed.ErodesInParallel(t)
	for _, keys := range []string{
		"layers: [{warp: {}}, {bands: [{scale: 900}], mask: {shape: radial, center: [900, 800], radius: 5000}}]",
		"origin: [-7000, 3000], tileable: true",
		"extent: 7000, elevation: [100, 900], sea_level: 300, steps: [{island: {radius: 3000}}]",
		"steps: [{blur: {radius: 200}}, {terrace: {mask: {height: [0, 700], slope: [0, 20]}}}]",
		"steps: [{dunes: {spacing: 1500, height: 200}}, craters, {clamp: {min: 100, max: 900, softness: 90}}]",
	} {
		for _, extent := range []float64{700, 30000} {
			wantScaleModel(t, fmt.Sprint(keys, " at ", extent), testbed.Load(t, "{size: 33, "+keys+"}"), extent, 1e-4)
		}
	}
}

func TestResizeMeasuresAnImport(t *testing.T) {
	t.Parallel()
	file := testbed.Sculpt(t, func(east, south float64) float64 { return 500 + east/10 + 30*math.Sin(south/100) })
	const rough = "layers.1={scale: 300, weight: 0.5}"
	for _, sets := range [][]string{
		nil, {"sea_level=550"}, {"elevation=[0, 80]"}, {rough}, {rough, "normalize=false"},
	} {
		wantScaleModel(t, fmt.Sprint(sets), testbed.Load(t, file, sets...), 250, 1e-3)
	}
}

func TestResizingToItsOwnExtentChangesNothing(t *testing.T) {
	t.Parallel()
	p := testbed.Load(t, "{extent: 1000, elevation: [0, 123.456789], layers: [{scale: 98.7654321}]}")
	if got := asJSON(resized(t, p, 1000)); got != asJSON(p) {
		t.Errorf("got %s", got)
	}
}

func TestResizesThatCannotBe(t *testing.T) {
	t.Parallel()
	for extent, want := range map[float64]string{
		0:          "cannot resize to 0 m; an extent is from 0.001 to",
		math.NaN(): "cannot resize to NaN m",
		1e9:        "cannot resize to 1e+09 m: test: elevation.1: found",
	} {
		_, err := pipeline.Resize(t.Context(), testbed.Load(t, testbed.Plain), extent, pipeline.Options{})
		testbed.WantError(t, err, want)
	}
	_, err := pipeline.Resize(t.Context(), nil, 100, pipeline.Options{})
	testbed.WantError(t, err, "there is no preset")
}
