package targets_test

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestOnlyABuildsManifestIsReplaced(t *testing.T) {
	t.Parallel()
	p, world := testbed.Load(t, testbed.Plain, "size=9"), t.TempDir()
	testbed.WriteTiles(t, p, world, testbed.ThreeByTwo("r32"))
	_, err := pipeline.Build(t.Context(), p, world, pipeline.BuildOptions{})
	testbed.WantError(t, err, "holds tiles")
	for manifest, want := range map[string]string{
		"// a web app's":                "another program's",
		`{"name": "app", "version": 3}`: "another program's",
		`{"kind": "build", "version": 2, "generator": "terrain v9"}`: "newer terrain",
	} {
		dir := t.TempDir()
		fixture.OK(t, os.WriteFile(filepath.Join(dir, "manifest.json"), []byte(manifest), 0o666))
		_, err := pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{})
		testbed.WantError(t, err, want)
		_, err = pipeline.WriteTiles(t.Context(), p, dir, testbed.ThreeByTwo("r32"))
		testbed.WantError(t, err, want)
	}
}

func TestAGamesOwnFilesAreNotReplaced(t *testing.T) {
	t.Parallel()
	p := testbed.Load(t, testbed.Plain, "size=33", "palette=gray")
	for name, target := range map[string]pipeline.Target{
		"level/level.tscn": pipeline.Godot, "level/level.gd": pipeline.Godot, "level/data/level.res": pipeline.Godot,
		"Editor/Level.cs": pipeline.Unity,
	} {
		dir := t.TempDir()
		own := filepath.Join(dir, name)
		fixture.OK(t, os.MkdirAll(filepath.Dir(own), 0o777))
		fixture.OK(t, os.WriteFile(own, []byte("mine"), 0o666))
		before := fixture.Contents(t, dir)

		_, err := pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Target: target})
		testbed.WantError(t, err, own+" is in the way")
		var tiles pipeline.TileOptions
		tiles.Grid, tiles.Target = [2]int{2, 1}, target
		tiles.TileSize = map[pipeline.Target]int{pipeline.Godot: 64, pipeline.Unity: 33}[target]
		for range 2 { // a refused run must leave no claim that lets the next one in
			_, err = pipeline.WriteTiles(t.Context(), p, dir, tiles)
			testbed.WantError(t, err, own+" is in the way")
		}
		if !maps.Equal(before, fixture.Contents(t, dir)) {
			t.Errorf("the folder with %s was changed", name)
		}
	}
}
