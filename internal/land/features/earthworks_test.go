package features_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// gully is the hillside, with a dry gully down its middle. The argument is its weight.
const gully = "layers.1={path: [[-50, 100], [250, 100]], radius: 25, blend: subtract, weight: %g}"

func deepestHollow(l level) float32 {
	return slices.Max(snapshot{ground: l.Ground, water: l.Water}.ponding())
}

func TestFillAcrossAGullyLeavesNoPit(t *testing.T) {
	t.Parallel()
	const road = "{road: {through: [[100, 20], [100, 180]], route: exact, grade: 2}}"
	shallow, deep := levelOf(t, testbed.Hillside, road, fmt.Sprintf(gully, 0.1)), levelOf(t, testbed.Hillside, road, fmt.Sprintf(gully, 0.4))
	testbed.WantNear(t, "the bridges over a shallow gully", len(shallow.Roads[0].Bridges), 0, 0)
	testbed.WantNear(t, "the bridges over a deep gully", len(deep.Roads[0].Bridges), 1, 0)
	deep.wantNote(t, "crosses dry ground on a bridge")
	deep.notes = ""
	pad := levelOf(t, testbed.Hillside, "{pad: {area: [[95, 60], [105, 60], [105, 140], [95, 140]]}}", fmt.Sprintf(gully, 0.2))
	for name, l := range map[string]level{"silt behind a road": shallow, "a bridge": deep, "silt behind a pad": pad} {
		testbed.WantBetween(t, "the deepest hollow, with "+name, deepestHollow(l), 0, 0.5)
		if l.notes != "" {
			t.Errorf("%s: got the notes %q", name, l.notes)
		}
	}
	valley := testbed.Sculpt(t, func(east, south float64) float64 { return 100 + east/40 + math.Abs(south-500)/5 })
	levelOf(t, valley, "{pad: {area: [[480, 440], [520, 440], [520, 560], [480, 560]], height: 117}}").wantNote(t, "leaves a closed hollow")

	quarry := levelOf(t, testbed.Meadow, "{pad: {center: [100, 100], radius: 20, height: 115}}")
	testbed.WantNear(t, "the depth of a pad that is sunk on purpose", deepestHollow(quarry), 5, 0.01)
}

func TestCutAndFillAreMeasured(t *testing.T) {
	t.Parallel()
	block := testbed.Importable(t, fixture.Grid(9, 9, 5, func(_, _ float64) float64 { return 0 }))
	bare := testbed.Heights(t, testbed.Hillside)
	for _, feature := range []string{
		"pad: {name: it, center: [100, 100], radius: 30}", "lake: {name: it, center: [100, 100], radius: 30}",
		"road: {name: it, through: [[20, 20], [180, 180]], route: exact, grade: 8}", "river: {name: it, through: [[200, 20], [0, 180]]}",
		fmt.Sprintf("stamp: {name: it, file: %q, center: [100, 100], height: 5}", block),
	} {
		land := testbed.Open(t, testbed.Hillside, "features=[{"+feature+"}]")
		var want pipeline.FeatureInfo
		for _, change := range testbed.Minus(testbed.Window(land, land.Bounds()), bare).Data {
			cut, fill := max(-float64(change), 0), max(float64(change), 0)
			want.CutDepth, want.FillDepth = max(want.CutDepth, cut), max(want.FillDepth, fill)
			want.CutVolume, want.FillVolume = want.CutVolume+cut, want.FillVolume+fill
		}
		got := fixture.Must(land.Features(t.Context()))[0]
		if got.Name != "it" || !strings.HasPrefix(feature, got.Kind+":") {
			t.Errorf("%s: got %+v", feature, got)
		}
		testbed.WantNear(t, got.Kind+": the deepest cut", got.CutDepth, want.CutDepth, 0.6)
		testbed.WantNear(t, got.Kind+": the highest fill", got.FillDepth, want.FillDepth, 0.6)
		slack := 0.05 * (want.CutVolume + want.FillVolume)
		testbed.WantNear(t, got.Kind+": the volume cut", got.CutVolume, want.CutVolume, slack)
		testbed.WantNear(t, got.Kind+": the volume filled", got.FillVolume, want.FillVolume, slack)
	}
}

func TestDeepEarthworksGetANoteWithTheirLine(t *testing.T) {
	t.Parallel()
	o, notes := testbed.Noting()
	o.Cache = pipeline.NewCache(64 << 20)
	for _, c := range []struct{ lines, want string }{
		{"  - pad: {name: fort, center: [100, 100], height: 134.5}", ""},
		{"  - pad: {name: fort, center: [100, 100], height: 136}", "test.yaml:7: the pad fort fills 16 m above the ground at"},
		{"\n  - pad: {name: fort, center: [100, 100], height: 136}", "test.yaml:8: the pad fort fills 16 m"},
		{"  - pad: {center: [100, 100], height: 102}", "features.0.pad cuts 18 m into the ground"},
		{"  - pad: {center: [100, 100], height: 102}", "; remove its `height`, or move it"},
		{"  - lake: {center: [100, 100], radius: 80, depth: 25}", ""}, // as deep as it was asked to be
	} {
		notes.Reset()
		testbed.OpenWith(t, o, testbed.Meadow+"features:\n"+c.lines)
		testbed.WantNote(t, c.lines, notes, c.want)
	}
}
