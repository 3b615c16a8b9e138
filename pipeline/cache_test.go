package pipeline_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// A meter is a step that changes nothing, and counts the samples that pass through it.
type meter struct{ samples atomic.Int64 }

func (*meter) Key() string   { return "meter" }
func (*meter) Halo() float64 { return 0 }

func (m *meter) Apply(_ context.Context, g *heightmap.Grid, _ pipeline.Frame) error {
	if g.Cell > 50 { // features.json has a finer grid of its own
		m.samples.Add(int64(len(g.Data)))
	}
	return nil
}

const metered = `
size: 129
preview: {size: [48, 27]}
steps: [custom: {name: before}, erode, custom: {name: after}, blur: {radius: 80}]
`

func buildWith(t testing.TB, o pipeline.Options, input string, overrides ...string) map[string]string {
	dir := t.TempDir()
	maps := []pipeline.MapKind{pipeline.Water, pipeline.Flow, pipeline.Splat}
	fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, input, overrides...), dir, pipeline.BuildOptions{Options: o, Maps: maps}))
	return fixture.Contents(t, dir)
}

func TestAChangeRedoesOnlyWhatDependsOnIt(t *testing.T) {
	t.Parallel()
	var before, after meter
	triangulated := false
	o := pipeline.Options{
		Cache: testbed.Caching().Cache, Steps: map[string]pipeline.Step{"before": &before, "after": &after},
		Progress: func(task string, _ float64) { triangulated = triangulated || task == "triangulating" },
	}
	const all = 129 * 129
	for _, c := range []struct {
		change string
		// The least and the most samples that reach the step after erosion.
		least, most      int64
		erodes, remeshes bool
	}{
		{"seed=1", all, math.MaxInt64, true, true},
		{"palette=desert", 0, 0, false, false},
		{"preview.sun.azimuth=10", 0, 0, false, false},
		{"mesh.max_error=5", 0, 0, false, true},
		{"steps.3.blur.radius=30", 0, 0, false, true},
		{"steps.3={terrace: {}}", 0, 0, false, true},
		{"steps.3.blur.radius=200", 1, all / 2, false, true}, // only the wider halo
		{"layers.0.octaves=3", all, math.MaxInt64, true, true},
	} {
		before.samples.Store(0)
		after.samples.Store(0)
		triangulated = false
		buildWith(t, o, metered, "steps.1={erode: {spacing: 2500, gullies: 0}}", c.change) // which is quick
		eroded, passed := before.samples.Load() > 0, after.samples.Load()
		if eroded != c.erodes || triangulated != c.remeshes || passed < c.least || passed > c.most {
			t.Errorf("%s: eroded %t, meshed %t, and passed on %d samples", c.change, eroded, triangulated, passed)
		}
	}
}

func TestCachedAndColdResultsAreTheSameBytes(t *testing.T) {
	testbed.ErodesInParallel(t)
	dem := filepath.Join(t.TempDir(), "dem.tif")
	write := func(gradient float64) {
		testbed.WriteHeights(t, dem, fixture.Grid(33, 33, 100, func(east, south float64) float64 { return gradient*east + south/9 }))
	}
	write(0.1)
	warm := testbed.Caching()
	tight := pipeline.Options{Cache: pipeline.NewCache(200 << 10)}
	var earlier []map[string]string
	compare := func(input string, overrides ...string) {
		// Water is always traced at 1024 cells along the longer side, so a narrow terrain is quicker.
		overrides = append([]string{"size=65x9", "preview.size=32x18"}, overrides...)
		cold := buildWith(t, pipeline.Options{}, input, overrides...)
		if !maps.Equal(cold, buildWith(t, warm, input, overrides...)) {
			t.Errorf("%s with %v differs", input, overrides)
		}
		// A tight cache keeps so little from one build for the next that the kind of change hardly matters.
		if len(earlier)%3 == 0 && !maps.Equal(cold, buildWith(t, tight, input, overrides...)) {
			t.Errorf("%s with %v differs in a tight cache", input, overrides)
		}
		delete(cold, "manifest.json") // which repeats the preset
		if slices.ContainsFunc(earlier, func(files map[string]string) bool { return maps.Equal(files, cold) }) {
			t.Errorf("%v changes nothing, so a stale result would pass", overrides)
		}
		earlier = append(earlier, cold)
	}
	const base = "{extent: 1600, elevation: [-30, 150], layers: [{scale: 600}],\n" +
		"steps: [island, erode: {mask: {shape: radial, radius: 700}}, blur: {radius: 25}]}"
	for _, change := range []string{
		"seed=1", "seed=2", "size=97x13", "extent=1500", "origin=[5, 5]", "tileable=true", "sea_level=9", "normalize=false",
		"elevation=[-50, 200]", "steps.2.blur.radius=60", "steps.1.erode.mask.radius=300", "steps.3={clamp: {max: 70}}",
		"palette=canyon", "surfaces=[{slope: [9, 90]}]", "mesh.flat_sea=true", "mesh.max_triangles=99",
	} {
		compare(base, change)
	}
	compare(dem)
	compare(dem, "layers.0.smooth=true")
	// The file keeps its size and modification time, but has other heights.
	stat := fixture.Must(os.Stat(dem))
	write(0.2)
	fixture.OK(t, os.Chtimes(dem, stat.ModTime(), stat.ModTime()))
	compare(dem)
}

// BenchmarkChange builds after one kind of change, and reports the samples that
// erosion and the steps before it redo.
func BenchmarkChange(b *testing.B) {
	for name, change := range map[string]func(i int) string{
		"seed":      func(i int) string { return fmt.Sprint("seed=", i+9) },
		"last-step": func(i int) string { return fmt.Sprint("steps.3.blur.radius=", 79-i%70) },
		"palette":   func(i int) string { return fmt.Sprintf(`palette=["#%06x", "#ffffff"]`, i) },
		"sun":       func(i int) string { return fmt.Sprint("preview.sun.azimuth=", i%360) },
	} {
		b.Run(name, func(b *testing.B) {
			var passed meter
			o := pipeline.Options{
				Cache: pipeline.NewCache(256 << 20), Steps: map[string]pipeline.Step{"before": &passed, "after": &passed},
			}
			preview := func(overrides ...string) {
				p := testbed.Load(b, metered, append(overrides, "size=1025", "preview.size=800x450")...)
				land := fixture.Must(pipeline.New(b.Context(), p, o))
				fixture.Must(fixture.Must(land.Piece(b.Context(), land.Bounds())).Preview(b.Context()))
			}
			preview()
			passed.samples.Store(0)
			for i := 0; b.Loop(); i++ {
				preview(change(i))
			}
			b.ReportMetric(float64(passed.samples.Load())/float64(b.N), "samples-redone")
		})
	}
}
