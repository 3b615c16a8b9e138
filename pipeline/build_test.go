package pipeline_test

import (
	"context"
	"encoding/json"
	"errors"
	"image"
	"image/color"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestCornersLandWhereTheyShould(t *testing.T) {
	t.Parallel()
	land, dir := testbed.Open(t, testbed.Lopsided(t), "palette=gray", "preview={view: map, size: [64, 32], shadows: false}"), t.TempDir()
	_, extensions := heightio.Extensions()
	for _, name := range append(extensions, ".rgb.png") {
		path, kind := filepath.Join(dir, "h"+name), pipeline.Height
		if name == ".rgb.png" {
			kind = pipeline.TerrainRGB
		}
		fixture.Must(land.WriteMap(t.Context(), path, kind))
		g := testbed.ReadHeights(t, path, image.Pt(65, 33))
		if !(g.At(0, 0) > g.At(64, 0) && g.At(64, 0) > g.At(0, 32) && g.At(0, 32) > g.At(64, 32)) {
			t.Errorf("%s is turned or mirrored", name)
		}
	}

	p := fixture.Must(land.Piece(t.Context(), land.Bounds()))
	for name, m := range map[string]image.Image{"color": fixture.Must(p.Map(t.Context(), pipeline.Color)), "preview": fixture.Must(p.Preview(t.Context()))} {
		at := func(x, y int) uint8 { return color.GrayModel.Convert(m.At(x, y)).(color.Gray).Y }
		if at(2, 2) <= at(61, 2) || at(61, 2) <= at(2, 29) || at(2, 29) <= at(61, 29) {
			t.Errorf("the %s is turned or mirrored", name)
		}
	}
	// The ground falls, and so faces, east and south.
	if c := fixture.Must(p.Map(t.Context(), pipeline.Normal)).At(0, 0).(color.NRGBA); c.R < 140 || c.G > 70 {
		t.Errorf("the normal is %v", c)
	}

	fixture.Must(land.WriteMesh(t.Context(), filepath.Join(dir, "m.stl")))
	fixture.Must(land.WriteMesh(t.Context(), filepath.Join(dir, "my mesh.obj")))
	corners, files := testbed.ReadSTL(filepath.Join(dir, "m.stl")), fixture.Contents(t, dir)
	for line, want := range map[string][3]float32{"v 0 400 -320\n": {0, 320, 400}, "v 640 300 -320\n": {640, 320, 300}, "v 640 100 0\n": {640, 0, 100}} {
		if !slices.Contains(corners, want) || !strings.Contains(files["my mesh.obj"], line) {
			t.Errorf("the STL lacks %v, or the OBJ %q", want, line)
		}
	}
	if !strings.Contains(files["my_mesh.mtl"], "my_mesh_color.png") || files["my_mesh_color.png"] == "" {
		t.Errorf("the OBJ's companions are not among %v", slices.Sorted(maps.Keys(files)))
	}
}

func TestBuildAndItsManifest(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, "", "hills", "size=65x33", "scatter=[]", "steps.0.erode.spacing=600")
	if got := testbed.FileNames(m.Files); got != "color.png features.json height.png manifest.json normal.png preview.png terrain.mtl terrain.obj terrain.stl terrain_color.png water.mtl water.obj" {
		t.Error(got)
	}
	files := fixture.Contents(t, dir)
	var read pipeline.Manifest
	fixture.OK(t, json.Unmarshal([]byte(files["manifest.json"]), &read))
	for _, f := range read.Files {
		if int64(len(files[f.Name])) != f.Bytes {
			t.Errorf("%s has %d bytes, not %d", f.Name, len(files[f.Name]), f.Bytes)
		}
	}
	again := fixture.Must(pipeline.New(t.Context(), read.Preset, pipeline.Options{}))
	if *again.Preset().Extent != 8000 {
		t.Errorf("the extent is %g", *again.Preset().Extent)
	}
	g, stored := testbed.Window(again, again.Bounds()), testbed.ReadHeights(t, filepath.Join(dir, "height.png"), image.Point{})
	if lo, hi := g.Range(); read.HeightRange != [2]float32{lo, hi} || read.Extent != [2]float64{8000, 4000} || testbed.Difference(g, stored) > float64(hi-lo)/65535/2 {
		t.Errorf("the manifest's preset or range does not give height.png: %v", read.HeightRange)
	}
}

func TestNothingIsLost(t *testing.T) {
	t.Parallel()
	_, dir := testbed.Build(t, "", testbed.Plain, "size=17")
	before, other := fixture.Contents(t, dir), testbed.Load(t, testbed.Plain, "size=17", "seed=2", "preview.size=9")
	intact := func(what string) {
		if !maps.Equal(before, fixture.Contents(t, dir)) {
			t.Errorf("%s changed the folder to %v", what, slices.Sorted(maps.Keys(fixture.Contents(t, dir))))
		}
	}
	for name := range before {
		ctx, cancel := context.WithCancel(t.Context())
		_, err := pipeline.Build(ctx, other, dir, pipeline.BuildOptions{Options: pipeline.Options{Progress: func(task string, _ float64) {
			if task == "writing "+name {
				cancel()
			}
		}}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("interrupted at %s: %v", name, err)
		}
		intact("an interruption at " + name)
	}

	_, err := pipeline.Build(t.Context(), testbed.Load(t, filepath.Join(dir, "height.png")), dir, pipeline.BuildOptions{})
	testbed.WantError(t, err, "input")
	intact("building over the input")

	fixture.OK(t, os.Mkdir(filepath.Join(dir, "flow.png"), 0o777))
	_, err = pipeline.Build(t.Context(), other, dir, pipeline.BuildOptions{Maps: []pipeline.MapKind{pipeline.Flow}})
	testbed.WantError(t, err, "flow.png")
	intact("a failing write")
}

func TestAnInputBehindFilesIsNotOverwritten(t *testing.T) {
	t.Parallel()
	path := testbed.Lopsided(t)
	land := fixture.Must(pipeline.New(t.Context(), testbed.Load(t, "layers: [{file: "+filepath.Base(path)+"}]"), pipeline.Options{Files: os.DirFS(filepath.Dir(path))}))
	_, err := land.WriteMap(t.Context(), path, pipeline.Slope)
	testbed.WantError(t, err, "is an input")
}

func TestSurprisesGetANote(t *testing.T) {
	t.Parallel()
	_, dir := testbed.Build(t, pipeline.Blender, testbed.Plain, "size=9")
	for want, p := range map[string]*presets.Preset{
		"earlier build: terrain.glb": testbed.Load(t, testbed.Plain, "size=33"),
		"takes no mesh":              testbed.Load(t, testbed.Plain, "size=33", "mesh.exaggeration=2"),
		"the terrain is flat":        testbed.Load(t, testbed.Plain, "size=33", "layers.0.scale=5"),
		"312 m apart":                testbed.Load(t, testbed.Plain, "size=33", "layers.0.scale=40"),
		"has no sea":                 testbed.Load(t, testbed.Plain, "size=33", "elevation=[100, 900]", "steps=[island]"),
		"50% of its depth":           testbed.Load(t, testbed.Lopsided(t), "size=33x9"),
	} {
		var notes string
		o := pipeline.BuildOptions{Target: pipeline.Unity, Options: pipeline.Options{Note: func(text string) { notes += text }}}
		fixture.Must(pipeline.Build(t.Context(), p, map[bool]string{true: dir, false: t.TempDir()}[strings.HasPrefix(want, "earlier")], o))
		if !strings.Contains(notes, want) {
			t.Errorf("no note of %q in %q", want, notes)
		}
	}
	raw := testbed.WriteHeights(t, filepath.Join(dir, "oblong.raw"), testbed.Heights(t, testbed.Plain, "size=9x5"))
	testbed.WantError(t, pipeline.Check(t.Context(), testbed.Load(t, raw), pipeline.Options{}), "set layers.0.samples=WxH")
}
