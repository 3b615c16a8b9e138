package features_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
)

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
		l := levelOf(t, testbed.Meadow, pads+fmt.Sprintf(", {road: {through: [[10, 100], [70, 100]], width: 6, grade: 1, route: exact, bank: %g}}", bank))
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

// tightestBend returns the least radius of a road, over arcs of some 8 m so that rounding does not count.
func tightestBend(road audit.Road) float64 {
	const span = 4
	last, tightest := len(road.Points)-1, math.Inf(1)
	first, end := span, last-span
	if road.Place(0) == road.Place(last) {
		first, end = last, 2*last
	}
	for i := first; i < end; i++ {
		a, b, c := road.Place((i-span)%last), road.Place(i%last), road.Place((i+span)%last)
		tightest = min(tightest, a.Distance(b)*b.Distance(c)*c.Distance(a)/math.Abs(2*b.Minus(a).Cross(c.Minus(b))))
	}
	return tightest
}

func lineOf(road audit.Road) *plane.Segments {
	points := make([]plane.Point, len(road.Points))
	for i := range points {
		points[i] = road.Place(i)
	}
	return plane.Line(points)
}

// downs is 512 m of gentle hills, with samples 2 m apart.
const downs = "size: 257\nextent: 512\nelevation: [20, 45]\nlayers: [{scale: 300, octaves: 3}]\n"

// Keys: Road.closed Road.route Road.radius
func TestNinePointsMakeARaceTrack(t *testing.T) {
	t.Parallel()
	points := []plane.Point{{80, 90}, {250, 70}, {430, 90}, {440, 230}, {310, 260}, {400, 400}, {260, 450}, {90, 420}, {130, 250}}
	through := strings.ReplaceAll(fmt.Sprint(points), " ", ", ")
	for keys, radius := range map[string]float64{
		"route: exact": 20, "route: exact, radius: 50": 50, "radius: 40": 40, "route: easiest": 20,
	} {
		l := levelOf(t, downs, fmt.Sprintf("{road: {through: %s, width: 10, closed: true, %s}}", through, keys))
		track := l.Roads[0]
		l.CheckRoad(track, 10)
		l.Report(t)
		if track.Points[0] != track.Points[len(track.Points)-1] || l.notes != "" {
			t.Errorf("%s: it runs from %v to %v, with the notes %q", keys, track.Points[0], track.Points[len(track.Points)-1], l.notes)
		}
		testbed.WantBetween(t, keys+": the tightest bend", tightestBend(track), 0.97*radius, 2*radius)
		miss := 10.0
		if strings.Contains(keys, "exact") {
			miss = 0.1
			testbed.WantBetween(t, keys+": the length", slices.Max(track.Along())/plane.Length(plane.Closed(points)), 1, 1.1)
		}
		for _, p := range points {
			testbed.WantBetween(t, fmt.Sprint(keys, ": the distance from ", p), lineOf(track).NearestFoot(p).Distance, 0, miss)
		}
	}
	const small = "{road: {through: [[70, 70], [130, 70], [100, 120]], closed: true, route: exact, radius: 60}}"
	levelOf(t, testbed.Meadow, small).wantNote(t, "its points leave no room for 60 m")
}

func TestARoadThatEndsOnItsFirstPointClosesSmoothly(t *testing.T) {
	t.Parallel()
	l := levelOf(t, downs, "{road: {width: 8, through: [[100, 100], [400, 100], [400, 400], [100, 400], [100, 100]]}}")
	road := l.Roads[0]
	last := len(road.Points) - 1
	testbed.WantBetween(t, "the tightest bend", tightestBend(road), 15.5, 200)
	testbed.WantNear(t, "the change of gradient at the join",
		(road.Points[1][2]-road.Points[0][2])-(road.Points[last][2]-road.Points[last-1][2]), 0, 0.05)
}

func TestARoadCrossesItselfOnlyByABridge(t *testing.T) {
	t.Parallel()
	const knoll = "size: 101\nextent: 1000\nelevation: [10, 35]\nlayers: [{shape: radial, radius: 70}]\n"
	over := levelOf(t, knoll, "{road: {width: 14, grade: 8, through: "+
		"[[100, 500], [420, 500], [460, 500], [500, 500], [540, 500], [580, 500], [900, 500]]}}").Roads[0]
	testbed.WantBetween(t, "the length of 800 m over a knoll", slices.Max(over.Along()), 800, 900)

	for _, route := range []string{"exact", "easiest"} {
		l := levelOf(t, downs, "{road: {through: [[100, 100], [400, 400], [400, 100], [100, 400]], closed: true, route: "+route+"}}")
		eight, crossings := l.Roads[0], 0
		l.CheckRoad(eight, 10)
		l.Report(t)
		for i, p := range eight.Points {
			for k, q := range eight.Points[:max(i-20, 0)] {
				if eight.Place(i).Distance(eight.Place(k)) < eight.Width && k+len(eight.Points)-i > 20 {
					crossings++
					testbed.WantBetween(t, route+": the headroom", math.Abs(p[2]-q[2]), 5, 20)
					testbed.WantNear(t, route+": the ground under the bridge", l.height(p[0], p[1]), min(p[2], q[2]), 4)
				}
			}
		}
		if crossings == 0 {
			t.Errorf("%s: a figure of eight has no crossing", route)
		}
	}

	lasso := levelOf(t, downs, "{road: {through: [[60, 250], [200, 250], [350, 150], [350, 350], [200, 250]]}}")
	lasso.CheckRoad(lasso.Roads[0], 10)
	lasso.Report(t)
	testbed.WantNear(t, "the bridges of a road that ends on itself", len(lasso.Roads[0].Bridges), 0, 0)
}

func TestRoadsThatGoTheSameWayMerge(t *testing.T) {
	t.Parallel()
	l := levelOf(t, downs, "{road: {name: a, through: [[30, 250], [480, 250]]}}, {road: {name: b, through: [[30, 275], [480, 230]]}}")
	trunk, shared := lineOf(l.Roads[0]), 0.0
	for i := range l.Roads[1].Points {
		if trunk.NearestFoot(l.Roads[1].Place(i)).Distance < 0.2 {
			shared++
		}
	}
	testbed.WantBetween(t, "the share of the second road that lies on the first", shared/float64(len(l.Roads[1].Points)), 0.7, 0.95)
	l.CheckRoad(l.Roads[1], 10)
	l.Report(t)
}

func TestARoadFordsAWash(t *testing.T) {
	t.Parallel()
	const wash = "{river: {through: [[200, 100], [0, 100]], dry: true, wander: 0}}"
	l := levelOf(t, testbed.Hillside, wash+", {road: {through: [[100, 10], [100, 190]], route: exact}}")
	testbed.WantNear(t, "the bridges", len(l.Roads[0].Bridges), 0, 0)
	testbed.WantNear(t, "the ford", l.height(100, 100), levelOf(t, testbed.Hillside, wash).height(100, 100), 0.3)
}
