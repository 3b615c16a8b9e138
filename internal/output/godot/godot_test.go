package godot_test

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestTheLevelStandsAloneAndNamesStayText(t *testing.T) {
	t.Parallel()
	p, dir := testbed.Load(t, strings.Replace(crossing, "name: grass", "form: grass, name: "+hostileYAML, 1), "size=64"), t.TempDir()
	p.Name = hostile
	fixture.Must(pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Target: pipeline.Godot}))
	files := fixture.Contents(t, dir)
	reference := regexp.MustCompile(`(?:path=|preload\(|#include |extends )"([^"]+)"`)
	for name, text := range files {
		if _, kept := files[name+".import"]; path.Ext(name) == ".csv" && !kept {
			t.Errorf("Godot would import %s as translations", name)
		}
		if !slices.Contains([]string{".gd", ".gdshader", ".gdshaderinc", ".tscn", ".godot"}, path.Ext(name)) {
			continue
		}
		if strings.Contains(text, "\n[node ../") || path.Ext(name) == ".gd" && strings.Contains(text, "../b") {
			t.Errorf("the name is loose in %s", name)
		}
		for _, match := range reference.FindAllStringSubmatch(text, -1) {
			if _, found := files[path.Join(path.Dir(name), match[1])]; !found || !filepath.IsLocal(match[1]) {
				t.Errorf("%s refers to %s, which is not in its folder", name, match[1])
			}
		}
	}
	if _, found := files["models/bridges.glb"]; !found {
		t.Error("the level has no bridge, which the interop test walks over")
	}
	const quoted = `"a\"]\u000a[node ../b\\"`
	for _, want := range []string{
		`[node name="a_]_[node ___b_" type="Marker3D" parent="Pads"]`, "metadata/title = " + quoted,
		`[node name="lane" type="Path3D" parent="Roads"]`, `[node name="brook" type="Path3D" parent="Rivers"]`, "config/name=" + quoted,
	} {
		if !strings.Contains(files["level/level.tscn"]+files["project.godot"], want) {
			t.Errorf("the project lacks %s", want)
		}
	}
}

func TestARebuildReplacesOnlyWhatIsOurs(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	o, notes := testbed.Noting()
	build := func(overrides ...string) map[string]string {
		p := testbed.Load(t, testbed.EastwardRamp, append(overrides, "size=64", "material_size=256", "palette=gray")...)
		fixture.Must(pipeline.Build(t.Context(), p, dir, pipeline.BuildOptions{Options: o, Target: pipeline.Godot}))
		return fixture.Contents(t, dir)
	}
	first := build()
	for _, name := range []string{"project.godot", "play.tscn", "mine.tscn", "level/level.gd"} {
		fixture.OK(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o644))
	}
	second := build("mesh.texture_size=256")
	for name, want := range map[string]string{
		"project.godot": "mine", "play.tscn": "mine", "mine.tscn": "mine", "level/level.gd": first["level/level.gd"],
	} {
		if second[name] != want {
			t.Errorf("after a rebuild, %s holds %.40q", name, second[name])
		}
	}
	testbed.WantNote(t, "a rebuild", notes, "")
	// The colours and the relief have three bytes for each pixel.
	const tile = "level/data/tile_x0_y0.res"
	testbed.WantNear(t, "bytes that texture_size adds", len(second[tile])-len(first[tile]), 6*(256*256-64*64), 0)
}

func TestTilesStayWholeWhenTheProjectIsEdited(t *testing.T) {
	t.Parallel()
	p, dir := testbed.Load(t, testbed.EastwardRamp, "material_size=256", "palette=gray"), t.TempDir()
	testbed.WriteTiles(t, p, dir, pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{2, 1}, TileSize: 64, Target: pipeline.Godot}})
	for _, name := range []string{"project.godot", "play.tscn", "import_tiles.gd", "level/data/tile_x1_y0.res"} {
		fixture.Must(os.Stat(filepath.Join(dir, name)))
	}
	fixture.OK(t, os.WriteFile(filepath.Join(dir, "project.godot"), []byte("mine"), 0o644))
	fixture.OK(t, os.Remove(filepath.Join(dir, "level/data/tile_x1_y0.res")))
	_, faults, err := pipeline.VerifyTiles(t.Context(), nil, dir, pipeline.Options{})
	if err != nil || len(faults) != 1 || faults[0].File != "level/data/tile_x1_y0.res" {
		t.Errorf("want only the tile to be missing: %v, %v", faults, err)
	}
}

func BenchmarkValley(b *testing.B) {
	p := testbed.Load(b, "valley")
	for b.Loop() {
		fixture.Must(pipeline.Build(b.Context(), p, b.TempDir(), pipeline.BuildOptions{Target: pipeline.Godot}))
	}
}
