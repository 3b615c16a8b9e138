package features_test

import (
	"fmt"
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
	"github.com/terrain/terrain/internal/testbed/audit"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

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
	moved := testbed.Minus(balanced.Ground, testbed.Heights(t, testbed.Hillside))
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
		if road.Name != "lane" || road.Width != 4 || road.Place(0) != (hydro.Place{20, 100}) ||
			road.Place(len(road.Points)-1) != (hydro.Place{180, 100}) {
			t.Errorf("at %g%%: got %s, %g m wide, from %v", grade, road.Name, road.Width, road.Points[0])
		}
		l.CheckRoad(road, grade)
		l.Report(t)
		lengths = append(lengths, slices.Max(road.Along()))
	}
	testbed.WantNear(t, "the length where it can go straight", lengths[0], 160, 2)
	// It climbs 32 m, less the 3 m that each end may lie from the ground.
	testbed.WantBetween(t, "the length at 12%", lengths[1], 26/0.12, 1.5*32/0.12)
	testbed.WantBetween(t, "the length at 6%", lengths[2], 26/0.06, 1.5*32/0.06)

	for _, bank := range []float64{30, 60} {
		pads := "{pad: {center: [10, 100], radius: 3, height: 126, bank: 85}}, {pad: {center: [70, 100], radius: 3, height: 126, bank: 85}}"
		l := levelOf(t, testbed.Meadow, pads+fmt.Sprintf(", {road: {through: [[10, 100], [70, 100]], width: 6, grade: 1, bank: %g}}", bank))
		road, i := l.Roads[0], len(l.Roads[0].Points)/2
		aside := road.Place(i + 1).Minus(road.Place(i - 1)).Unit().Right()
		across := func(metres float64) float64 { return audit.Bilinear(l.Ground, road.Place(i).Plus(aside.Times(metres))) }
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
			if d := audit.MetresApart(lane.Place(i), spur.Place(k)); d < least {
				least, step = d, p[2]-q[2]
			}
		}
	}
	testbed.WantBetween(t, "how near the roads come", least, 0, 1.5)
	testbed.WantNear(t, "the step between them there", step, 0, 0.15*least+audit.Centimetre)
	for _, road := range l.Roads {
		testbed.WantNear(t, "the bridges of "+road.Name, len(road.Bridges), 1, 0)
		l.CheckRoad(road, 15)
	}
	l.Report(t)
	if !testbed.Same(l.Water, without.Water) {
		t.Error("the roads changed the water")
	}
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
