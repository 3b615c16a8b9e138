package features_test

import (
	"flag"
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
	"github.com/terrain/terrain/pipeline"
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

func TestWanderingCostsLittleMoreCutThanTheStraightWay(t *testing.T) {
	t.Parallel()
	const river = "{river: {name: leat, through: [[0, 300], [1000, 350]], wander: %g}}"
	const rough = "{size: 257, extent: 1000, elevation: [100, 200], layers: [{scale: 350}, {shape: linear, toward: 270}], seed: %d}"
	for _, ground := range []string{slope(0.2), fmt.Sprintf(rough, 1), fmt.Sprintf(rough, 2)} {
		straight, _ := levelOf(t, ground, fmt.Sprintf(river, 0.0)).earthworks(t, ground)
		l := levelOf(t, ground, fmt.Sprintf(river, 1.0))
		cut, _ := l.earthworks(t, ground)
		testbed.WantBetween(t, "the deepest cut on "+ground, cut, 0, straight+4)
		testbed.WantBetween(t, "the river's length", plane.Length(l.All()[0]), 1010, 2000)
	}
}

// gentleFall is 300 m square, and falls 6 m toward the east.
const gentleFall = "{size: 301, extent: 300, elevation: [20, 26], layers: [{shape: linear, toward: 270}]}"

func TestRiversForkAndCrossInEitherOrder(t *testing.T) {
	t.Parallel()
	const trunk = "{river: {name: trunk, through: [[0, 150], [300, 90]]}}"
	for name, other := range map[string]string{
		"fork":     "{river: {name: arm, through: [[130, 130], [300, 250]], width: 6}}",
		"crossing": "{river: {name: arm, through: [[0, 30], [300, 250]], width: 6}}",
		"island":   "{river: {name: arm, through: [[40, 142], [150, 200], [260, 98]], width: 6}}",
	} {
		for order, features := range []string{trunk + ", " + other, other + ", " + trunk} {
			t.Run(fmt.Sprint(name, order), func(t *testing.T) {
				l := levelOf(t, gentleFall, features)
				l.CheckLevel(t)
				if len(l.Rivers) != 2 || l.bodiesOfWater() != 1 || l.notes != "" {
					t.Errorf("got %d rivers, %d bodies of water and the notes %q", len(l.Rivers), l.bodiesOfWater(), l.notes)
				}
			})
		}
	}
}

func TestRiversThatAreDrawnApartStayApart(t *testing.T) {
	t.Parallel()
	const trough = "layers.1={path: [[0, 150], [300, 150]], radius: 150, blend: subtract, weight: 0.5}"
	l := levelOf(t, gentleFall, "{river: {through: [[0, 110], [300, 110]], wander: 1}}, "+
		"{river: {through: [[0, 190], [300, 190]], wander: 1}}", trough)
	testbed.WantNear(t, "the bodies of water, on both sides of a trough", l.bodiesOfWater(), 2, 0)
}

func TestARiverThatEndsEarlyOnAnotherGetsANote(t *testing.T) {
	t.Parallel()
	const trunk = "{river: {name: trunk, through: [[0, 150], [300, 150]], wander: 0}}"
	const side = "{river: {name: side, through: [[20, 40], [110, 148], [190, 151], [270, 150]], width: 4, wander: 0}}"
	for _, features := range []string{trunk + ", " + side, side + ", " + trunk} {
		levelOf(t, gentleFall, features).wantNote(t, "the river side ends early, at [1")
	}
}

// Keys: River.dry
func TestAWashIsABedWithNoWaterAndNoBridges(t *testing.T) {
	t.Parallel()
	const wash = "{river: {name: wadi, through: [[0, 150], [300, 150]], width: 12, depth: 1, wander: 0, dry: true}}"
	l := levelOf(t, gentleFall, wash+", {road: {through: [[150, 20], [150, 280]]}}")
	if len(l.Rivers) != 0 || len(l.Washes) != 1 || l.Washes[0].Name != "wadi" || len(l.Roads[0].Bridges) != 0 {
		t.Fatalf("got %d rivers, %d washes and %d bridges", len(l.Rivers), len(l.Washes), len(l.Roads[0].Bridges))
	}
	testbed.WantNear(t, "the bodies of water", l.bodiesOfWater(), 0, 0)
	testbed.WantBetween(t, "the floor below the land", l.height(60, 100)-l.height(60, 150), 0.9, 1.2)
	testbed.WantNear(t, "the floor, 2 m aside", l.height(60, 152), l.height(60, 150), 0.03)
	floor := l.Washes[0].Points[10]
	testbed.WantNear(t, "the listed floor", l.height(floor[0], floor[1]), floor.Surface(), 0.02)

	colors := testbed.PictureOf(t, testbed.PieceOf(t, gentleFall, "features=["+wash+"]"), pipeline.Color)
	bed, meadow := colors.NRGBAAt(60, 150), colors.NRGBAAt(60, 100)
	if bed.R < bed.G || meadow.R > meadow.G {
		t.Errorf("got the bed %v and the meadow %v, want only the meadow green", bed, meadow)
	}

	for _, water := range []string{"{lake: {center: [150, 150], radius: 30}}", "{river: {through: [[100, 0], [200, 300]]}}"} {
		met := levelOf(t, gentleFall, water+", "+wash)
		met.CheckLevel(t)
		testbed.WantNear(t, "the bodies of water, where it meets "+water, met.bodiesOfWater(), 1, 0)
	}
}

func TestABendHasABarInsideAndACutBankOutside(t *testing.T) {
	t.Parallel()
	l := levelOf(t, gentleFall, "{river: {name: brook, through: [[0, 150], [300, 150]], wander: 1}}")
	line, points := l.All()[0], l.Rivers[0].Points
	var inner, outer []float32
	for i := 5; i < len(line)-5; i++ {
		turn := plane.Heading(line, i-5).Cross(plane.Heading(line, i+5))
		if math.Abs(turn) < 0.6 {
			continue
		}
		inward := plane.Heading(line, i).Right().Times(math.Copysign(points[i].Width()/2+1.5, turn))
		bank := func(at plane.Point) float32 { return float32(l.height(at[0], at[1]) - points[i].Surface()) }
		inner, outer = append(inner, bank(line[i].Plus(inward))), append(outer, bank(line[i].Minus(inward)))
	}
	testbed.WantBetween(t, "the inner bank, 1.5 m from the water", testbed.MeanOf(inner), 0.01, 0.2)
	testbed.WantBetween(t, "the outer bank", testbed.MeanOf(outer), 0.35, 2)
}

func TestARiverCutsANotchInACliff(t *testing.T) {
	t.Parallel()
	const cliff = "layers.1={area: [[-9, -9], [150, -9], [150, 309], [-9, 309]], radius: 2, weight: 5}"
	points := levelOf(t, gentleFall, "{river: {through: [[0, 150], [300, 150]]}}", cliff, "elevation=[20, 60]").Rivers[0].Points
	for i, p := range points[1:] {
		gradient := (points[i].Surface() - p.Surface()) / p.Place().Distance(points[i].Place())
		testbed.WantBetween(t, "the river's gradient", gradient, 0, 1)
	}
}

// Ten times the rivers should cost at most 15 times as much.
func BenchmarkManyRivers(b *testing.B) {
	const ground = "{size: 257, extent: 4000, elevation: [20, 220], layers: [{scale: 900, weight: 0.1}, {shape: linear, toward: 0}]}"
	for _, count := range []int{4, 40} {
		var rivers []string
		for i := range count {
			rivers = append(rivers, fmt.Sprintf("{river: {through: [[%d, 0], [%[1]d, 4000]]}}", 50+3900*i/count))
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				testbed.Heights(b, ground, "features=["+strings.Join(rivers, ", ")+"]")
			}
		})
	}
}

var waterSeeds = flag.Int("water-seeds", 2, "audit this many random networks of placed water")

// randomNetwork returns a river with a fork, a tributary and a crossing, a wash and a lake, in any order.
// They run roughly eastward, as the land falls.
func randomNetwork(seed uint64) string {
	d := &design{Rand: rand.New(rand.NewPCG(seed, 5))}
	place := func(east float64) string { return fmt.Sprintf("[%g, %g]", east, d.between(40, levelExtent-40)) }
	fork, junction := place(120), place(260)
	d.add("{river: {name: trunk, through: [%s, %s, %s, %s]}}", place(0), fork, junction, place(levelExtent))
	d.add("{river: {name: arm, through: [%s, %s], width: %g}}", fork, place(levelExtent), d.between(3, 8))
	d.add("{river: {name: side, through: [%s, %s], width: %g}}", place(d.between(20, 150)), junction, d.between(3, 6))
	d.add("{river: {name: wadi, through: [%s, %s], dry: true}}", place(0), place(levelExtent))
	d.add("{lake: {name: mere, center: %s, radius: %g}}", d.place(), d.between(10, 45))
	d.Shuffle(len(d.features), func(i, k int) { d.features[i], d.features[k] = d.features[k], d.features[i] })
	return strings.Join(d.features, ", ")
}

func TestRandomNetworksOfWaterKeepTheRules(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	const ground = "{extent: 384, size: 257, elevation: [100, 125], layers: [{scale: 200, weight: 0.4}, {shape: linear, toward: 270}]}"
	// In these, a lake regrades two rivers that meet, and a new channel ends on a river narrower than two cells.
	seeds := []int{24, 51}
	for seed := range *waterSeeds {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			features := randomNetwork(uint64(seed))
			l := levelOf(t, ground, features, fmt.Sprint("seed=", seed))
			t.Logf("[%s]\n%s", features, l.notes)
			l.CheckLevel(t)
		})
	}
}
