package features_test

import (
	"fmt"
	"image"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
)

// Keys: Feature.river River.name River.through River.width River.depth River.wander
func TestARiverRunsDownhillThroughWhatIsInItsWay(t *testing.T) {
	t.Parallel()
	const ridge = "layers.1={path: [[100, 0], [100, 200]], radius: 30, weight: 0.5}"
	l := levelOf(t, testbed.Hillside, "{river: {name: brook, through: [[200, 100], [0, 100]], width: 10, depth: 2, wander: 0}}", ridge)
	brook := l.Rivers[0]
	l.CheckCourse(0, brook)
	l.CheckChannel(0, brook)
	l.Report(t)
	testbed.WantNear(t, "the depth", l.depth(60, 100), 2, 0.01)
	across := l.Water.Crop(image.Rect(60, 0, 61, 201))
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
		l.CheckLevel(t)
	}

	byLength := func(a, b audit.River) int { return len(a.Points) - len(b.Points) }
	natural := slices.MaxFunc(levelOf(t, hillyLevel, "", "size=97").Rivers, byLength).Points
	at := natural[len(natural)/3]
	l := levelOf(t, hillyLevel, fmt.Sprintf("{river: {name: leat, through: [[384, %g], [0, %[1]g]], width: 12}}", at[1]), "size=97")
	leat := slices.IndexFunc(l.Rivers, func(r audit.River) bool { return r.Name == "leat" })
	if !slices.ContainsFunc(l.Rivers, func(r audit.River) bool { return r.Name == "" && r.Into != nil && *r.Into == leat }) {
		t.Error("no natural stream joins the river")
	}
}
