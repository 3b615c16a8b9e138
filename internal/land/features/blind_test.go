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
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/cache"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/plane"
	"github.com/terrain/terrain/internal/land"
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
	dir, preset string
	cache       *cache.Cache
	bare        snapshot
}

// A drop is one feature of a blind level.
type drop struct {
	kind, name, keys string
	// places are its centre, or the points that it passes through.
	places []plane.Point
	// radius is 0 for a road or a river.
	radius float64
}

func (d drop) line() string { return fmt.Sprintf("  - %s: {name: %s, %s}\n", d.kind, d.name, d.keys) }

func newBlindLevel(t *testing.T, seed int, dir string) *blindLevel {
	t.Helper()
	l := &blindLevel{Rand: rand.New(rand.NewPCG(uint64(seed), 21)), dir: dir, cache: cache.New(256 << 20)}
	ground := blindGrounds[seed%len(blindGrounds)]
	steps := ground.steps
	for _, i := range l.Perm(len(blindSteps))[:l.IntN(3)] {
		steps += ", " + blindSteps[i]
	}
	l.preset = fmt.Sprintf("seed: %d\nextent: %d\nsize: 257\n%s\nsteps: [%s]\n", seed, blindExtent, ground.keys, steps)
	l.bare = fixture.Must(l.build(t, l.preset))
	l.preset += "features:\n"
	return l
}

// build returns the ground, water, lines and notes of a preset.
func (l *blindLevel) build(t *testing.T, text string) (s snapshot, err error) {
	t.Helper()
	s.notes = map[string]string{}
	p := fixture.Must(presets.Parse([]byte(text), filepath.Join(l.dir, "level.yaml")))
	options := plan.Options{Cache: l.cache, Files: os.DirFS(l.dir), Note: func(key, text string) { s.notes[key] += text + "\n" }}
	terrain, err := land.Build(t.Context(), fixture.Must(plan.New(p, options)))
	if err != nil {
		return s, err
	}
	patch := terrain.Frame.NewPatch(terrain.Bounds(), landform.SetOf(landform.Lake, landform.River))
	fixture.OK(t, terrain.Stage().Fill(t.Context(), patch))
	s.ground, s.water, s.Layout = patch.Height, patch.TakeWater(0), fixture.Must(terrain.Layout(t.Context()))
	for i, z := range s.ground.Data {
		s.water.Data[i] = max(s.water.Data[i], -z) // the sea
	}
	return s, nil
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

// writeKnoll writes the stamp: a round hill.
func writeKnoll(t *testing.T, dir string) {
	t.Helper()
	knoll := fixture.Grid(33, 33, 1, func(east, south float64) float64 {
		return 1 + math.Cos(math.Pi*min(math.Hypot(east-16, south-16)/16, 1))
	})
	testbed.WriteHeights(t, filepath.Join(dir, "knoll.tif"), knoll)
}

// Each level is built one feature at a time, and the land is measured before and after each. A
// feature may be refused, or do damage that a note explains. With -v the test counts both.
func TestFeaturesFitAnyGround(t *testing.T) {
	t.Parallel()
	skipIfShort(t)
	dir, counts := *blindDir, map[string]int{}
	if dir == "" {
		dir = t.TempDir()
	}
	fixture.OK(t, os.MkdirAll(dir, 0o777))
	writeKnoll(t, dir)
	for seed := range *blindSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			l, ground := newBlindLevel(t, seed, dir), blindGrounds[seed%len(blindGrounds)].name
			events := l.dropAll(t)
			for event := range events {
				counts[event]++
				counts[event+", on "+ground]++
			}
			fixture.OK(t, os.WriteFile(filepath.Join(dir, fmt.Sprint(seed, ".yaml")), []byte(l.preset), 0o666))
		})
	}
	for _, event := range slices.Sorted(maps.Keys(counts)) {
		t.Logf("%3d levels: %s", counts[event], event)
	}
}

// dropAll adds the features to the preset, and returns the kinds of thing that happened.
func (l *blindLevel) dropAll(t *testing.T) map[string]bool {
	t.Helper()
	events, before, count := map[string]bool{}, l.bare, 0
	drops := l.drops()
	for _, d := range drops {
		after, err := l.build(t, l.preset+d.line())
		if _, isRefused := errors.AsType[*presets.Error](err); isRefused {
			t.Logf("refused: %v", err)
			events["a "+d.kind+" is refused"] = true
			continue
		}
		fixture.OK(t, err)
		notes := after.notes[fmt.Sprintf("features.%d.%s", count, d.kind)]
		if notes != "" {
			t.Logf("note: %s", strings.TrimSpace(notes))
			events["any note"], events["a note on a "+d.kind] = true, true
		}
		for _, f := range (change{d, before, after}).faults() {
			if f.excuse != nil && f.excuse.MatchString(notes) {
				t.Logf("noted: %s %s: %s", d.kind, d.name, f)
				events["noted "+f.rule+" of a "+d.kind] = true
			} else {
				t.Errorf("%s %s: %s", d.kind, d.name, f)
				events["FAILED "+f.rule+" of a "+d.kind] = true
			}
		}
		l.preset, before, count = l.preset+d.line(), after, count+1
	}
	if count <= len(drops)/2 {
		t.Errorf("only %d of %d features could be built", count, len(drops))
	}
	return events
}
