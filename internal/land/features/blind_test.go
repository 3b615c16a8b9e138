package features_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land"
	"github.com/terrain/terrain/internal/land/features"
	"github.com/terrain/terrain/internal/land/landform"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/presets"
)

var (
	blindSeeds = flag.Int("blind-seeds", 4, "drop features on this many random grounds")
	blindDir   = flag.String("blind-dir", "", "keep the preset of each such level in this folder")
)

// A blind level is this many metres square, with samples 2 m apart.
const blindExtent = 512

// blindGrounds are taken in turn, by the seed.
var blindGrounds = []struct{ name, keys, steps string }{
	{"hills", "elevation: [100, 150]\nlayers: [{scale: 380, octaves: 5}]", "erode: {strength: 0.5, spacing: 90, inflow: 2}"},
	{"mountains", "elevation: [600, 770]\nlayers: [{scale: 520, octaves: 5}]", "erode: {spacing: 110, inflow: 0}"},
	{
		"coast", "elevation: [-10, 60]\nlayers: [{noise: simplex, scale: 300, octaves: 5}, {shape: linear, weight: 1.5}]",
		"erode: {strength: 0.4, spacing: 70, inflow: 0}, coast",
	},
	{
		"dunes", "elevation: [300, 330]\nlayers: [{scale: 600, octaves: 2}]\npalette: desert",
		"curve: {points: [[0, 0], [1, 0.5]]}, dunes: {spacing: 150, height: 16}",
	},
}

// blindSteps may follow those of the ground.
var blindSteps = []string{
	"blur: {radius: 6}", "terrace: {levels: 6, sharpness: 0.4}", "craters: {diameter: [25, 90], density: 0.2}", "thermal",
	"detail: {below: 16}", "curve: {points: [[0, 0], [0.5, 0.4], [1, 1]]}", "erode: {spacing: 70, mask: {shape: radial}}",
}

// A blindLevel is a random ground, and features that are placed on it with no regard for its slopes
// or for each other. They have only their places and sizes: every other key keeps its default.
type blindLevel struct {
	*rand.Rand
	// preset and setting lack the features.
	preset  string
	setting features.Setting
	bare    snapshot
	// events holds the kinds of note, refusal and fault that the level has had.
	events map[string]bool
	tally
}

// A tally counts features. An excused one has a fault that only its note allows.
type tally struct{ dropped, refused, excused int }

// A drop is one feature of a blind level.
type drop struct {
	kind, name, keys string
	// places are its centre, or the points that it passes through.
	places []plane.Point
	// radius is 0 for a road or a river.
	radius float64
}

func newBlindLevel(t *testing.T, seed int) *blindLevel {
	t.Helper()
	l := &blindLevel{Rand: rand.New(rand.NewPCG(uint64(seed), 21)), events: map[string]bool{}}
	ground := blindGrounds[seed%len(blindGrounds)]
	steps := ground.steps
	for _, i := range l.Perm(len(blindSteps))[:l.IntN(3)] {
		steps += ", " + blindSteps[i]
	}
	l.preset = fmt.Sprintf("seed: %d\nextent: %d\nsize: 257\n%s\nsteps: [%s]\n", seed, blindExtent, ground.keys, steps)
	settled := fixture.Must(plan.New(testbed.Load(t, l.preset), plan.Options{Cache: cache.New(256 << 20)}))
	terrain := fixture.Must(land.Build(t.Context(), settled))
	layout := fixture.Must(terrain.Layout(t.Context()))
	l.setting = features.Setting{
		Ground: terrain.Stage(), Waters: layout.Waters, Frame: terrain.Frame, Seed: settled.Seed(plan.FeatureStream, 0),
	}
	l.bare = l.snapshot(t, &features.Built{Stage: terrain.Stage(), Layout: layout})
	return l
}

// text returns the level's preset with some features.
func (l *blindLevel) text(drops []drop) string {
	text := l.preset + "features:\n"
	for _, d := range drops {
		text += fmt.Sprintf("  - %s: {name: %s, %s}\n", d.kind, d.name, d.keys)
	}
	return text
}

// build plans features, with the courses of like unless that is nil. It returns the last one's notes.
func (l *blindLevel) build(t *testing.T, drops []drop, like *features.Built) (_ *features.Built, notes string, err error) {
	t.Helper()
	s := l.setting
	s.Preset, s.Like, s.Files = testbed.Load(t, l.text(drops)), like, map[string]features.File{}
	for path := range s.Preset.Imports() {
		s.Files[path] = features.File{Heights: knoll}
	}
	s.Note = func(path, text string) {
		if strings.HasPrefix(path, fmt.Sprintf("features.%d.", len(drops)-1)) {
			notes += text + "\n"
		}
	}
	built, err := features.Build(t.Context(), s)
	return built, notes, err
}

func (l *blindLevel) snapshot(t *testing.T, built *features.Built) snapshot {
	t.Helper()
	patch := l.setting.Frame.NewPatch(l.setting.Frame.Bounds(), landform.SetOf(landform.Lake, landform.River))
	fixture.OK(t, built.Stage.Fill(t.Context(), patch))
	s := snapshot{built.Layout, patch.Height, patch.TakeWater(0)}
	for i, z := range s.ground.Data {
		s.water.Data[i] = max(s.water.Data[i], -z) // the sea
	}
	return s
}

func (l *blindLevel) between(lo, hi float64) float64 { return math.Round(lo + (hi-lo)*l.Float64()) }

func (l *blindLevel) heightAt(p plane.Point) float32 {
	return l.bare.ground.Data[l.bare.index(p)]
}

// place returns a random point above the sea, at least a distance from each of the others.
func (l *blindLevel) place(distance float64, others ...plane.Point) (p plane.Point) {
	const margin, tries = 40, 1000
	for range tries {
		p = plane.Point{l.between(margin, blindExtent-margin), l.between(margin, blindExtent-margin)}
		if l.heightAt(p) > 1 && !slices.ContainsFunc(others, func(q plane.Point) bool { return p.Distance(q) < distance }) {
			break
		}
	}
	return p
}

// riverEnds returns a source, and the lowest of four random points on the border.
func (l *blindLevel) riverEnds() []plane.Point {
	along := func() float64 { return l.between(20, blindExtent-20) }
	border := []plane.Point{{0, along()}, {blindExtent, along()}, {along(), 0}, {along(), blindExtent}}
	byHeight := func(p, q plane.Point) int { return int(100 * (l.heightAt(p) - l.heightAt(q))) }
	mouth := slices.MinFunc(border, byHeight)
	return []plane.Point{slices.MaxFunc([]plane.Point{l.place(150, mouth), l.place(150, mouth)}, byHeight), mouth}
}

// drops returns two pads, a lake, a river and a stamp in any order, and then two roads, which are
// built last in any case.
func (l *blindLevel) drops() []drop {
	text := func(p plane.Point) string { return fmt.Sprintf("[%g, %g]", p[0], p[1]) }
	round := func(kind, name string, radius float64) drop {
		at := l.place(0)
		return drop{kind, name, fmt.Sprintf("center: %s, radius: %g", text(at), radius), []plane.Point{at}, radius}
	}
	long := func(kind, name string, places ...plane.Point) drop {
		var points []string
		for _, p := range places {
			points = append(points, text(p))
		}
		return drop{kind, name, "through: [" + strings.Join(points, ", ") + "]", places, 0}
	}
	green, stamp := round("pad", "green", l.between(15, 35)), round("stamp", "knoll", l.between(30, 60))
	stamp.keys = fmt.Sprintf("file: knoll.tif, center: %s, width: %g, height: %g",
		text(stamp.places[0]), 2*stamp.radius, l.between(6, 14))
	all := []drop{
		green, round("pad", "yard", l.between(8, 20)), round("lake", "mere", l.between(15, 50)),
		long("river", "brook", l.riverEnds()...), stamp,
	}
	l.Shuffle(len(all), func(i, k int) { all[i], all[k] = all[k], all[i] })
	const leg = 120 // metres, at least
	from := l.place(0)
	by := l.place(leg, from)
	return append(all, long("road", "lane", green.places[0], l.place(leg, green.places[0])),
		long("road", "track", from, by, l.place(leg, from, by)))
}

// knoll is the stamp: a round hill.
var knoll = fixture.Grid(33, 33, 1, func(east, south float64) float64 {
	return 1 + math.Cos(math.Pi*min(math.Hypot(east-16, south-16)/16, 1))
})

// Each level is planned whole, and then built one feature at a time, with the land measured before and
// after each. A feature may be refused, or do damage that a note explains. Neither may be common.
func TestFeaturesFitAnyGround(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	counts := map[string]int{}
	var total tally
	var levels int
	for seed := range *blindSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			l, ground := newBlindLevel(t, seed), blindGrounds[seed%len(blindGrounds)].name
			drops, whole := l.plan(t)
			l.measure(t, drops, whole)
			levels++
			total = tally{total.dropped + l.dropped, total.refused + l.refused, total.excused + l.excused}
			for event := range l.events {
				counts[event]++
				counts[event+", on "+ground]++
			}
			if *blindDir != "" {
				fixture.OK(t, os.MkdirAll(*blindDir, 0o777))
				testbed.WriteHeights(t, filepath.Join(*blindDir, "knoll.tif"), knoll)
				fixture.OK(t, os.WriteFile(filepath.Join(*blindDir, fmt.Sprint(seed, ".yaml")), []byte(l.text(drops)), 0o666))
			}
		})
	}
	for _, event := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%3d levels: %s", counts[event], event)
	}
	// Refusals and notes must not be the way out. The extra one allows for a run of few seeds.
	const mostRefused, mostExcused = 0.02, 0.15
	t.Logf("%+v", total)
	if levels < *blindSeeds {
		return // -run has picked some seeds, which may well be the worst
	}
	testbed.WantBetween(t, "the features refused", total.refused, 0, 1+mostRefused*float64(total.dropped))
	testbed.WantBetween(t, "the features that need a note as an excuse", total.excused, 0, 1+mostExcused*float64(total.dropped))
}

// plan returns the level's features, less any that are refused, and their build.
func (l *blindLevel) plan(t *testing.T) ([]drop, *features.Built) {
	t.Helper()
	const mostRefused = 3
	drops := l.drops()
	l.dropped = len(drops)
	for range mostRefused + 1 {
		whole, _, err := l.build(t, drops, nil)
		refusal, isRefused := errors.AsType[*presets.Error](err)
		if !isRefused {
			fixture.OK(t, err)
			return drops, whole
		}
		i := fixture.Must(strconv.Atoi(strings.Split(refusal.Key, ".")[1]))
		t.Logf("refused: %v", err)
		l.events["a "+drops[i].kind+" is refused"] = true
		drops = slices.Delete(drops, i, i+1)
		l.refused++
	}
	t.Fatalf("more than %d features were refused", mostRefused)
	return nil, nil
}

// measure checks what each feature does to the land that the earlier ones leave.
func (l *blindLevel) measure(t *testing.T, drops []drop, whole *features.Built) {
	t.Helper()
	before := l.bare
	for i, d := range drops {
		built, notes, err := l.build(t, drops[:i+1], whole)
		fixture.OK(t, err)
		for note := range strings.Lines(notes) {
			t.Logf("note: %s", strings.TrimSpace(note))
			l.events["any note"], l.events["a note on a "+d.kind] = true, true
		}
		after, isExcused := l.snapshot(t, built), false
		for _, f := range (change{d, before, after}).faults() {
			if f.excuse != nil && f.excuse.MatchString(notes) {
				t.Logf("noted: %s %s: %s", d.kind, d.name, f)
				isExcused = true
				l.events["any noted fault"], l.events["noted "+f.rule+" of a "+d.kind] = true, true
			} else {
				t.Errorf("%s %s: %s", d.kind, d.name, f)
				l.events["FAILED "+f.rule+" of a "+d.kind] = true
			}
		}
		if isExcused {
			l.excused++
		}
		before = after
	}
}
