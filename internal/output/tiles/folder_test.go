package tiles_test

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestAWorldsLostFeaturesAreFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := testbed.Load(t, testbed.Plain), testbed.ThreeByTwo("r32"), t.TempDir()
	testbed.WriteTiles(t, p, dir, o)
	before := fixture.Contents(t, dir)
	fixture.OK(t, os.Remove(filepath.Join(dir, "features.json")))

	_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
	if got, want := fmt.Sprint(faults, err), "[{-1 -1 features.json missing}] <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if report := testbed.WriteTiles(t, p, dir, o); report.Made != 0 || !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Errorf("mending made %d tiles, or left another folder", report.Made)
	}
}

func TestShardsAndResumedRunsGiveTheSameFolder(t *testing.T) {
	t.Parallel()
	p, o, single, sharded := testbed.Load(t, "hills", testbed.SmallHills...), testbed.ThreeByTwo("png", "glb"), t.TempDir(), t.TempDir()
	testbed.WriteTiles(t, p, single, o)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := o
	stopped.Shards, stopped.Progress = 2, func(task string, _ float64) {
		if strings.HasPrefix(task, "tile ") {
			cancel()
		}
	}
	if _, err := pipeline.WriteTiles(ctx, p, sharded, stopped); err == nil {
		t.Fatal("a cancelled run succeeded")
	}
	var shards sync.WaitGroup
	var reports [4]pipeline.TileReport
	for i := range reports {
		shard := o
		shard.Shard, shard.Shards = i, len(reports)
		shards.Go(func() { reports[i] = fixture.Must(pipeline.WriteTiles(t.Context(), p, sharded, shard)) })
	}
	shards.Wait()
	if kept := reports[0].Kept + reports[2].Kept; kept == 0 || !reports[3].Reused || !maps.Equal(fixture.Contents(t, single), fixture.Contents(t, sharded)) {
		t.Errorf("the folders differ, or work was done twice: %+v", reports)
	}
}

func TestDamageIsFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := testbed.Load(t, testbed.Plain), testbed.ThreeByTwo("r32"), t.TempDir()
	world := testbed.WriteTiles(t, p, dir, o).World
	before, state := fixture.Contents(t, dir), filepath.Join(dir, ".tiles", world.Fingerprint)
	write := func(path, data string) { fixture.OK(t, os.WriteFile(path, []byte(data), 0o666)) }
	write(filepath.Join(dir, "height_x0_y0.r32"), "cut")
	write(filepath.Join(dir, "height_x1_y0.r32"), before["height_x2_y0.r32"])
	write(filepath.Join(dir, ".height_x1_y0.r32.0123456789abcdef.partial"), "left by a killed run")
	write(filepath.Join(state, "global.bin"), "cut")
	fixture.OK(t, os.Remove(filepath.Join(dir, "height_x2_y1.r32")))

	_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
	if got := fmt.Sprint(faults, err); got != "[{0 0 height_x0_y0.r32 damaged: 3 bytes, not 4356} {1 0 height_x1_y0.r32 damaged: its contents have changed} {2 1 height_x2_y1.r32 missing}] <nil>" {
		t.Error(got)
	}
	if report := testbed.WriteTiles(t, p, dir, o); report.Made != 3 || report.Kept != 3 || report.Reused || !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Errorf("mending: %+v", report)
	}
	// A copy may leave the hidden state behind.
	fixture.OK(t, os.RemoveAll(filepath.Dir(state)))
	if _, faults, err := pipeline.VerifyTiles(t.Context(), nil, dir, pipeline.Options{}); len(faults) > 0 || err != nil || testbed.WriteTiles(t, p, dir, o).Kept != 6 {
		t.Error(faults, err)
	}
}

func TestEveryLayoutVerifiesAgainstItsPreset(t *testing.T) {
	t.Parallel()
	for _, l := range []pipeline.Layout{{}, {Formats: []string{}, Maps: []pipeline.MapKind{"splat"}}, {Formats: []string{"ply"}}, {LODs: 1}, {Target: "print"}, {Target: "unity"}} {
		l.Grid, l.TileSize = [2]int{2, 1}, 33
		dir := t.TempDir()
		testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, "palette=gray"), dir, pipeline.TileOptions{Layout: l})
		if _, faults, err := pipeline.VerifyTiles(t.Context(), testbed.Load(t, testbed.Plain, "palette=gray"), dir, pipeline.Options{}); len(faults) > 0 || err != nil {
			t.Errorf("%+v: %v, %v", l, faults, err)
		}
	}
}

func TestWorldsAreNeverMixed(t *testing.T) {
	t.Parallel()
	dir, input, o := t.TempDir(), testbed.Lopsided(t), testbed.ThreeByTwo("r32")
	o.Shards = 2
	testbed.WriteTiles(t, testbed.Load(t, input), dir, o)
	before := fixture.Contents(t, dir)
	refused := func(p *presets.Preset, o pipeline.TileOptions) {
		t.Helper()
		_, err := pipeline.WriteTiles(t.Context(), p, dir, o)
		testbed.WantError(t, err, "another preset")
	}
	refused(testbed.Load(t, input, "seed=2"), o)
	refused(testbed.Load(t, input), testbed.ThreeByTwo("exr"))
	if o.Shard = 1; testbed.WriteTiles(t, testbed.Load(t, input, "preview.zoom=2"), dir, o).World == nil {
		t.Error("a key that tiles do not show made another world")
	}
	testbed.WriteHeights(t, input, fixture.Grid(65, 33, 10, func(east, _ float64) float64 { return east }))
	refused(testbed.Load(t, input), o)
	_, _, err := pipeline.VerifyTiles(t.Context(), testbed.Load(t, input), dir, pipeline.Options{})
	testbed.WantError(t, err, "another preset")
	if before["height_x0_y0.r32"] != fixture.Contents(t, dir)["height_x0_y0.r32"] {
		t.Error("a refused run changed a tile")
	}
}

func TestAWorldOutlivesItsPresetsName(t *testing.T) {
	t.Parallel()
	dir, o := t.TempDir(), testbed.ThreeByTwo("obj")
	stored := new(presets.Preset)
	fixture.OK(t, stored.UnmarshalJSON(fixture.Must(testbed.WriteTiles(t, testbed.Load(t, testbed.Plain), dir, o).World.Preset.MarshalJSON())))
	before := fixture.Contents(t, dir)
	fixture.OK(t, os.Remove(filepath.Join(dir, "terrain_x1_y0.obj")))
	if report := testbed.WriteTiles(t, stored, dir, o); report.Made != 1 || !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Errorf("mending from the stored preset: %+v", report)
	}
}

func TestARunThatMadeNothingClaimsNothing(t *testing.T) {
	t.Parallel()
	dir, o := t.TempDir(), testbed.ThreeByTwo("stl")
	_, err := pipeline.WriteTiles(t.Context(), testbed.Load(t, testbed.Plain, "mesh={max_triangles: 4, max_error: 0.01}"), dir, o)
	testbed.WantError(t, err, "border")
	testbed.WriteTiles(t, testbed.Load(t, testbed.Plain), dir, o)
}

func TestAnotherTerrainsGlobalPartIsNotUsed(t *testing.T) {
	t.Parallel()
	prepare := func(seed, dir string) (pipeline.TileReport, string) {
		o := testbed.ThreeByTwo("r32")
		o.Prepare = true
		report := testbed.WriteTiles(t, testbed.Load(t, testbed.Plain, seed), dir, o)
		return report, fixture.Must(filepath.Glob(filepath.Join(dir, ".tiles", "*", "global.bin")))[0]
	}
	dir := t.TempDir()
	_, own := prepare("seed=1", dir)
	_, foreign := prepare("seed=2", t.TempDir())
	fixture.OK(t, os.Rename(foreign, own))
	if report, _ := prepare("seed=1", dir); report.Reused {
		t.Error("it was reused")
	}
}
