package pipeline_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/noise"
	"github.com/terrain/terrain/pipeline"
)

func TestScatterFilesAreFrozen(t *testing.T) {
	t.Parallel()
	dir := testbed.TileFolder(t, 1, 101, nil, testbed.EastwardRamp, "scatter=[{name: pine, spacing: 100, height: [10, 90]}]")
	got := fixture.Must(os.ReadFile(filepath.Join(dir, "scatter_pine_x0_y0.csv")))
	if want := fixture.Must(os.ReadFile("testdata/scatter-v1.csv")); string(got) != string(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// A version 1 preset's heights, erosion aside, are a promise: these must never change.
func TestFrozenHeights(t *testing.T) {
	t.Parallel()
	got := map[string]string{}
	for _, kind := range noise.Kinds() {
		got[string(kind)] = fixture.Hash(testbed.Heights(t, "{version: 1, seed: 7, size: [129, 65]}", "layers.0.noise="+string(kind)).Data)
	}
	const everyKey = "../presets/testdata/every-key.yaml"
	got["every layer key"] = fixture.Hash(testbed.Heights(t, everyKey, "steps=[]").Data)
	for _, step := range []string{"island", "terrace", "curve", "blur", "clamp: {max: 700, softness: 90}", "invert", "craters", "dunes"} {
		got[step] = fixture.Hash(testbed.Heights(t, "{version: 1, seed: 7, size: [129, 65], steps: ["+step+"]}").Data)
	}
	fixture.Frozen(t, "testdata/hashes.json", got)
	fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, everyKey), t.TempDir(), pipeline.BuildOptions{Options: testbed.Caching()}))
}

// A folder from the first release must stay readable.
func TestFrozenFolderOpens(t *testing.T) {
	t.Parallel()
	world, faults, err := pipeline.VerifyTiles(t.Context(), nil, "testdata/world-v1", pipeline.Options{})
	if err != nil || len(faults) > 0 || len(world.Tiles) != 2 || world.Preset.Seed != 7 {
		t.Fatal(world, faults, err)
	}
	_, _, err = pipeline.VerifyTiles(t.Context(), world.Preset, "testdata/world-v1", pipeline.Options{})
	fixture.OK(t, err)

	dir := t.TempDir()
	fixture.OK(t, os.CopyFS(dir, os.DirFS("testdata/world-v1")))
	_, err = pipeline.WriteTiles(t.Context(), world.Preset, dir, pipeline.TileOptions{Layout: world.Layout})
	testbed.WantError(t, err, "another build of terrain")
}
