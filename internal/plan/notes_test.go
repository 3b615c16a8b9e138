package plan_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// A ramp over a kilometre has a slope of 45° at a relief of 1000 m, and of 30° at 577 m.
func TestImpossibleSlopesGetANote(t *testing.T) {
	t.Parallel()
	for overrides, want := range map[string]string{
		"elevation=[0,950]":      "",
		"elevation=[0,1100]":     "steeper than 48°",
		"elevation=[700,3700]":   "steeper than 72°, and real mountains seldom pass 40°; elevation=[700, 1277] suits",
		"elevation=[-1000,3000]": "elevation=[-144, 433] suits",
		"elevation=[-3000,-1]":   "",
		"extent=50 size=9":       "--resize",
	} {
		testbed.WantNote(t, overrides, testbed.NotesOn(t, testbed.EastwardRamp, strings.Fields(overrides)...), want)
	}
	testbed.WantNote(t, "fine noise on a wide map", testbed.NotesOn(t, "{extent: 1e5, size: 8193, layers: [{scale: 100}]}"), "steeper")

	cliff := testbed.Sculpt(t, testbed.Incline(90, 60))
	testbed.WantNote(t, "real ground", testbed.NotesOn(t, cliff), "")
	testbed.WantNote(t, "real ground, squeezed", testbed.NotesOn(t, cliff, "extent=500"), "steeper than 74°")

	o, notes := testbed.Noting()
	steep, path := testbed.Load(t, testbed.EastwardRamp, "extent=50"), filepath.Join(t.TempDir(), "a.png")
	fixture.Must(pipeline.WriteTexture(t.Context(), steep, path, pipeline.TextureOptions{Options: o}))
	testbed.WantNote(t, "a texture", notes, "")
}

// Samples are 10 m apart, and noise shows in full from three of them to a wavelength.
func TestNoiseTooFineForTheSizeGetsANote(t *testing.T) {
	t.Parallel()
	const gentle = "size: 101\nextent: 1000\nelevation: [0, 1]\n"
	for keys, want := range map[string]string{
		"layers: [{scale: 30}]":                             "",
		"layers: [{scale: 20}]":                             "layers.0: most of this noise is too fine",
		"layers: [{scale: 12}]":                             "set size=251 or more, or make its scale at least 30",
		"layers: [{scale: 100, stretch: 0.2}]":              "set size=151 or more, or make its scale at least 150",
		"layers: [{scale: 100, persistence: 1}]":            "too fine for samples 10 m apart",
		"layers: [{}, {scale: 20, weight: 0}]":              "",
		"layers: [{mask: {scale: 20}}]":                     "layers.0.mask: most",
		"steps: [{invert: {mask: {scale: 20}}}]":            "steps.0.invert.mask: most",
		"layers: [{shape: radial, warp: {}}]":               "",
		"layers: [{bands: [{scale: 5}, {}, {}]}]":           "",
		"layers: [{bands: [{scale: 5}, {amplitude: 0.5}]}]": "make its bands 6 times as long",
	} {
		testbed.WantNote(t, keys, testbed.NotesOn(t, gentle+keys), want)
	}
	o, notes := testbed.Noting()
	fixture.OK(t, pipeline.Check(t.Context(), testbed.Load(t, gentle, "layers.0.scale=20"), o))
	testbed.WantNote(t, "check", notes, "too fine")
}

func TestTheRemediesOfNotesWork(t *testing.T) {
	t.Parallel()
	remedy := regexp.MustCompile(`elevation=\[.*?\]|size=\d+`)
	for _, preset := range []string{
		"{size: 65, extent: 1000, elevation: [700, 3500], steps: [erode]}",
		"{size: 65, extent: 1000, elevation: [-300, 900], layers: [{scale: 300}]}",
		"{size: 65, extent: 1000, elevation: [0, 1], layers: [{scale: 7}]}",
	} {
		override := remedy.FindString(testbed.NotesOn(t, preset).String())
		if override == "" {
			t.Fatalf("%s gets no remedy", preset)
		}
		testbed.WantNote(t, preset+" with "+override, testbed.NotesOn(t, preset, override), "")
	}
}
