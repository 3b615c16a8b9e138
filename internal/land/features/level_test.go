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

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/internal/testbed/audit"
	"github.com/terrain/terrain/pipeline"
)

const (
	levelExtent = 384
	// hillyLevel is hilly, with a river of its own, brooks and lakes.
	hillyLevel = "extent: 384\nsize: 385\nelevation: [100, 135]\nlayers: [{scale: 300, octaves: 5}]\n" +
		"steps: [erode: {spacing: 50, rivers: 1, lakes: 0.6, inflow: 3}]\n"
)

// A design is a random list of features.
type design struct {
	*rand.Rand
	features []string
	grades   map[string]float64
}

func (d *design) between(lo, hi float64) float64 { return math.Round(10*(lo+(hi-lo)*d.Float64())) / 10 }

func (d *design) place() string {
	return fmt.Sprintf("[%g, %g]", d.between(40, levelExtent-40), d.between(40, levelExtent-40))
}

func (d *design) add(format string, args ...any) {
	d.features = append(d.features, fmt.Sprintf(format, args...))
}

// newDesign has a river, a lake, two pads that lie apart, and two roads.
func newDesign(seed uint64) *design {
	d := &design{Rand: rand.New(rand.NewPCG(seed, 12)), grades: map[string]float64{}}
	ends := []string{fmt.Sprintf("[0, %g]", d.between(30, 350)), fmt.Sprintf("[%d, %g]", levelExtent, d.between(30, 350))}
	d.Shuffle(2, func(i, k int) { ends[i], ends[k] = ends[k], ends[i] })
	d.add("{river: {name: brook, through: [%s, [192, %g], %s], width: %g, depth: %g, wander: %g}}",
		ends[0], d.between(80, 300), ends[1], d.between(4, 10), d.between(0.5, 1.5), d.between(0, 1))
	d.add("{lake: {name: mere, center: %s, radius: %g, depth: %g, roughness: %g}}",
		d.place(), d.between(15, 40), d.between(2, 6), d.between(0, 1))
	d.Shuffle(2, func(i, k int) { d.features[i], d.features[k] = d.features[k], d.features[i] })
	west := fmt.Sprintf("[%g, %g]", d.between(40, 140), d.between(40, 340))
	x, y := d.between(230, 310), d.between(30, 320)
	d.add("{pad: {name: green, center: %s, radius: %g}}", west, d.between(10, 25))
	d.add("{pad: {name: yard, area: [[%g, %g], [%g, %g], [%g, %g], [%g, %g]]}}", x, y, x+35, y+5, x+30, y+30, x-3, y+22)
	for i, through := range []string{fmt.Sprintf("%s, [%g, %g]", west, x+15, y+15), d.place() + ", " + d.place() + ", " + d.place()} {
		name := fmt.Sprint("road", i)
		d.grades[name] = d.between(8, 100*audit.SteepestGrade)
		d.add("{road: {name: %s, through: [%s], width: %g, grade: %g}}", name, through, d.between(3.5, 6), d.grades[name])
	}
	return d
}

func (d *design) override() string { return "features=[" + strings.Join(d.features, ", ") + "]" }

var levelSeeds = flag.Int("level-seeds", 3, "check this many random levels")

func TestRandomLevelsKeepTheRules(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	o := testbed.Caching()
	tried := map[string]int{}
	for seed := range *levelSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			const levelsOfAGround = 4
			d := newDesign(uint64(seed))
			t.Logf("seed=%d '%s'", seed/levelsOfAGround, d.override())
			a := audit.New(t, o, hillyLevel, fmt.Sprint("seed=", seed/levelsOfAGround), d.override())
			for _, r := range a.Roads {
				a.CheckRoad(r, d.grades[r.Name])
			}
			a.CheckLevel(t)
			for rule, count := range a.Tried {
				tried[rule] += count
			}
		})
	}
	for _, rule := range []string{audit.PadLevel, audit.InGrade, audit.LevelAcross, audit.OverWater, audit.HeldByShore, audit.LakeLevel, audit.Banked} {
		if tried[rule] == 0 {
			t.Errorf("nothing put %q to the test", rule)
		}
	}
}

// The manual gives the reach: 20 m and 15 times the deepest cut or fill from a feature, and as far
// from a stream that it captures.
func TestAFeatureChangesNoBitBeyondItsReach(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	o := testbed.Caching()
	const ground = "{extent: 2048, size: 257, elevation: [100, 160], layers: [{scale: 900}], steps: [erode: {rivers: 0}]}"
	bare := audit.New(t, o, ground)
	for seed := range uint64(*levelSeeds) {
		for _, feature := range newDesign(seed).features {
			a := audit.New(t, o, ground, "features=["+feature+"]")
			lo, hi := testbed.Minus(a.Ground, bare.Ground).Range()
			reach, lines, changed := 20+15*float64(max(hi, -lo))+2*a.Cell, a.All(), 0
			for s := range testbed.SamplesOf(a.Ground.Rect) {
				z, depth := a.At(s)
				if was, wet := bare.At(s); z == was && depth == wet {
					continue
				}
				changed++
				isNear := func(line []hydro.Place) bool {
					return plane.Line(line).NearestFoot(a.PlaceOf(s)).Distance < reach || plane.Contains(line, a.PlaceOf(s))
				}
				a.Want("nothing changes beyond the reach", slices.ContainsFunc(lines, isNear), "%s at %v", feature, a.PlaceOf(s))
			}
			testbed.WantBetween(t, "the samples that "+feature+" changes", changed, 1, 257*257/4)
			a.Report(t)
		}
	}
}

func TestALevelIsTheSameInEveryWindowAndAtEverySize(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	d := newDesign(1)
	for _, wraps := range []string{"tileable=false", "tileable=true"} {
		land := testbed.Open(t, hillyLevel, "size=97", wraps, d.override())
		all := fixture.Must(land.Piece(t.Context(), land.Bounds()))
		for range 8 {
			r := image.Rect(d.IntN(48), d.IntN(48), 49+d.IntN(48), 49+d.IntN(48))
			part := fixture.Must(land.Piece(t.Context(), r))
			if !testbed.Same(testbed.Window(land, r), all.Heights().Crop(r)) || !testbed.Same(testbed.ValuesOf(t, part, pipeline.Water), testbed.ValuesOf(t, all, pipeline.Water).Crop(r)) {
				t.Errorf("%s: the window %v differs", wraps, r)
			}
		}
		if g := all.Heights(); wraps == "tileable=true" && !testbed.Same(g.Crop(image.Rect(0, 0, 1, 97)), g.Crop(image.Rect(96, 0, 97, 97))) {
			t.Error("the edges of a tileable level differ")
		}
	}
	at := func(size string) audit.Lines {
		return audit.Parse(t, audit.BuiltFile(t, pipeline.Options{}, hillyLevel, size, d.override()))
	}
	coarse, fine := at("size=33"), at("size=300")
	if !slices.EqualFunc(coarse.All(), fine.All(), slices.Equal) || len(fine.Roads) == 0 {
		t.Error("the features lie elsewhere at another size")
	}
}

func TestOddFeaturesGiveFiniteGround(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	o := testbed.Caching()
	for _, features := range []string{
		"road: {through: [[50, 50], [50.01, 50]]}", "river: {through: [[50, 50], [50.01, 50]]}",
		"road: {through: [[50, 50], [150, 60], [100, 150], [50, 50]], grade: 30}",
		"road: {through: [[50, 50], [150, 50], [50, 50]], grade: 30}",
		"river: {through: [[50, 50], [150, 60], [100, 150], [50, 50]], wander: 1}",
		"river: {through: [[150, 50], [50, 50], [150, 50]]}",
		"road: {through: [[0, 0], [0, 200], [200, 200]], grade: 30}", "river: {through: [[200, 0], [0, 0], [0, 200]]}",
		"road: {through: [[20, 20], [180, 180]], width: 100, grade: 100}", "road: {through: [[20, 20], [30, 40]], width: 0.5}",
		"river: {through: [[200, 99], [0, 99]], width: 5000, depth: 100}", "river: {through: [[99, 9], [9, 9]], width: 0.5}",
		"river: {through: [[9, 9], [20, 190]]}, river: {through: [[9, 9], [20, 190]]}",
		"river: {through: [[190, 99], [60, 99]]}, river: {through: [[70, 100], [66, 99]]}",
		"pad: {center: [0, 0], radius: 1e6}", "pad: {center: [99, 99], radius: 0.5, height: 9000}",
		"pad: {area: [[60, 0], [200, 200], [200, 199.99]]}", "lake: {area: [[60, 0], [200, 200], [200, 199.99]]}",
		"lake: {center: [99, 99], radius: 1e6, level: 150}", "lake: {center: [200, 200], radius: 0.5}",
		"lake: {center: [120, 99], radius: 30}, lake: {center: [120, 99], radius: 30}, pad: {center: [120, 99], radius: 40}",
	} {
		for _, setting := range []string{"tileable=false", "tileable=true", "sea_level=105"} {
			t.Run(features+" "+setting, func(t *testing.T) {
				const ground = "{size: 17, extent: 200, elevation: [100, 140], layers: [{shape: radial, center: [200, 99], radius: 200}]}"
				p := testbed.Entire(testbed.OpenWith(t, o, ground, setting, "features=["+features+"]"))
				// Only NaN and infinities differ from themselves.
				testbed.WantNear(t, "the heights", testbed.Difference(p.Heights(), p.Heights()), 0, 0)
				testbed.WantNear(t, "the water", testbed.Difference(testbed.ValuesOf(t, p, pipeline.Water), testbed.ValuesOf(t, p, pipeline.Water)), 0, 0)
			})
		}
	}
}

func TestFeaturesMeetTheSea(t *testing.T) {
	t.Parallel()
	const sea = "sea_level=110" // the shore is 50 m from the west edge
	bare := testbed.Heights(t, testbed.Hillside)
	for _, end := range []int{0, 30, 50, 65} {
		l := levelOf(t, testbed.Hillside, fmt.Sprintf("{river: {through: [[200, 100], [%d, 100]], width: 6}}", end), sea)
		l.CheckLevel(t)
		raised := testbed.Minus(l.Ground, bare)
		testbed.WantNear(t, "the most that the sea's bed is raised", slices.Max(testbed.ValuesWhere(raised, bare, 0, 109.99)), 0, 0)
		points := l.Rivers[0].Points
		testbed.WantBetween(t, "where the river ends", points[len(points)-1][0], 30, 50)
		if l.notes != "" {
			t.Errorf("ending at %d: got the notes %q", end, l.notes)
		}
	}
	lagoon := levelOf(t, testbed.Hillside, "{lake: {center: [70, 100], radius: 12, level: 112, depth: 5, roughness: 0}}", sea)
	lagoon.wantNote(t, "only 1.8 m deep")
	lagoon.CheckLevel(t)
	levelOf(t, testbed.Hillside, "{pad: {center: [20, 100], radius: 9}}", sea).wantNote(t, "makes an island")
	levelOf(t, testbed.Hillside, "{road: {through: [[60, 20], [20, 100]]}}", sea).wantNote(t, "ends over water at [20, 100]")
	levelOf(t, testbed.Hillside, "{road: {through: [[60, 100], [160, 100]], width: 3, grade: 4}}").wantNote(t, "a direct way needs a grade of 1")
}
