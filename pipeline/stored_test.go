package pipeline_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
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

// secondRelease holds what release 75b3009 wrote for one small level, which has a lake, a river, a road with a
// bridge, a pad and trees: each target's manifests and features, and a whole folder of tiles.
const secondRelease = "testdata/75b3009"

// readWhole decodes a stored file, and checks that encoding it again loses nothing.
func readWhole[T any](t *testing.T, path string) (value T) {
	t.Helper()
	stored := fixture.Must(os.ReadFile(path))
	fixture.OK(t, json.Unmarshal(stored, &value))
	if lost := fixture.MissingJSON(t, fixture.Must(json.Marshal(value)), string(stored)); len(lost) > 0 {
		t.Errorf("%s loses %v", path, lost)
	}
	return value
}

// wantStillWritten allows dir to hold more files than the release wrote.
func wantStillWritten(t *testing.T, dir string, released []pipeline.File) {
	t.Helper()
	for _, f := range released {
		if info, err := os.Stat(filepath.Join(dir, f.Name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is no longer written", f.Name)
		}
	}
}

func TestReleasedBuildsOpenAndTheirFilesAreStillWritten(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"general", "unity", "unreal", "godot", "blender", "print"} {
		t.Run(name, func(t *testing.T) {
			path, dir := filepath.Join(secondRelease, "build_"+name+".json"), t.TempDir()
			old := readWhole[pipeline.Manifest](t, path)
			// The release's build is replaced, and not taken for another program's.
			fixture.OK(t, os.WriteFile(filepath.Join(dir, "manifest.json"), fixture.Must(os.ReadFile(path)), 0o666))
			m, err := pipeline.Build(t.Context(), old.Preset, dir, pipeline.BuildOptions{Target: old.Target, ExactSize: true})
			fixture.OK(t, err)
			if m.Size != old.Size || m.Extent != old.Extent {
				t.Errorf("got %v samples over %v m, want %v over %v", m.Size, m.Extent, old.Size, old.Extent)
			}
			wantStillWritten(t, dir, old.Files)
			if features := "features_" + name + ".json"; strings.Contains(testbed.FileNames(old.Files), features) {
				wantSameFeatureFormat(t, filepath.Join(dir, features), filepath.Join(secondRelease, features))
			}
		})
	}
}

// wantSameFeatureFormat checks that every released field is still written, with its type. Courses may change
// between releases, so only the values that the preset fixes are compared.
func wantSameFeatureFormat(t *testing.T, path, released string) {
	t.Helper()
	got, want := readWhole[map[string]any](t, path), readWhole[map[string]any](t, released)
	written, wanted := map[string]bool{}, map[string]bool{}
	listFields("", got, written)
	listFields("", want, wanted)
	for field := range wanted {
		if !written[field] {
			t.Errorf("%s no longer has %s", filepath.Base(path), field)
		}
	}
	fixed := map[string]any{"version": want["version"], "unit": want["unit"], "sea_level": want["sea_level"], "pads": want["pads"]}
	if lost := fixture.MissingJSON(t, fixture.Must(os.ReadFile(path)), string(fixture.Must(json.Marshal(fixed)))); len(lost) > 0 {
		t.Errorf("%s no longer has %v", filepath.Base(path), lost)
	}
}

// listFields adds the path and type of each value in a JSON tree, such as ".roads[].name string".
func listFields(path string, tree any, fields map[string]bool) {
	fields[fmt.Sprintf("%s %T", path, tree)] = true
	switch tree := tree.(type) {
	case map[string]any:
		for key, value := range tree {
			listFields(path+"."+key, value, fields)
		}
	case []any:
		for _, item := range tree {
			listFields(path+"[]", item, fields)
		}
	}
}

func TestReleasedWorldsOpenAndTheirFilesAreStillWritten(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"tiles_general.json", "world/manifest.json", "tiles_unreal.json", "tiles_godot.json", "tiles_blender.json", "tiles_print.json",
	} {
		t.Run(name, func(t *testing.T) {
			old, dir := readWhole[pipeline.World](t, filepath.Join(secondRelease, name)), t.TempDir()
			world := testbed.WriteTiles(t, old.Preset, dir, pipeline.TileOptions{Layout: old.Layout}).World
			if world.Size != old.Size || world.Extent != old.Extent {
				t.Errorf("got %v samples over %v m, want %v over %v", world.Size, world.Extent, old.Size, old.Extent)
			}
			wantStillWritten(t, dir, old.Files)
			for _, tile := range old.Tiles {
				wantStillWritten(t, dir, tile.Files)
			}
		})
	}
}

func TestTheSecondReleasesFolderVerifies(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	fixture.OK(t, os.CopyFS(dir, os.DirFS(filepath.Join(secondRelease, "world"))))
	old := readWhole[pipeline.World](t, filepath.Join(dir, "manifest.json"))
	wantFaults := func(want string) {
		t.Helper()
		_, faults, err := pipeline.VerifyTiles(t.Context(), old.Preset, dir, pipeline.Options{})
		if got := fmt.Sprint(faults); err != nil || got != want {
			t.Errorf("got %s and the error %v, want %s", got, err, want)
		}
	}
	wantFaults("[]")

	before := fixture.Contents(t, dir)
	_, err := pipeline.WriteTiles(t.Context(), old.Preset, dir, pipeline.TileOptions{Layout: old.Layout})
	testbed.WantError(t, err, "another build of terrain")
	if !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Error("a refused run changed the folder")
	}

	// Without the manifest, as in an unfinished run, the state folder's receipts are read.
	fixture.OK(t, os.Remove(filepath.Join(dir, "manifest.json")))
	fixture.OK(t, os.Remove(filepath.Join(dir, "scatter_pine_1_0.csv")))
	wantFaults("[{-1 -1 manifest.json missing} {1 0 scatter_pine_1_0.csv missing}]")
}
