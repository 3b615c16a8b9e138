package pipeline_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"image"
	"iter"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/erosion"
	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land/hydro"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

const (
	featuresFile = "features.json"
	// centimetre is what the file rounds to, and a little for the arithmetic.
	centimetre = 0.011
	// wideRiver is the cells across from which a river has its true shape.
	wideRiver = 3
)

type featureLines struct {
	SeaLevel float64 `json:"sea_level"`
	Lakes    []lakeLine
	Rivers   []riverLine
	Roads    []roadLine
	Pads     []padLine
}

type lakeLine struct {
	Name    string
	Level   float64
	Outline []hydro.Place
	Islands [][]hydro.Place
}

type riverLine struct {
	Name   string
	Into   *int
	Points []riverPoint
}

type riverPoint [5]float64

func (p riverPoint) place() hydro.Place { return hydro.Place{p[0], p[1]} }
func (p riverPoint) surface() float64   { return p[2] }
func (p riverPoint) width() float64     { return p[3] }
func (p riverPoint) depth() float64     { return p[4] }

func (p riverPoint) toward(q riverPoint, share float64) riverPoint {
	for i := range p {
		p[i] += share * (q[i] - p[i])
	}
	return p
}

func metresApart(a, b hydro.Place) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// footOn returns the share of the way from a to b that is nearest to p, and how far that is from p.
func footOn(a, b, p hydro.Place) (share, distance float64) {
	east, south := b[0]-a[0], b[1]-a[1]
	share = min(max(((p[0]-a[0])*east+(p[1]-a[1])*south)/max(east*east+south*south, 1e-12), 0), 1)
	return share, metresApart(p, hydro.Place{a[0] + share*east, a[1] + share*south})
}

// surfaceNear returns the range of the river's surface within reach of a place: empty if it is not there.
func (r riverLine) surfaceNear(p hydro.Place, reach float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for i, b := range r.Points[1:] {
		a := r.Points[i]
		if min(a[0], b[0]) > p[0]+reach || max(a[0], b[0]) < p[0]-reach {
			continue // for speed
		}
		if share, d := footOn(a.place(), b.place(), p); d <= reach {
			span := reach / max(metresApart(a.place(), b.place()), 1e-6)
			lo = min(lo, a.toward(b, min(share+span, 1)).surface())
			hi = max(hi, a.toward(b, max(share-span, 0)).surface())
		}
	}
	return lo, hi
}

// every yields points of the river at most so many metres apart, each with the way that it flows.
func (r riverLine) every(metres float64) iter.Seq2[riverPoint, hydro.Place] {
	return func(yield func(riverPoint, hydro.Place) bool) {
		for i, b := range r.Points[1:] {
			a := r.Points[i]
			length := max(metresApart(a.place(), b.place()), 1e-6)
			steps, way := math.Ceil(length/metres), hydro.Place{(b[0] - a[0]) / length, (b[1] - a[1]) / length}
			for k := 0.0; k <= steps; k++ {
				if !yield(a.toward(b, k/steps), way) {
					return
				}
			}
		}
	}
}

// holds reports whether a place is inside the lake's outline, and on none of its islands.
func (l lakeLine) holds(p hydro.Place) bool {
	return plane.Contains(l.Outline, p) &&
		!slices.ContainsFunc(l.Islands, func(ring []hydro.Place) bool { return plane.Contains(ring, p) })
}

func (l lakeLine) rings() [][]hydro.Place { return append([][]hydro.Place{l.Outline}, l.Islands...) }

func (l lakeLine) fromShore(p hydro.Place) float64 {
	least := math.Inf(1)
	for _, ring := range l.rings() {
		for i, a := range ring {
			_, d := footOn(a, ring[(i+1)%len(ring)], p)
			least = min(least, d)
		}
	}
	return least
}

// builtFeatures returns the file that a build writes.
func builtFeatures(t *testing.T, o pipeline.Options, input string, overrides ...string) []byte {
	t.Helper()
	quick := []string{"preview={size: 9, view: map}", "mesh.max_error=20%", "scatter=[]", "palette=gray"}
	dir, p := t.TempDir(), testbed.Load(t, input, slices.Concat(overrides, quick)...)
	fixture.Must(pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Options: o}))
	return fixture.Must(os.ReadFile(filepath.Join(dir, featuresFile)))
}

func parseFeatures(t *testing.T, data []byte) (f featureLines) {
	t.Helper()
	fixture.OK(t, json.Unmarshal(data, &f))
	return f
}

// The rules that the lines and the maps must keep.
const (
	onTerrain    = "every place is on the terrain"
	hasBed       = "a river has a width and a depth"
	neverRises   = "a river never rises"
	joinsTrunk   = "a river ends on the earlier one that it joins, at its level"
	hasMouth     = "any other river ends at a lake, the sea, the edge or the bank of a pad"
	wetAllAlong  = "the water map is wet all along a river"
	carved       = "the heights hold half a wide river's depth"
	asDeep       = "the water map has a wide river's depth and surface"
	banked       = "a wide river's banks are not below its surface"
	lakeLevel    = "a lake stands at its level"
	dryElsewhere = "there is no other water"
)

// A waterAudit holds the lines of a build against its maps.
type waterAudit struct {
	featureLines
	ground, water *heightmap.Grid
	extent        [2]float64
	cell          float64
	// fit is how far a river's surface in the maps may be from that of its line.
	fit float64
	// tried counts the checks of each rule, and broken describes those that failed.
	tried  map[string]int
	broken map[string][]string
}

func auditWater(t *testing.T, o pipeline.Options, input string, overrides ...string) *waterAudit {
	t.Helper()
	land, err := pipeline.New(t.Context(), testbed.Load(t, input, overrides...), o)
	fixture.OK(t, err)
	piece, cells := fixture.Must(land.Piece(t.Context(), land.Bounds())), land.Bounds().Size().Sub(image.Pt(1, 1))
	cell := piece.Heights().Cell
	return &waterAudit{
		featureLines: parseFeatures(t, builtFeatures(t, o, input, overrides...)),
		ground:       piece.Heights(), water: values(t, piece, pipeline.Water),
		fit: centimetre, cell: cell, extent: [2]float64{cell * float64(cells.X), cell * float64(cells.Y)},
		tried: map[string]int{}, broken: map[string][]string{},
	}
}

func (a *waterAudit) want(rule string, holds bool, format string, args ...any) {
	a.tried[rule]++
	if !holds {
		a.broken[rule] = append(a.broken[rule], fmt.Sprintf(format, args...))
	}
}

func (a *waterAudit) sampleAt(p hydro.Place) image.Point {
	return image.Pt(int(math.Round(p[0]/a.cell)), int(math.Round(p[1]/a.cell)))
}

func (a *waterAudit) placeOf(s image.Point) hydro.Place {
	return hydro.Place{float64(s.X) * a.cell, float64(s.Y) * a.cell}
}

// at returns a sample's height and the depth of its water.
func (a *waterAudit) at(s image.Point) (z, depth float64) {
	return float64(a.ground.At(s.X, s.Y)), float64(a.water.At(s.X, s.Y))
}

// fromEdge is negative beyond it.
func (a *waterAudit) fromEdge(p hydro.Place) float64 {
	return min(p[0], p[1], a.extent[0]-p[0], a.extent[1]-p[1])
}

// around yields the samples within so many metres of the line from p to q.
func (a *waterAudit) around(p, q hydro.Place, metres float64) iter.Seq[image.Point] {
	return func(yield func(image.Point) bool) {
		r := image.Rectangle{a.sampleAt(p), a.sampleAt(q)}.Canon().Inset(-int(metres/a.cell) - 2)
		for s := range testbed.SamplesOf(r.Intersect(a.ground.Rect)) {
			if _, d := footOn(p, q, a.placeOf(s)); d <= metres && !yield(s) {
				return
			}
		}
	}
}

func (a *waterAudit) checkCourse(i int, r riverLine) {
	for k, p := range r.Points {
		a.want(onTerrain, a.fromEdge(p.place()) >= 0, "river %d at %v", i, p)
		a.want(hasBed, p.width() > 0 && p.depth() > 0, "river %d at %v", i, p)
		a.want(neverRises, k == 0 || p.surface() <= r.Points[k-1].surface(), "river %d at %v", i, p)
	}
	end := r.Points[len(r.Points)-1]
	if r.Into != nil {
		lo, hi := a.Rivers[*r.Into].surfaceNear(end.place(), 2*centimetre)
		joins := *r.Into < i && lo-centimetre <= end.surface() && end.surface() <= hi+centimetre
		a.want(joinsTrunk, joins, "river %d ends at %v, where %d is from %g to %g", i, end, *r.Into, lo, hi)
		return
	}
	inLake := slices.ContainsFunc(a.Lakes, func(l lakeLine) bool {
		reaches := l.holds(end.place()) || l.fromShore(end.place()) <= end.width()/2
		return reaches && math.Abs(l.Level-end.surface()) <= centimetre
	})
	inSea := false
	for s := range a.around(end.place(), end.place(), end.width()/2+a.cell) {
		z, _ := a.at(s)
		inSea = inSea || z < a.SeaLevel && math.Abs(a.SeaLevel-end.surface()) <= centimetre
	}
	a.want(hasMouth, a.endsInCulvert(end) || inLake || inSea || a.fromEdge(end.place()) <= centimetre, "river %d ends at %v", i, end)
}

func (a *waterAudit) checkChannel(i int, r riverLine) {
	// Depth varies across the bed and along it, and the nearest sample is not on the line.
	const leastDepth = 0.75
	for p, way := range r.every(a.cell / 2) {
		s := a.sampleAt(p.place())
		z, depth := a.at(s)
		a.want(wetAllAlong, depth > 0, "river %d at %.2f", i, p)
		if p.width() < wideRiver*a.cell {
			continue
		}
		lo, hi := a.surfaceNear(p.place(), p.width()/2)
		a.want(carved, z <= hi-p.depth()/2, "river %d at %.2f has its bed at %.2f", i, p, z)
		agrees := depth >= leastDepth*p.depth() && lo-a.fit <= z+depth && z+depth <= hi+a.fit
		// Where it falls into a lake, the nearest sample may be the lake's already.
		agrees = agrees || slices.ContainsFunc(a.Lakes, func(l lakeLine) bool {
			return math.Abs(z+depth-l.Level) <= centimetre && l.holds(a.placeOf(s)) && l.fromShore(p.place()) < a.cell
		})
		// Where it joins a wider river, the sample may be in that one already.
		if r.Into != nil && !agrees {
			trunk := a.Rivers[*r.Into]
			widest := slices.MaxFunc(trunk.Points, func(p, q riverPoint) int { return cmp.Compare(p.width(), q.width()) })
			lo, hi := trunk.surfaceNear(a.placeOf(s), widest.width()/2)
			agrees = depth >= leastDepth*p.depth() && lo-a.fit <= z+depth && z+depth <= hi+a.fit
		}
		a.want(asDeep, agrees, "river %d at %.2f has %.2f on %.2f", i, p, depth, z)
		for _, side := range []float64{-1, 1} {
			a.checkBank(i, p, hydro.Place{-side * way[1], side * way[0]})
		}
	}
}

// checkBank looks at the first dry sample to one side of a river. There is none where it meets other water.
func (a *waterAudit) checkBank(i int, p riverPoint, aside hydro.Place) {
	for metres := 0.0; metres < p.width()/2+a.cell; metres += a.cell / 2 {
		s := a.sampleAt(hydro.Place{p[0] + metres*aside[0], p[1] + metres*aside[1]})
		if !s.In(a.ground.Rect) || metresApart(a.placeOf(s), p.place()) > p.width()/2+a.cell {
			return
		}
		if z, depth := a.at(s); depth == 0 {
			lo, _ := a.surfaceNear(a.placeOf(s), metres+a.cell)
			a.want(banked, z >= lo-a.fit, "river %d at %.2f has a bank at %.2f", i, p, z)
			return
		}
	}
}

// surfaceNear is that of all the rivers, since they overlap where they meet.
func (a *waterAudit) surfaceNear(p hydro.Place, reach float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, r := range a.Rivers {
		least, most := r.surfaceNear(p, reach)
		lo, hi = min(lo, least), max(hi, most)
	}
	if a.fromEdge(p) < reach { // the river goes on falling where the file has no more of it
		const steepest = 0.02
		return lo - steepest*reach, hi + steepest*reach
	}
	return lo, hi
}

// checkStillWater holds each sample against the lakes. Shores are placed to within slack metres.
func (a *waterAudit) checkStillWater(slack float64) {
	onShore, inRiver, lakeAt := map[image.Point]bool{}, map[image.Point]bool{}, map[image.Point]int{}
	for i, l := range a.Lakes {
		for _, ring := range l.rings() {
			for k, p := range ring {
				a.want(onTerrain, a.fromEdge(p) >= 0, "lake %d at %v", i, p)
				for s := range a.around(p, ring[(k+1)%len(ring)], slack) {
					onShore[s] = true
				}
			}
		}
		var box image.Rectangle
		for _, p := range l.Outline {
			box = box.Union(image.Rectangle{a.sampleAt(p), a.sampleAt(p).Add(image.Pt(1, 1))})
		}
		for s := range testbed.SamplesOf(box) {
			if l.holds(a.placeOf(s)) {
				lakeAt[s] = i
			}
		}
	}
	for _, r := range a.Rivers {
		for k, q := range r.Points[1:] {
			for s := range a.around(r.Points[k].place(), q.place(), max(r.Points[k].width(), q.width())/2+a.cell) {
				inRiver[s] = true
			}
		}
	}
	overhang := a.widest()/2 + a.cell
	for s := range testbed.SamplesOf(a.ground.Rect) {
		z, depth := a.at(s)
		switch i, inLake := lakeAt[s]; {
		case onShore[s]:
		case inLake:
			off := z + depth - a.Lakes[i].Level
			a.want(lakeLevel, math.Abs(off) <= centimetre, "lake %d is %.2f off at %v", i, off, a.placeOf(s))
		case z >= a.SeaLevel && !inRiver[s] && a.fromEdge(a.placeOf(s)) > overhang:
			a.want(dryElsewhere, depth == 0, "%.2f on %.2f at %v", depth, z, a.placeOf(s))
		}
	}
}

// widest tells how far a river that runs just beyond the edge may reach over it.
func (a *waterAudit) widest() (width float64) {
	for _, r := range a.Rivers {
		for _, p := range r.Points {
			width = max(width, p.width())
		}
	}
	return width
}

// wetErosion leaves many lakes and rivers, one of them wide.
const wetErosion = "erode: {spacing: 100, lakes: 1, rivers: 1, inflow: 300}"

// lakeland returns a preset with the given steps.
func lakeland(steps string) string {
	return "{extent: 3200, elevation: [100, 400], layers: [{noise: perlin, scale: 1300}], steps: [" + steps + "]}"
}

func skipIfShort(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("it erodes several terrains")
	}
}

type wateredTerrain struct {
	name, input string
	overrides   []string
	// oblong makes it shorter from north to south.
	oblong bool
	seeds  int
	// shows lists rules that some seed must put to the test.
	shows []string
	// unmet lists those that its later steps break, because they move the ground and do not carve the rivers again.
	unmet []string
}

var wateredTerrains = []wateredTerrain{
	{
		name: "hills", input: "hills", overrides: testbed.SmallHills,
		seeds: 3, shows: []string{asDeep, banked},
	},
	{
		name: "island", input: "island", overrides: testbed.SmallIsland,
		seeds: 2, shows: []string{hasMouth, joinsTrunk},
	},
	{
		name: "sea", input: lakeland(wetErosion), overrides: []string{"sea_level=190"},
		seeds: 1, shows: []string{hasMouth},
	},
	{
		name: "glacier", input: lakeland(wetErosion + ", glacier: {tarns: 1}"),
		seeds: 2, shows: []string{lakeLevel, banked},
	},
	{
		name: "tileable", input: lakeland(wetErosion), overrides: []string{"tileable=true"},
		seeds: 2, shows: []string{lakeLevel},
	},
	{
		name: "oblong", input: lakeland(wetErosion), oblong: true,
		seeds: 3, shows: []string{lakeLevel, joinsTrunk, banked},
	},
	{
		name: "curve", input: lakeland(wetErosion + ", curve: {points: [[0, 0], [0.4, 0.2], [1, 1]]}"),
		seeds: 2, shows: []string{lakeLevel, banked},
	},
	{
		name: "blur", input: lakeland(wetErosion + ", blur: {radius: 10}"),
		seeds: 1, shows: []string{lakeLevel, joinsTrunk},
		unmet: []string{hasMouth, asDeep, banked, lakeLevel},
	},
	{
		name: "masked", input: lakeland("erode: {spacing: 100, lakes: 1, rivers: 1, mask: {shape: radial}}"),
		seeds: 1, shows: []string{joinsTrunk}, unmet: []string{hasMouth, wetAllAlong, dryElsewhere},
	},
}

// audit checks one seed at a coarse and a fine size, and adds to the count of checks.
func (c wateredTerrain) audit(t *testing.T, seed int, tried map[string]int) {
	t.Helper()
	const coarse, fine = 64, 256 // cells
	o := testbed.Caching()
	for _, cells := range []int{coarse, fine} {
		size := fmt.Sprint("size=", cells+1)
		if c.oblong {
			size += fmt.Sprint("x", cells*5/8+1)
		}
		a := auditWater(t, o, c.input, append([]string{fmt.Sprint("seed=", seed), size}, c.overrides...)...)
		for i, r := range a.Rivers {
			if cells == fine { // a cove may lie between coarse samples
				a.checkCourse(i, r)
			}
			a.checkChannel(i, r)
		}
		a.checkStillWater(a.extent[0] / fine)
		for rule, count := range a.tried {
			tried[rule] += count
		}
		for _, rule := range slices.Sorted(maps.Keys(a.broken)) {
			report, faults := t.Errorf, a.broken[rule]
			if slices.Contains(c.unmet, rule) {
				report = t.Logf
			}
			report("seed %d, %s: %q fails %d of %d times: %s", seed, size, rule, len(faults), a.tried[rule], faults[0])
		}
	}
}

func TestFeaturesAgreeWithTheMaps(t *testing.T) {
	t.Parallel()
	for i, c := range wateredTerrains {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if i > 0 {
				skipIfShort(t)
			}
			tried := map[string]int{}
			for seed := range max(c.seeds, *moreSeeds) {
				c.audit(t, seed+1, tried)
			}
			for _, rule := range c.shows {
				if tried[rule] == 0 {
					t.Errorf("nothing put %q to the test", rule)
				}
			}
		})
	}
}

var moreSeeds = flag.Int("feature-seeds", 0, "audit the water of at least this many seeds of each terrain")

func TestFeaturesAreTheSameAtEverySize(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	shared := map[string]pipeline.Options{"size=33": testbed.Caching(), "size=200": testbed.Caching()} // but not between sizes
	at := func(size string, overrides ...string) []byte {
		return builtFeatures(t, shared[size], lakeland(wetErosion+", terrace"), append(overrides, size)...)
	}
	coarse := at("size=33", "normalize=false")
	if f := parseFeatures(t, coarse); len(f.Rivers) == 0 || len(f.Lakes) == 0 {
		t.Fatalf("%d rivers and %d lakes", len(f.Rivers), len(f.Lakes))
	}
	if !bytes.Equal(coarse, at("size=200", "normalize=false")) {
		t.Error("the file differs between two sizes")
	}

	// The stretch to elevation is surveyed at the terrain's own size, so it moves heights a little, but no place.
	places := func(size string) (all []hydro.Place) {
		f := parseFeatures(t, at(size))
		for _, l := range f.Lakes {
			all = append(all, slices.Concat(l.rings()...)...)
		}
		for _, r := range f.Rivers {
			for _, p := range r.Points {
				all = append(all, p.place())
			}
		}
		return all
	}
	if !slices.Equal(places("size=33"), places("size=200")) {
		t.Error("the places differ between two sizes of a stretched terrain")
	}
}

func TestTilesFromASavedGlobalPartEqualTheBuild(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	input, dir, o := lakeland(wetErosion+", glacier: {tarns: 1}, coast"), t.TempDir(), testbed.ThreeByTwo("r32")
	const sea, size = "elevation=[-60, 400]", "size=97x65"
	o.Prepare, o.Maps = true, []pipeline.MapKind{pipeline.Color}
	testbed.WriteTiles(t, testbed.Load(t, input, sea), dir, o)
	o.Prepare = false
	report := testbed.WriteTiles(t, testbed.Load(t, input, sea), dir, o)
	if !report.Reused || report.Made != 6 {
		t.Fatalf("the second run: %+v", report)
	}

	one, shared := t.TempDir(), testbed.Caching()
	p := testbed.Load(t, input, sea, size, "preview.size=9")
	fixture.Must(pipeline.Build(t.Context(), p, one, pipeline.BuildOptions{Options: shared, Maps: o.Maps}))
	land := fixture.Must(pipeline.New(t.Context(), p, shared))
	all, colors := testbed.Window(land, land.Bounds()), testbed.ReadPicture(filepath.Join(one, "color.png"))
	for _, tile := range report.World.Tiles {
		r, suffix := report.World.Bounds(tile.X, tile.Y), fmt.Sprintf("_x%d_y%d", tile.X, tile.Y)
		if !testbed.Same(testbed.ReadHeights(t, filepath.Join(dir, "height"+suffix+".r32"), image.Point{}), all.Crop(r)) {
			t.Errorf("the heights of %s differ", suffix)
		}
		if !testbed.SamePixels(testbed.ReadPicture(filepath.Join(dir, "color"+suffix+".png")), colors, r.Min) {
			t.Errorf("the colours of %s differ", suffix)
		}
	}
	tiled, built := fixture.Contents(t, dir)[featuresFile], fixture.Contents(t, one)[featuresFile]
	if f := parseFeatures(t, []byte(tiled)); len(f.Rivers) == 0 || tiled != built {
		t.Errorf("the tiles' features, of %d rivers, are not the build's", len(f.Rivers))
	}
}

func TestDamagedFeaturesAreFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := testbed.Load(t, "hills", testbed.SmallHills...), testbed.ThreeByTwo("r32"), t.TempDir()
	testbed.WriteTiles(t, p, dir, o)
	before, path := fixture.Contents(t, dir), filepath.Join(dir, featuresFile)
	altered := []byte(strings.Replace(before[featuresFile], `"version": 1`, `"version": 7`, 1))
	for problem, damage := range map[string]func() error{
		"missing":                            func() error { return os.Remove(path) },
		"damaged: 3 bytes":                   func() error { return os.Truncate(path, 3) },
		"damaged: its contents have changed": func() error { return os.WriteFile(path, altered, 0o666) },
	} {
		fixture.OK(t, damage())
		_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
		fixture.OK(t, err)
		if len(faults) != 1 || faults[0].File != featuresFile || !strings.HasPrefix(faults[0].Problem, problem) {
			t.Errorf("got %v, want %s", faults, problem)
		}
		if report := testbed.WriteTiles(t, p, dir, o); report.Made != 0 || !maps.Equal(before, fixture.Contents(t, dir)) {
			t.Errorf("%s: the folder is not as it was after %+v", problem, report)
		}
	}
}

// The built-in presets take seconds each to erode, so they are checked only with -feature-seeds.
func TestLittleLandLiesInDryHollows(t *testing.T) {
	t.Parallel()
	const most = 0.03
	inputs, overrides := []string{"hills"}, append([]string{"size=257"}, testbed.SmallHills...)
	if *moreSeeds > 0 {
		inputs, overrides = []string{"alpine", "hills", "island", "fjord", "canyon", "mesa"}, nil
	}
	for _, name := range inputs {
		for seed := range max(*moreSeeds, 1) {
			land := testbed.Open(t, name, append([]string{fmt.Sprint("seed=", seed+1)}, overrides...)...)
			piece, sea := fixture.Must(land.Piece(t.Context(), land.Bounds())), land.Preset().SeaLevel
			surface := piece.Heights().Clone()
			for i, depth := range values(t, piece, pipeline.Water).Data {
				if surface.Data[i] >= float32(sea) { // the sea stays what the land drains to
					surface.Data[i] += depth
				}
			}
			share := erosion.Measure(surface, sea).Undrained
			t.Logf("%s, seed %d: %.2f%%", name, seed+1, 100*share)
			if share >= most {
				t.Errorf("%s, seed %d: too much of the land lies in hollows that hold no water", name, seed+1)
			}
		}
	}
}
