package pipeline_test

import (
	"flag"
	"fmt"
	"image"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

type roadLine struct {
	Name    string
	Width   float64
	Points  [][3]float64
	Bridges [][2]int
}

func (r roadLine) place(i int) hydro.Place { return hydro.Place{r.Points[i][0], r.Points[i][1]} }

func (r roadLine) isBridged(i int) bool {
	return slices.ContainsFunc(r.Bridges, func(span [2]int) bool {
		// A road may begin or end over water.
		return (span[0] < i || span[0] == 0) && (i < span[1] || span[1] == len(r.Points)-1)
	})
}

// along returns the distance to each point.
func (r roadLine) along() []float64 {
	along := make([]float64, len(r.Points))
	for i := 1; i < len(along); i++ {
		along[i] = along[i-1] + metresApart(r.place(i), r.place(i-1))
	}
	return along
}

type padLine struct {
	Name    string
	Height  float64
	Outline []hydro.Place
}

// between returns a grid's value at a place, as a mesh of its samples has it.
func between(g *heightmap.Grid, p hydro.Place) float64 {
	x, y := min(int(p[0]/g.Cell), g.Rect.Dx()-2), min(int(p[1]/g.Cell), g.Rect.Dy()-2)
	east, south := p[0]/g.Cell-float64(x), p[1]/g.Cell-float64(y)
	row := func(y int) float64 { return (1-east)*float64(g.At(x, y)) + east*float64(g.At(x+1, y)) }
	return (1-south)*row(y) + south*row(y+1)
}

// The rules of a level, besides those of all water.
const (
	padLevel    = "a pad is level to a centimetre, and dry"
	inGrade     = "a road passes its grade by at most a point over 10 m"
	onGround    = "a road lies on the ground, and is dry, except on its bridges"
	levelAcross = "a road is level from side to side"
	overWater   = "a bridge is above the ground and the water"
	smoothBends = "a road bends no tighter than its width"
	heldByShore = "a lake's shore is not below it"
)

func (a *waterAudit) endsInCulvert(end riverPoint) bool {
	const bank = 40 // metres
	return slices.ContainsFunc(a.Pads, func(p padLine) bool {
		return lakeLine{Outline: p.Outline}.fromShore(end.place()) < bank
	})
}

func (a *waterAudit) checkPad(p padLine) {
	for s := range testbed.SamplesOf(a.ground.Rect) {
		if z, depth := a.at(s); plane.Contains(p.Outline, a.placeOf(s)) {
			a.want(padLevel, math.Abs(z-p.Height) <= centimetre && depth == 0, "%s has %.2f on %.2f at %v", p.Name, depth, z, s)
		}
	}
}

func (a *waterAudit) checkRoad(r roadLine, grade float64) {
	const stretch, fit = 10, 0.1 // metres
	along, surface := r.along(), make([]float64, len(r.Points))
	for i, p := range r.Points {
		z, depth := between(a.ground, r.place(i)), between(a.water, r.place(i))
		if r.isBridged(i) {
			surface[i] = p[2]
			a.want(overWater, p[2] >= z+depth-fit, "%s at %v is over %.2f on %.2f", r.Name, p, depth, z)
			continue
		}
		surface[i] = z
		a.want(onGround, math.Abs(z-p[2]) <= fit && depth == 0, "%s at %v has %.2f on %.2f", r.Name, p, depth, z)
		ahead := r.place(min(i+1, len(along)-1)).Minus(r.place(max(i-1, 0))).Unit()
		side := ahead.Right().Times(r.Width/2 - a.cell)
		if left, right := r.place(i).Minus(side), r.place(i).Plus(side); a.fromEdge(left) > 0 && a.fromEdge(right) > 0 {
			// Where it meets another road, it takes on that one's slope.
			const camber = 0.02
			allowed := camber
			if a.meetsRoad(r, i) {
				allowed += steepestGrade
			}
			tilt := (between(a.ground, left) - between(a.ground, right)) / (2 * side.Length())
			a.want(levelAcross, math.Abs(tilt) <= allowed, "%s at %v tilts by %.3f", r.Name, p, tilt)
		}
	}
	for i := range r.Points {
		k, _ := slices.BinarySearch(along, along[i]+stretch)
		if k == len(along) {
			break
		}
		percent := 100 * math.Abs(surface[k]-surface[i]) / (along[k] - along[i])
		a.want(inGrade, percent <= grade+1, "%s at %v has %.1f%% of %g%%", r.Name, r.Points[i], percent, grade)
		if i > 0 {
			from, to := r.place(i).Minus(r.place(i-1)), r.place(i+1).Minus(r.place(i))
			radius := from.Length() / math.Abs(math.Atan2(from.Cross(to), from.Dot(to)))
			a.want(smoothBends, radius >= r.Width, "%s at %v has a radius of %.1f", r.Name, r.Points[i], radius)
		}
	}
}

func (a *waterAudit) meetsRoad(r roadLine, i int) bool {
	along := r.along()
	for _, other := range a.Roads {
		for k := range other.Points {
			isElsewhere := other.Name != r.Name || math.Abs(along[k]-along[i]) > 8*r.Width
			if isElsewhere && metresApart(other.place(k), r.place(i)) < r.Width+other.Width+3 {
				return true
			}
		}
	}
	return false
}

// checkShores looks at each dry sample beside a lake.
func (a *waterAudit) checkShores() {
	for s := range testbed.SamplesOf(a.ground.Rect.Inset(1)) {
		z, depth := a.at(s)
		isLake := func(l lakeLine) bool { return math.Abs(z+depth-l.Level) < centimetre && l.holds(a.placeOf(s)) }
		if depth == 0 || !slices.ContainsFunc(a.Lakes, isLake) {
			continue
		}
		for next := range testbed.SamplesOf(image.Rectangle{s, s.Add(image.Pt(1, 1))}.Inset(-1)) {
			if shore, wet := a.at(next); wet == 0 {
				a.want(heldByShore, shore >= z+depth-centimetre, "%.2f beside a lake at %.2f, at %v", shore, z+depth, next)
			}
		}
	}
}

const (
	levelExtent = 384
	// hillyLevel is hilly, with a river of its own, brooks and lakes.
	hillyLevel = "extent: 384\nsize: 385\nelevation: [100, 135]\nlayers: [{scale: 300, octaves: 5}]\n" +
		"steps: [erode: {spacing: 50, rivers: 1, lakes: 0.6, inflow: 3}]\n"
	steepestGrade = 0.16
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
		d.grades[name] = d.between(8, 100*steepestGrade)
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
			a := auditWater(t, o, hillyLevel, fmt.Sprint("seed=", seed/levelsOfAGround), d.override())
			for _, r := range a.Roads {
				a.checkRoad(r, d.grades[r.Name])
			}
			a.checkLevel(t)
			for rule, count := range a.tried {
				tried[rule] += count
			}
		})
	}
	for _, rule := range []string{padLevel, inGrade, levelAcross, overWater, heldByShore, lakeLevel, banked, joinsTrunk} {
		if tried[rule] == 0 {
			t.Errorf("nothing put %q to the test", rule)
		}
	}
}

// report fails for each rule that was broken.
func (a *waterAudit) report(t *testing.T) {
	t.Helper()
	for _, rule := range slices.Sorted(maps.Keys(a.broken)) {
		t.Errorf("%q fails %d of %d times: %s", rule, len(a.broken[rule]), a.tried[rule], a.broken[rule][0])
	}
	clear(a.broken)
}

// checkLevel holds all the water and the pads to their rules.
func (a *waterAudit) checkLevel(t *testing.T) {
	t.Helper()
	a.fit = 0.05 // where rivers meet, each sample has the surface of only one
	for i, r := range a.Rivers {
		a.checkCourse(i, r)
		a.checkChannel(i, r)
	}
	a.checkStillWater(3 * a.cell)
	a.checkShores()
	for _, p := range a.Pads {
		a.checkPad(p)
	}
	a.report(t)
}

// lines returns those of all that is in a level.
func (f featureLines) lines() (all [][]hydro.Place) {
	for _, p := range f.Pads {
		all = append(all, plane.Closed(p.Outline))
	}
	for _, l := range f.Lakes {
		if l.Name != "" {
			all = append(all, plane.Closed(l.Outline))
		}
	}
	for _, r := range f.Roads {
		all = append(all, nil)
		for i := range r.Points {
			all[len(all)-1] = append(all[len(all)-1], r.place(i))
		}
	}
	for _, r := range f.Rivers {
		if r.Name != "" {
			all = append(all, nil)
			for _, p := range r.Points {
				all[len(all)-1] = append(all[len(all)-1], p.place())
			}
		}
	}
	return all
}

// The manual gives the reach: 20 m and 15 times the deepest cut or fill from a feature, and as far
// from a stream that it captures.
func TestAFeatureChangesNoBitBeyondItsReach(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	o := testbed.Caching()
	const ground = "{extent: 2048, size: 257, elevation: [100, 160], layers: [{scale: 900}], steps: [erode: {rivers: 0}]}"
	bare := auditWater(t, o, ground)
	for seed := range uint64(*levelSeeds) {
		for _, feature := range newDesign(seed).features {
			a := auditWater(t, o, ground, "features=["+feature+"]")
			lo, hi := testbed.Minus(a.ground, bare.ground).Range()
			reach, lines, changed := 20+15*float64(max(hi, -lo))+2*a.cell, a.lines(), 0
			for s := range testbed.SamplesOf(a.ground.Rect) {
				z, depth := a.at(s)
				if was, wet := bare.at(s); z == was && depth == wet {
					continue
				}
				changed++
				isNear := func(line []hydro.Place) bool {
					return plane.Line(line).NearestFoot(a.placeOf(s)).Distance < reach || plane.Contains(line, a.placeOf(s))
				}
				a.want("nothing changes beyond the reach", slices.ContainsFunc(lines, isNear), "%s at %v", feature, a.placeOf(s))
			}
			testbed.WantBetween(t, "the samples that "+feature+" changes", changed, 1, 257*257/4)
			a.report(t)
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
			if !testbed.Same(testbed.Window(land, r), all.Heights().Crop(r)) || !testbed.Same(values(t, part, pipeline.Water), values(t, all, pipeline.Water).Crop(r)) {
				t.Errorf("%s: the window %v differs", wraps, r)
			}
		}
		if g := all.Heights(); wraps == "tileable=true" && !testbed.Same(g.Crop(image.Rect(0, 0, 1, 97)), g.Crop(image.Rect(96, 0, 97, 97))) {
			t.Error("the edges of a tileable level differ")
		}
	}
	at := func(size string) featureLines {
		return parseFeatures(t, builtFeatures(t, pipeline.Options{}, hillyLevel, size, d.override()))
	}
	coarse, fine := at("size=33"), at("size=300")
	if !slices.EqualFunc(coarse.lines(), fine.lines(), slices.Equal) || len(fine.Roads) == 0 {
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
				testbed.WantNear(t, "the water", testbed.Difference(values(t, p, pipeline.Water), values(t, p, pipeline.Water)), 0, 0)
			})
		}
	}
}

// Work and memory must follow the result, not some ratio of lengths.
func TestExtremeProportionsFinish(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	for _, keys := range []string{
		"extent: 100000, features: [road: {through: [[1000, 1000], [90000, 90000]]}]",
		"extent: 30000, features: [river: {through: [[0, 100], [30000, 20000]], width: 4, wander: 1}]",
		"extent: 1000, features: [river: {through: [[500, 500], [500.05, 500]], width: 2000}]",
		"extent: 1000, features: [pad: {area: [[0.45, 0.45], [0.5, 0.45], [0.5, 0.5]]}]",
		"extent: 2000, scatter: [{name: grass, spacing: 0.2}, {name: oak, spacing: 10}]",
		"extent: 100, sea_level: 30, scatter: [{name: oak, water: [0, 9000]}]",
	} {
		p := testbed.Load(t, "{size: 33, elevation: [10, 60], layers: [{scale: 300}], preview: {size: 9}, "+keys+"}")
		_, err := pipeline.Build(t.Context(), p, t.TempDir(), pipeline.BuildOptions{})
		fixture.OK(t, err)
	}
}
