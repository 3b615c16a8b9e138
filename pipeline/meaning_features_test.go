package pipeline_test

import (
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// A level is a build with features, and the notes that it gave.
type level struct {
	*waterAudit
	notes string
}

func levelOf(t *testing.T, input, features string, overrides ...string) level {
	t.Helper()
	var notes []string
	o := testbed.Caching()
	o.Note = func(text string) { notes = append(notes, text) }
	a := auditWater(t, o, input, append([]string{"features=[" + features + "]"}, overrides...)...)
	return level{a, strings.Join(notes, "\n")}
}

func (l level) height(east, south float64) float64 {
	return between(l.ground, hydro.Place{east, south})
}
func (l level) depth(east, south float64) float64 { return between(l.water, hydro.Place{east, south}) }

func (l level) wantNote(t *testing.T, part string) {
	t.Helper()
	if !strings.Contains(l.notes, part) {
		t.Errorf("got the notes %q, want one with %q", l.notes, part)
	}
}

// Keys: Layer.path Layer.area
func TestDrawnLayersFallFromOneToNothingAtTheirRadius(t *testing.T) {
	t.Parallel()
	// A smooth step has these values at its quarters.
	testbed.WantProfile(t, "a path", testbed.Heights(t, testbed.SquareKilometre+"layers: [{path: [[500, 0], [500, 1000]], radius: 400}]"),
		0, 0, 15.625, 50, 84.375, 100, 84.375, 50, 15.625, 0, 0)
	testbed.WantProfile(t, "an area", testbed.Heights(t, testbed.SquareKilometre+"layers: [{area: [[0, 0], [300, 0], [300, 1000], [0, 1000]], radius: 400}]"),
		100, 100, 100, 100, 84.375, 50, 15.625, 0, 0, 0, 0)

	bend := testbed.Heights(t, testbed.SquareKilometre+"layers: [{path: [[100, 900], [500, 100], [900, 900]], radius: 50}]")
	testbed.WantNear(t, "a path at its middle point", bend.At(50, 10), 100, 0.01)
	testbed.WantBetween(t, "a path on the straight line between its points", bend.At(30, 50), 0, 80)

	masked := testbed.Heights(t, testbed.EastwardRamp, "steps=[clamp: {max: 10, mask: {area: [[450, 0], [750, 0], [750, 1000], [450, 1000]], radius: 1}}]")
	testbed.WantProfile(t, "a clamp within an area", masked, 0, 10, 20, 30, 40, 10, 10, 10, 80, 90, 100)

	wrapped := testbed.Heights(t, testbed.SquareKilometre+"tileable: true\nlayers: [{path: [[0, 200], [0, 800]], radius: 400}]")
	testbed.WantProfile(t, "a path on the edge of a tileable terrain", wrapped, 100, 84.375, 50, 15.625, 0, 0, 0, 15.625, 50, 84.375, 100)
}

func TestWarpMovesAFileAsItDoesAShape(t *testing.T) {
	t.Parallel()
	const warp = "warp: {strength: 150, scale: 400}"
	ramp := testbed.Sculpt(t, func(east, _ float64) float64 { return east / 10 })
	shape := testbed.Heights(t, testbed.SquareKilometre+"layers: [{shape: linear, toward: 90, "+warp+"}]")
	file := testbed.Heights(t, testbed.SquareKilometre+fmt.Sprintf("layers: [{file: %q, %s}]", ramp, warp))
	testbed.WantBetween(t, "how far the warp moves the ramp", testbed.Difference(shape, testbed.Heights(t, testbed.EastwardRamp)), 1, 15)
	testbed.WantBetween(t, "the file against the shape", testbed.Difference(shape, file), 0, 0.02)
}

// Keys: Feature.pad Pad.name Pad.center Pad.radius Pad.area Pad.height Pad.bank
func TestAPadIsLevelWithBanksAtItsAngle(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Meadow, "{pad: {name: green, center: [100, 100], radius: 20, height: 130, bank: 45}}")
	if len(l.Pads) != 1 || l.Pads[0].Name != "green" || l.Pads[0].Height != 130 {
		t.Fatalf("got the pads %v", l.Pads)
	}
	testbed.WantNear(t, "the area", plane.Area(l.Pads[0].Outline), math.Pi*20*20, 2)
	testbed.WantNear(t, "the edge", l.height(120, 100), 130, 0)
	testbed.WantNear(t, "the bank's fall in 3 m", l.height(124, 100)-l.height(127, 100), 3, 0.05)
	testbed.WantNear(t, "the ground beyond", l.height(136, 100), 120, 0)

	gentle := levelOf(t, testbed.Meadow, "{pad: {center: [100, 100], radius: 20, height: 110, bank: 20}}")
	testbed.WantNear(t, "a cut's rise in 10 m", gentle.height(137, 100)-gentle.height(127, 100), 10*math.Tan(testbed.ToRadians(20)), 0.05)

	balanced := levelOf(t, testbed.Hillside, "{pad: {area: [[40, 80], [100, 80], [100, 120], [40, 120]]}}")
	testbed.WantNear(t, "the height where cut and fill balance", balanced.Pads[0].Height, 114, 0.1)
	moved := testbed.Minus(balanced.ground, testbed.Heights(t, testbed.Hillside))
	testbed.WantNear(t, "the earth left over", testbed.MeanOf(moved.Data)/testbed.RootMeanSquare(moved.Data), 0, 0.01)
	testbed.WantNear(t, "a corner", balanced.height(40, 120), balanced.Pads[0].Height, 0.001)

	quay := levelOf(t, testbed.Hillside, "{pad: {center: [50, 100], radius: 20}}", "sea_level=112")
	testbed.WantNear(t, "a pad on the shore", quay.Pads[0].Height, 113, 0)
}

// Keys: Feature.road Road.name Road.through Road.width Road.grade Road.bank
func TestARoadWindsToKeepItsGrade(t *testing.T) {
	t.Parallel()
	var lengths []float64
	for _, grade := range []float64{25, 12, 6} {
		l := levelOf(t, testbed.Hillside, fmt.Sprintf("{road: {name: lane, through: [[20, 100], [180, 100]], width: 4, grade: %g}}", grade))
		road := l.Roads[0]
		if road.Name != "lane" || road.Width != 4 || road.place(0) != (hydro.Place{20, 100}) ||
			road.place(len(road.Points)-1) != (hydro.Place{180, 100}) {
			t.Errorf("at %g%%: got %s, %g m wide, from %v", grade, road.Name, road.Width, road.Points[0])
		}
		l.checkRoad(road, grade)
		l.report(t)
		lengths = append(lengths, slices.Max(road.along()))
	}
	testbed.WantNear(t, "the length where it can go straight", lengths[0], 160, 2)
	// It climbs 32 m, less the 3 m that each end may lie from the ground.
	testbed.WantBetween(t, "the length at 12%", lengths[1], 26/0.12, 1.5*32/0.12)
	testbed.WantBetween(t, "the length at 6%", lengths[2], 26/0.06, 1.5*32/0.06)

	for _, bank := range []float64{30, 60} {
		pads := "{pad: {center: [10, 100], radius: 3, height: 126, bank: 85}}, {pad: {center: [70, 100], radius: 3, height: 126, bank: 85}}"
		l := levelOf(t, testbed.Meadow, pads+fmt.Sprintf(", {road: {through: [[10, 100], [70, 100]], width: 6, grade: 1, bank: %g}}", bank))
		road, i := l.Roads[0], len(l.Roads[0].Points)/2
		aside := road.place(i + 1).Minus(road.place(i - 1)).Unit().Right()
		across := func(metres float64) float64 { return between(l.ground, road.place(i).Plus(aside.Times(metres))) }
		testbed.WantNear(t, "the causeway's edge", across(2.5), across(0), 0.01)
		testbed.WantNear(t, "its bank's fall in 1 m", across(4.5)-across(5.5), math.Tan(testbed.ToRadians(bank)), 0.15*math.Tan(testbed.ToRadians(bank)))
	}
}

func TestARoadMeetsPadsAndRoadsAndBridgesRivers(t *testing.T) {
	t.Parallel()
	// The roads come first in the list, and still have to meet what follows.
	const roads = "{road: {name: lane, through: [[30, 30], [130, 170]], grade: 15}}, " +
		"{road: {name: spur, through: [[30, 170], [130, 20]], grade: 15}}, "
	const rest = "{pad: {center: [30, 30], radius: 15, height: 108}}, {river: {through: [[200, 130], [0, 130]], width: 6}}"
	l, without := levelOf(t, testbed.Hillside, roads+rest), levelOf(t, testbed.Hillside, rest)
	lane, spur := l.Roads[0], l.Roads[1]
	testbed.WantNear(t, "the road on the pad", lane.Points[3][2], 108, 0)
	least, step := math.Inf(1), 0.0
	for i, p := range lane.Points {
		for k, q := range spur.Points {
			if d := metresApart(lane.place(i), spur.place(k)); d < least {
				least, step = d, p[2]-q[2]
			}
		}
	}
	testbed.WantBetween(t, "how near the roads come", least, 0, 1.5)
	testbed.WantNear(t, "the step between them there", step, 0, 0.15*least+centimetre)
	for _, road := range l.Roads {
		testbed.WantNear(t, "the bridges of "+road.Name, len(road.Bridges), 1, 0)
		l.checkRoad(road, 15)
	}
	l.report(t)
	if !testbed.Same(l.water, without.water) {
		t.Error("the roads changed the water")
	}
}

// Keys: Feature.river River.name River.through River.width River.depth River.wander
func TestARiverRunsDownhillThroughWhatIsInItsWay(t *testing.T) {
	t.Parallel()
	const ridge = "layers.1={path: [[100, 0], [100, 200]], radius: 30, weight: 0.5}"
	l := levelOf(t, testbed.Hillside, "{river: {name: brook, through: [[200, 100], [0, 100]], width: 10, depth: 2, wander: 0}}", ridge)
	brook := l.Rivers[0]
	l.checkCourse(0, brook)
	l.checkChannel(0, brook)
	l.report(t)
	testbed.WantNear(t, "the depth", l.depth(60, 100), 2, 0.01)
	across := l.water.Crop(image.Rect(60, 0, 61, 201))
	testbed.WantNear(t, "the samples within 5 m of its line that are wet", len(testbed.ValuesWhere(across, across, 0.001, 9)), 9, 0)
	testbed.WantBetween(t, "the gorge's depth", l.height(100, 10)-l.height(100, 100), 5, 20)
	if brook.Name != "brook" || l.notes != "" {
		t.Errorf("got the name %q and the notes %q", brook.Name, l.notes)
	}

	const trough = "layers.1={path: [[200, 100], [100, 125], [0, 100]], radius: 40, blend: subtract, weight: 0.3}"
	wandering := levelOf(t, testbed.Hillside, "{river: {through: [[200, 100], [0, 100]], width: 3, wander: 1}}", trough).Rivers[0]
	testbed.WantNear(t, "how far south it finds the low ground", wandering.Points[len(wandering.Points)/2][1], 125, 10)

	levelOf(t, testbed.Hillside, "{river: {through: [[0, 100], [200, 100]]}}").wantNote(t, "drawn uphill")
	levelOf(t, testbed.Hillside, "{river: {through: [[200, 100], [60, 100]]}}").wantNote(t, "ends on dry land at [60, 100]")
}

func TestRiversJoinEachOther(t *testing.T) {
	t.Parallel()
	const trunk, side = "{river: {name: trunk, through: [[200, 60], [0, 60]], width: 8}}", "{river: {name: side, through: [[200, 170], [70, 70]], width: 3}}"
	for _, features := range []string{trunk + ", " + side, side + ", " + trunk} {
		l := levelOf(t, testbed.Hillside, features)
		if len(l.Rivers) != 2 || l.Rivers[1].Name != "side" || l.Rivers[1].Into == nil || l.notes != "" {
			t.Fatalf("%s: got %d rivers, and the notes %q", features, len(l.Rivers), l.notes)
		}
		l.checkLevel(t)
	}

	byLength := func(a, b riverLine) int { return len(a.Points) - len(b.Points) }
	natural := slices.MaxFunc(levelOf(t, hillyLevel, "", "size=97").Rivers, byLength).Points
	at := natural[len(natural)/3]
	l := levelOf(t, hillyLevel, fmt.Sprintf("{river: {name: leat, through: [[384, %g], [0, %[1]g]], width: 12}}", at[1]), "size=97")
	leat := slices.IndexFunc(l.Rivers, func(r riverLine) bool { return r.Name == "leat" })
	if !slices.ContainsFunc(l.Rivers, func(r riverLine) bool { return r.Name == "" && r.Into != nil && *r.Into == leat }) {
		t.Error("no natural stream joins the river")
	}
}

// Keys: Feature.lake Lake.name Lake.center Lake.radius Lake.area Lake.level Lake.depth Lake.roughness
func TestALakeIsLevelAndHeldByItsShore(t *testing.T) {
	t.Parallel()
	l := levelOf(t, testbed.Hillside, "{lake: {name: tarn, center: [100, 100], radius: 30, level: 123, depth: 3, roughness: 0}}")
	l.checkLevel(t)
	if len(l.Lakes) != 1 || l.Lakes[0].Name != "tarn" || l.Lakes[0].Level != 123 {
		t.Fatalf("got the lakes %v", l.Lakes)
	}
	testbed.WantNear(t, "the depth", l.depth(100, 100), 3, 0.001)
	testbed.WantNear(t, "the area", testbed.ShareOf(l.water.Data, func(d float32) bool { return d > 0 })*201*201, math.Pi*30*30, 40)
	testbed.WantBetween(t, "the dam, where the ground was at 113.6 m", l.height(68, 100), 123, 124)

	const square = "{lake: {area: [[60, 60], [140, 60], [140, 140], [60, 140]], roughness: %g}}"
	plain, rough := levelOf(t, testbed.Hillside, fmt.Sprintf(square, 0.0)), levelOf(t, testbed.Hillside, fmt.Sprintf(square, 1.0))
	testbed.WantNear(t, "the area of a square", plane.Area(plain.Lakes[0].Outline), 80*80, 0)
	testbed.WantBetween(t, "its level, where the ground is from 112 to 128 m", plain.Lakes[0].Level, 111, 114)
	var strays float64
	for _, p := range rough.Lakes[0].Outline {
		strays = max(strays, plain.Lakes[0].fromShore(p))
	}
	testbed.WantBetween(t, "how far a rough shore strays, at most its radius", strays, 5, 40)
	rough.checkLevel(t)

	fed := levelOf(t, testbed.Hillside, "{river: {name: brook, through: [[200, 100], [0, 100]], wander: 0}}, {lake: {center: [100, 100], radius: 25}}")
	fed.checkLevel(t)
	testbed.WantNear(t, "the rivers, where one runs through a lake", len(fed.Rivers), 1, 0)
}

// Keys: Feature.stamp Stamp.name Stamp.file Stamp.encoding Stamp.samples Stamp.center Stamp.width Stamp.height
// Keys: Stamp.rotation Stamp.softness Stamp.replace
func TestAStampIsPlacedTurnedSizedAndBlendedIn(t *testing.T) {
	t.Parallel()
	// The wedge is 40 m by 20 m, and rises 8 m toward the east.
	wedge := fixture.Grid(41, 21, 1, func(east, _ float64) float64 { return 500 + east/5 })
	file := testbed.Importable(t, wedge)
	stamped := func(input, keys string) *heightmap.Grid {
		return testbed.Minus(testbed.Heights(t, input, fmt.Sprintf("features=[{stamp: {file: %q, center: [100, 100], %s}}]", file, keys)), testbed.Heights(t, input))
	}
	own := stamped(testbed.Hillside, "name: wedge, softness: 0")
	testbed.WantNear(t, "near the east end, at its own size", own.At(115, 109), 7, 0.001)
	testbed.WantNear(t, "beyond its side", own.At(115, 111), 0, 0)
	testbed.WantNear(t, "twice as wide, and so twice as high", stamped(testbed.Hillside, "width: 80, softness: 0").At(130, 119), 14, 0.001)
	testbed.WantNear(t, "dug in", stamped(testbed.Hillside, "height: -16, softness: 0").At(115, 100), -14, 0.001)
	testbed.WantNear(t, "turned to rise southward", stamped(testbed.Hillside, "rotation: 90, softness: 0").At(100, 115), 7, 0.001)
	testbed.WantNear(t, "half faded in", stamped(testbed.Hillside, "softness: 0.5").At(115, 100), 3.5, 0.001)
	// The ground is at 120 m under its middle, and 3 m higher here.
	testbed.WantNear(t, "in place of the ground", stamped(testbed.Hillside, "replace: true, softness: 0").At(115, 100), 7-3, 0.01)

	file = testbed.WriteHeights(t, filepath.Join(t.TempDir(), "wedge.r32"), wedge)
	fixture.OK(t, os.Rename(file, file+".bin"))
	file += ".bin"
	raw := stamped(testbed.Hillside, "encoding: r32, samples: [41, 21], width: 40, height: 8, softness: 0")
	testbed.WantNear(t, "the same heights without a header", testbed.Difference(raw, own), 0, 0)
}

func TestWhatCannotBeBuiltIsRefusedWithItsLine(t *testing.T) {
	t.Parallel()
	const cliff = "layers.0={area: [[100, -9], [300, -9], [300, 300], [100, 300]], radius: 5};elevation=[100, 400]"
	for _, c := range []struct{ feature, overrides, want string }{
		{"road: {through: [[20, 100], [180, 100]], grade: 5}", cliff, "through.1: found no way from [20, 100], at 100 m, to [180, 100], at 400 m"},
		{"road: {through: [[20, 100], [280, 100]]}", "", "through.1: [280, 100] is off the map"},
		{"road: {through: [[20, 100], [20, 100]]}", "", "through.1: found [20, 100] twice in a row"},
		{"road: {through: [[20, 100]]}", "", "through: found a list of 1, want a list of 2 to 256 items"},
		{"pad: {center: [-5, 0]}", "", "center: [-5, 0] is off the map"},
		{"pad: {radius: 5}", "", "pad: `center` or `area` is missing"},
		{"pad: {center: [5, 5], area: [[0, 0], [9, 0], [0, 9]]}", "", "area: has no use for `center`"},
		{"pad: {area: [[0, 0], [50, 50], [50, 0], [0, 50]]}", "", "area.2: the outline crosses itself, where [0, 0] to [50, 50] meets [50, 0] to [0, 50]"},
		{"pad: {area: [[0, 0], [10, 10], [20, 20]]}", "", "area: the corners lie on one line"},
		{"lake: {center: [99, 99], level: 110}", "sea_level=115", "level: found 110, which is not above sea_level"},
		{"lake: {center: [75, 99], radius: 20}", "sea_level=115", "level: is missing, and the lake reaches into the sea"},
		{"pad: {center: [9,9,120]}", "", "center: found a list of 3, want two numbers, [east, south], with no height"},
		{"lake: {name: road, center: [99, 99]}", "", `name: "road" is a kind of feature`},
		{"stamp: {file: none.png, center: [9, 9]}", "", "file: open none.png"},
		{"bridge: {}", "", "bridge: unknown key"},
	} {
		overrides := strings.FieldsFunc(c.overrides, func(r rune) bool { return r == ';' })
		p, err := presets.Parse([]byte(testbed.Hillside+"features:\n  - "+c.feature), "test.yaml", overrides...)
		if err == nil {
			_, err = pipeline.New(t.Context(), p, pipeline.Options{})
		}
		testbed.WantError(t, err, "test.yaml:7: features.0.")
		testbed.WantError(t, err, c.want)
	}
}

// Keys: Preset.features
func TestRoadsAndWalkableLandAreMeasured(t *testing.T) {
	t.Parallel()
	land := testbed.Open(t, testbed.Hillside, "features=[{road: {name: ramp, through: [[20, 100], [180, 100]], grade: 30}}]")
	roads := fixture.Must(land.Roads(t.Context()))
	if len(roads) != 1 || roads[0].Name != "ramp" || roads[0].Bridges != 0 {
		t.Fatalf("got %+v", roads)
	}
	testbed.WantNear(t, "the length", roads[0].Length, 160, 3)
	testbed.WantNear(t, "the grade up a slope of 1 in 5", roads[0].SteepestGrade, 20, 0.1)

	// The west is sea, the middle gentle and the east steep.
	ground := testbed.Sculpt(t, func(east, _ float64) float64 { return (east-200)/10 + max(east-800, 0) })
	testbed.WantNear(t, "the walkable share", fixture.Must(testbed.Open(t, ground).Info(t.Context())).Walkable, 0.75, 0.01)
}

func TestFeaturesMeetTheSea(t *testing.T) {
	t.Parallel()
	const sea = "sea_level=110" // the shore is 50 m from the west edge
	bare := testbed.Heights(t, testbed.Hillside)
	for _, end := range []int{0, 30, 50, 65} {
		l := levelOf(t, testbed.Hillside, fmt.Sprintf("{river: {through: [[200, 100], [%d, 100]], width: 6}}", end), sea)
		l.checkLevel(t)
		raised := testbed.Minus(l.ground, bare)
		testbed.WantNear(t, "the most that the sea's bed is raised", slices.Max(testbed.ValuesWhere(raised, bare, 0, 109.99)), 0, 0)
		points := l.Rivers[0].Points
		testbed.WantBetween(t, "where the river ends", points[len(points)-1][0], 30, 50)
		if l.notes != "" {
			t.Errorf("ending at %d: got the notes %q", end, l.notes)
		}
	}
	lagoon := levelOf(t, testbed.Hillside, "{lake: {center: [70, 100], radius: 12, level: 112, depth: 5, roughness: 0}}", sea)
	lagoon.wantNote(t, "only 1.8 m deep")
	lagoon.checkLevel(t)
	levelOf(t, testbed.Hillside, "{pad: {center: [20, 100], radius: 9}}", sea).wantNote(t, "makes an island")
	levelOf(t, testbed.Hillside, "{road: {through: [[60, 20], [20, 100]]}}", sea).wantNote(t, "ends over water at [20, 100]")
	levelOf(t, testbed.Hillside, "{road: {through: [[60, 100], [160, 100]], width: 3, grade: 4}}").wantNote(t, "a direct way needs a grade of 1")
}
