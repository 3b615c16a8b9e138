package cover_test

import (
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// wantAt checks weights at places in metres, as east, south, weight.
func wantAt(t *testing.T, what string, g *heightmap.Grid, places ...[3]int) {
	t.Helper()
	for _, p := range places {
		testbed.WantNear(t, what+" at "+image.Pt(p[0], p[1]).String(), g.At(p[0]/10, p[1]/10), float64(p[2]), 0.02)
	}
}

// Keys: Surface.mask Surface.feature Surface.distance Surface.water
func TestMeaningOfASurfacesPlace(t *testing.T) {
	t.Parallel()
	testbed.WantProfile(t, "a mask", weightOf(t, testbed.LevelGround, "mask: {path: [[500, 0], [500, 1000]], radius: 200}"), 0, 0, 1,
		0, 0)
	testbed.WantProfile(t, "the sea", weightOf(t, testbed.EastwardRamp, testbed.Crisp+"water: [0, 200]", "sea_level=40"), 1, 1, 1, 0, 0)
	testbed.WantProfile(t, "inland", weightOf(t, testbed.EastwardRamp, testbed.Crisp+"water: [300, 400]", "sea_level=40"), 0, 0, 0, 1, 0)
	for keys, places := range map[string][][3]int{
		"feature: green": {{250, 700, 1}, {340, 700, 1}, {360, 700, 0}, {500, 200, 0}},
		"feature: road":  {{500, 200, 1}, {500, 220, 0}, {250, 700, 0}},
		"feature: lake":  {{700, 700, 1}, {700, 820, 0}},
		"feature: lane, distance: [20, 60]": {{500, 200, 0}, {500, 220, 0}, {500, 240, 1}, {500, 140, 1},
			{500, 280, 0}},
		"water: [20, 60]": {{700, 700, 0}, {700, 840, 1}, {700, 880, 0}},
	} {
		wantAt(t, keys, weightOf(t, testbed.Village, testbed.Crisp+keys), places...)
	}
	raised := weightOf(t, testbed.Village, testbed.Crisp+"feature: bank", "features.0.pad.height=80")
	wantAt(t, "a bank", raised, [3]int{250, 700, 0}, [3]int{380, 700, 1}, [3]int{480, 700, 0})
}

// Keys: Surface.altitude Surface.belt
func TestMeaningOfASurfacesAltitude(t *testing.T) {
	t.Parallel()
	testbed.WantProfile(t, "altitude", weightOf(t, testbed.EastwardRamp, testbed.Crisp+"altitude: [0.4, 0.8]", "elevation=[500, 900]"), 0, 0,
		1, 1, 0)
	const snow = "surfaces=[{" + testbed.Crisp + "altitude: [0.6, 1], belt: true}]"
	for elevation, want := range map[string]float32{"[1, 300]": 0, "[1200, 3500]": 1} {
		p := testbed.PieceOf(t, testbed.EastwardRamp, "palette=alpine", "elevation="+elevation, snow)
		testbed.WantProfile(t, "a belt on "+elevation, testbed.ChannelOf(testbed.PictureOf(t, p, pipeline.Splat), 1), 0, 0, 0, want, want)
	}
}

// Keys: Preset.paint Paint.name Paint.palette Paint.height Paint.altitude Paint.slope Paint.flow Paint.sediment
// Keys: Paint.curvature Paint.mask Paint.feature Paint.distance Paint.water Paint.softness Paint.variation
// Keys: Paint.cover Paint.strata Paint.channel
func TestMeaningOfPaint(t *testing.T) {
	t.Parallel()
	const land = "size: 65\nextent: 1000\nelevation: [-20, 200]\nlayers: [{noise: perlin, scale: 500}]\n" +
		"features: [{pad: {center: [500, 500], height: 120}}]\n"
	look := func(overrides ...string) []byte {
		p := testbed.PieceOf(t, land, overrides...)
		return slices.Concat(testbed.PictureOf(t, p, pipeline.Color).Pix, testbed.PictureOf(t, p, pipeline.Splat).Pix)
	}
	const before = "name: moss, curvature: [-0.9, 0.9], "
	plain := look("surfaces=[{" + before + "}]")
	for _, keys := range []string{
		"palette: fire", "height: [20, 90]", "altitude: [0.3, 0.6]", "slope: [0, 15]", "flow: [0.3, 1]",
		"sediment: [0.5, 1]",
		"mask: {shape: radial}", "feature: pad, distance: [10, 90]", "water: [0, 80]", "softness: 1, variation: 1",
		"cover: 0.4", "strata: 1", "channel: a",
	} {
		painted := look("surfaces=[{"+before+"}]", "paint=[{name: moss, "+keys+"}]")
		if slices.Equal(painted, plain) || !slices.Equal(painted, look("surfaces=[{"+before+keys+"}]")) {
			t.Errorf("paint with %s is not the surface with it", keys)
		}
	}
	if !slices.Equal(plain, look("surfaces=[{name: moss}]", "paint=[{name: moss, curvature: [-0.9, 0.9]}]")) {
		t.Error("paint with a curvature is not the surface with it")
	}
}

func TestPaintKeepsThePalettesOtherSurfaces(t *testing.T) {
	t.Parallel()
	weights := func(channel int, input string, overrides ...string) *heightmap.Grid {
		return testbed.ChannelOf(testbed.PictureOf(t, testbed.PieceOf(t, input, overrides...), pipeline.Splat), channel)
	}
	const snow, sand = 2, 3
	testbed.WantProfile(t, "snow on a low hill",
		weights(snow, testbed.EastwardRamp, "palette=alpine",
			"paint=[{name: snow, "+testbed.Crisp+"height: [60, 9000]}]"), 0, 0, 0, 1, 1)
	peaks := "size: 65\nextent: 9000\nelevation: [1200, 3500]\npalette: alpine\n"
	testbed.WantBetween(t, "the usual snow", testbed.MeanOf(weights(snow, peaks).Data), 0.1, 1)
	for _, keys := range []string{"height: [8000, 9000]", "cover: 0"} {
		testbed.WantNear(t, "snow and drifts with "+keys, testbed.MeanOf(weights(snow, peaks, "paint=[{name: snow, "+keys+"}]").Data),
			0, 0)
	}
	const moss = "paint=[{name: moss, palette: gray, channel: b}]"
	wantAt(t, "moss", weights(snow, testbed.Village, moss), [3]int{500, 400, 1}, [3]int{500, 200, 0})
	wantAt(t, "the road over it", weights(sand, testbed.Village, moss), [3]int{500, 400, 0}, [3]int{500, 200, 1})
}

func TestSurfaceMapsSumTo255(t *testing.T) {
	t.Parallel()
	dir, o := t.TempDir(), pipeline.BuildOptions{Maps: []pipeline.MapKind{pipeline.Surfaces}}
	fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, testbed.Village, "features.0.pad.height=70", "preview.size=9"), dir, o))
	weights, sums := map[string]*heightmap.Grid{}, make([]int, 101*101)
	for _, path := range fixture.Must(filepath.Glob(filepath.Join(dir, "surface_*.png"))) {
		m := testbed.ReadPicture(path).(*image.Gray)
		if slices.Max(m.Pix) == 0 {
			t.Errorf("%s is blank", path)
		}
		for i, v := range m.Pix {
			sums[i] += int(v)
		}
		weights[strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "surface_"), ".png")] = testbed.ChannelOf(m, 0)
	}
	if slices.Min(sums) != 255 || slices.Max(sums) != 255 {
		t.Errorf("the sums run from %d to %d", slices.Min(sums), slices.Max(sums))
	}
	for name, place := range map[string][3]int{"road": {500, 200, 1}, "pad": {250, 700, 1}, "mud": {700, 700, 1}} {
		wantAt(t, name, weights[name], place)
	}
	testbed.WantBetween(t, "earth on the pad's bank", weights["earth"].At(37, 70), 0.3, 1)
}

func TestUnknownNamesGetASuggestion(t *testing.T) {
	t.Parallel()
	for override, want := range map[string]string{
		"surfaces=[{feature: lanes}]":            "surfaces.0.feature: unknown feature \"lanes\"; did you mean `lane`?",
		"paint=[{name: pad, feature: gren}]":     "did you mean `green`?",
		"scatter=[{name: a, feature: raod}]":     "did you mean `road`?",
		"scatter=[{name: a, surface: forrest}]":  "scatter.0.surface: unknown surface \"forrest\"; did you mean `forest`?",
		"paint=[{name: snwo, height: [1, 2]}]":   "needs a `palette`; did you mean `snow`?",
		"scatter=[{name: a}, {name: a}]":         "scatter.1.name: another entry",
		"scatter=[{name: a, distance: [1, 2]}]":  "is measured from a `feature`",
		"paint=[{name: rock, distance: [1, 2]}]": "is measured from a `feature`",
		"scatter=[{name: a, mask: {custom: x}}]": "scatter.0.mask",
	} {
		_, err := pipeline.New(t.Context(), testbed.Load(t, testbed.Village, override), pipeline.Options{})
		testbed.WantError(t, err, want)
	}
}
