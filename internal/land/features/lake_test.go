package features_test

import (
	"fmt"
	"image"
	"math"
	"testing"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
)

// Keys: Feature.lake Lake.name Lake.center Lake.radius Lake.area Lake.level Lake.depth Lake.roughness
func TestALakeIsLevelAndHeldByItsShore(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Hillside, "{lake: {name: tarn, center: [100, 100], radius: 30, level: 123, depth: 3, roughness: 0}}")
	l.CheckLevel(t)
	if len(l.Lakes) != 1 || l.Lakes[0].Name != "tarn" || l.Lakes[0].Level != 123 {
		t.Fatalf("got the lakes %v", l.Lakes)
	}
	testbed.WantNear(t, "the depth", l.depth(100, 100), 3, 0.001)
	testbed.WantNear(t, "the area", testbed.ShareOf(l.Water.Data, func(d float32) bool { return d > 0 })*201*201, math.Pi*30*30, 40)
	testbed.WantBetween(t, "the dam, where the ground was at 113.6 m", l.height(68, 100), 123, 124)

	const square = "{lake: {area: [[60, 60], [140, 60], [140, 140], [60, 140]], roughness: %g}}"
	plain, rough := levelOf(t, testbed.Hillside, fmt.Sprintf(square, 0.0)), levelOf(t, testbed.Hillside, fmt.Sprintf(square, 1.0))
	testbed.WantNear(t, "the area of a square", plane.Area(plain.Lakes[0].Outline), 80*80, 0)
	testbed.WantBetween(t, "its level, where a dam takes a third of the slope from 112 to 128 m", plain.Lakes[0].Level, 116, 119)
	var strays float64
	for _, p := range rough.Lakes[0].Outline {
		strays = max(strays, plain.Lakes[0].FromShore(p))
	}
	testbed.WantBetween(t, "how far a rough shore strays, at most its radius", strays, 5, 40)
	rough.CheckLevel(t)

	fed := levelOf(t, testbed.Hillside, "{river: {name: brook, through: [[200, 100], [0, 100]], wander: 0}}, {lake: {center: [100, 100], radius: 25}}")
	fed.CheckLevel(t)
	testbed.WantNear(t, "the rivers, where one runs through a lake", len(fed.Rivers), 1, 0)
}

// slope is a plane, 1 km square, that rises northward by a gradient.
func slope(gradient float64) string {
	return fmt.Sprintf("{size: 257, extent: 1000, elevation: [100, %g], layers: [{shape: linear, toward: 0}]}", 100+1000*gradient)
}

func TestALakeFitsTheSlopeThatItIsOn(t *testing.T) {
	t.Parallel()
	const lake = "{lake: {center: [500, 450], radius: 60}}"
	var areas []float64
	for _, gradient := range []float64{0.02, 0.15, 0.27} {
		l := levelOf(t, slope(gradient), lake)
		cut, fill := l.earthworks(t, slope(gradient))
		testbed.WantBetween(t, "the deepest cut", cut, 4, 15)
		testbed.WantBetween(t, "the highest fill", fill, 0, 8)
		testbed.WantNear(t, "the closed pits", l.pits(), 0, 0)
		if !l.Lakes[0].Holds(plane.Point{500, 450}) || l.notes != "" {
			t.Errorf("at %g: the lake misses its centre, or has the notes %q", gradient, l.notes)
		}
		areas = append(areas, plane.Area(l.Lakes[0].Outline)/(math.Pi*60*60))
	}
	testbed.WantBetween(t, "the share of its area that it keeps on gentle ground", areas[0], 0.75, 1.25)
	testbed.WantBetween(t, "the share on a slope of 15°", areas[2], 0.3, 0.6)
	levelOf(t, slope(0.8), lake).wantNote(t, "has room for only")
}

func TestALakesOutlineLiesOnItsShore(t *testing.T) {
	t.Parallel()
	for _, radius := range []int{4, 12, 60} {
		l := levelOf(t, testbed.Hillside, fmt.Sprintf("{lake: {center: [100, 100], radius: %d, depth: 2}}", radius))
		l.CheckOutlines(0.2)
		l.Report(t)
		testbed.WantBetween(t, "the places checked", l.Tried[audit.OnShore], 20, 1e4)
	}
}

func TestALakeLeavesEarlierFeaturesWhole(t *testing.T) {
	t.Parallel()
	const escarpment = "{size: 257, extent: 1000, elevation: [100, 400], " +
		"layers: [{shape: linear, toward: 0, curve: [[0, 0], [0.3, 0.02], [0.7, 0.98], [1, 1]]}]}"
	const low = "{lake: {center: [500, 800], radius: 60}}"
	alone, both := levelOf(t, escarpment, low), levelOf(t, escarpment, low+", {lake: {center: [500, 300], radius: 70}}")
	foot := image.Rect(0, 128, 257, 257)
	if !testbed.Same(alone.Ground.Crop(foot), both.Ground.Crop(foot)) {
		t.Error("the dam of a lake on the brow reaches the foot of the escarpment")
	}

	l := levelOf(t, testbed.Hillside, "{pad: {center: [100, 50], radius: 15}}, {lake: {center: [100, 105], radius: 55}}")
	l.CheckLevel(t)
	testbed.WantNear(t, "the pad in the drawn outline", l.height(100, 60), l.Pads[0].Height, 0.01)
}

func TestAStreamLeavesALakeDownTheFaceOfItsDam(t *testing.T) {
	t.Parallel()
	const brook = "{river: {name: brook, through: [[500, 0], [500, 1000]], width: 4, wander: 0}}"
	before := levelOf(t, slope(0.2), brook)
	l := levelOf(t, slope(0.2), brook+", {lake: {center: [500, 300], radius: 50}}")
	l.CheckLevel(t)
	testbed.WantNear(t, "the parts of the brook", len(l.Rivers), 1, 0)
	below := image.Rect(0, 105, 257, 257) // from 410 m
	if !testbed.Same(before.Ground.Crop(below), l.Ground.Crop(below)) {
		t.Error("the brook is still on an embankment 60 m below the lake")
	}

	beside := levelOf(t, testbed.Hillside, "{river: {through: [[80, 0], [70, 200]], width: 4, wander: 0}}, "+
		"{lake: {center: [103, 100], radius: 20, roughness: 0}}")
	beside.CheckLevel(t)
	testbed.WantNear(t, "the parts of a brook that passes below the dam", len(beside.Rivers), 1, 0)
}

func TestALakeThatDeepensARiverFarDownstreamGetsANote(t *testing.T) {
	t.Parallel()
	const features = "{river: {name: brook, through: [[0, 150], [300, 150]], wander: 0}}, " +
		"{lake: {center: [60, 150], radius: 20, level: %d, roughness: 0}}"
	low := levelOf(t, gentleFall, fmt.Sprintf(features, 21))
	low.CheckLevel(t)
	low.wantNote(t, "lies below the river brook, and deepens its bed as far as [2")
	if usual := levelOf(t, gentleFall, fmt.Sprintf(features, 24)); usual.notes != "" {
		t.Errorf("at the brook's own level: got the notes %q", usual.notes)
	}
}

func TestAFeatureThatBuriesALakeGetsANote(t *testing.T) {
	t.Parallel()
	const lake = "{lake: {name: mere, center: [500, 500], radius: 60, roughness: 0}}, "
	for later, note := range map[string]string{
		"{pad: {name: fort, center: [500, 500], radius: 80}}":                            "the pad fort covers 100% of the lake mere; move",
		"{pad: {name: fort, center: [560, 500], radius: 55}}":                            "% of the lake mere; move",
		"{lake: {name: tarn, center: [500, 500], radius: 70, level: 113, roughness: 0}}": "the lake tarn covers 100% of the lake mere",
	} {
		levelOf(t, slope(0.02), lake+later).wantNote(t, note)
	}
	for _, harmless := range []string{
		lake + "{pad: {center: [560, 500], radius: 12}}",
		lake + "{lake: {center: [560, 500], radius: 60}}",
		"{lake: {center: [0, 500], radius: 60, roughness: 0}}, {pad: {center: [60, 500], radius: 8}}",
	} {
		if l := levelOf(t, slope(0.02), harmless); l.notes != "" {
			t.Errorf("%s: got the notes %q", harmless, l.notes)
		}
	}
}

func TestTheCutBehindAHeadlandHasNoCrease(t *testing.T) {
	t.Parallel()
	l := levelOf(t, "{size: 201, extent: 200, elevation: [100, 160], layers: [{shape: linear, toward: 0}]}",
		"{lake: {area: [[60, 100], [85, 100], [100, 112], [115, 100], [140, 100], [140, 130], [60, 130]], level: 121, roughness: 0}}")
	var sharpest float64
	for south := 78.0; south <= 92; south++ {
		sharpest = max(sharpest, math.Abs(l.height(99, south)-2*l.height(100, south)+l.height(101, south)))
	}
	testbed.WantBetween(t, "the sharpest change of gradient across the headland", sharpest, 0, 0.2)
}

func TestNoRiverBedInALakeLiesBelowTheSea(t *testing.T) {
	t.Parallel()
	const (
		marsh = "{size: 129, extent: 256, elevation: [2, 3], layers: [{shape: linear, toward: 270}]}"
		river = "{river: {through: [[0, 128], [256, 128]], width: 10, depth: 3, wander: 0}}"
		lake  = "{lake: {center: [128, 128], radius: 40, roughness: 0}}"
	)
	for _, features := range []string{river + ", " + lake, lake + ", " + river} {
		l, lowest := levelOf(t, marsh, features), math.Inf(1)
		for east := 92.0; east <= 164; east += 2 {
			lowest = min(lowest, l.height(east, 128))
		}
		testbed.WantBetween(t, "the lowest bed in the lake", lowest, 0.01, 1)
		l.wantNote(t, "would be sea; move it to higher ground")
	}
}
