package pipeline_test

import (
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/mesh"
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

func TestStreamedHeightsEqualTheGrid(t *testing.T) {
	t.Parallel()
	for _, overrides := range [][]string{{"size=9000x500"}, {"size=9x3400", "extent=100", "steps=[terrace]"}} {
		land, path := testbed.Open(t, testbed.Plain, overrides...), filepath.Join(t.TempDir(), "h.r32")
		fixture.Must(land.WriteMap(t.Context(), path, pipeline.Height))
		if !testbed.Same(testbed.ReadHeights(t, path, land.Bounds().Size()), testbed.Window(land, land.Bounds())) {
			t.Errorf("%v differs", overrides)
		}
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

func TestUnity(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Unity, testbed.Lopsided(t))
	raw := fixture.Must(os.ReadFile(filepath.Join(dir, "height.raw")))
	at := func(i int) uint16 { return binary.LittleEndian.Uint16(raw[2*i:]) }
	if len(raw) != 2*65*65 || at(64) != 0 || at(64*65) != 65535 || at(0) != 21845 {
		t.Errorf("%d bytes, with corners %d, %d, %d", len(raw), at(0), at(64), at(64*65))
	}
	if got := testbed.Setting(m, "Terrain Size") + "; " + testbed.Setting(m, "Position"); got != "X 640, Y 300, Z 320; X 0, Y 100, Z 0" {
		t.Error(got)
	}
	splat := testbed.ReadPicture(filepath.Join(dir, "splat.png")).(*image.NRGBA)
	for p := splat.Pix; len(p) > 0; p = p[4:] {
		if int(p[0])+int(p[1])+int(p[2])+int(p[3]) != 255 || splat.Rect.Size() != image.Pt(64, 64) {
			t.Fatalf("weights of %v in %v", p[:4], splat.Rect)
		}
	}
}

func TestUnreal(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Unreal, testbed.Lopsided(t), "size=240")
	if m.Size != [2]int{253, 127} || !strings.Contains(testbed.FileNames(m.Files), "surface_ground.png surface_rock.png") {
		t.Errorf("%v: %s", m.Size, testbed.FileNames(m.Files))
	}
	var scale, location [3]float64
	fixture.Must(fmt.Sscanf(testbed.Setting(m, "Scale"), "X %g, Y %g, Z %g", &scale[0], &scale[1], &scale[2]))
	fixture.Must(fmt.Sscanf(testbed.Setting(m, "Location"), "X %g, Y %g, Z %g", &location[0], &location[1], &location[2]))
	picture := testbed.ReadPicture(filepath.Join(dir, "height.png")).(*image.Gray16)
	for at, want := range map[image.Point]float64{{0, 0}: 400, {252, 0}: 300, {252, 126}: 100} {
		if cm := location[2] + (float64(picture.Gray16At(at.X, at.Y).Y)-32768)/128*scale[2]; math.Abs(cm/100-want) > 0.01 {
			t.Errorf("%v would stand at %g cm, want %g m", at, cm, want)
		}
	}
	if green := testbed.ReadPicture(filepath.Join(dir, "normal.png")).At(9, 9).(color.RGBA).G; green < 180 || math.Abs(scale[0]*252-64000) > 0.1 {
		t.Errorf("ground that faces south has green %d; the scale is %v", green, scale)
	}
}

func TestGodotAndBlender(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Godot, testbed.Lopsided(t), "size=129")
	if g := testbed.ReadHeights(t, filepath.Join(dir, "height.exr"), image.Point{}); m.Size != [2]int{128, 64} || g.At(0, 0) < 399.5 || !strings.HasPrefix(testbed.Setting(m, "Vertex Spacing"), "5.03937") {
		t.Errorf("%v, with %g m in the corner; %v", m.Size, g.At(0, 0), m.Import)
	}
	if m, _ := testbed.Build(t, pipeline.Blender, testbed.Lopsided(t)); !strings.Contains(testbed.FileNames(m.Files), "manifest.json open_level.py") {
		t.Error(testbed.FileNames(m.Files))
	}
}

func TestPrint(t *testing.T) {
	t.Parallel()
	for overrides, want := range map[string][3]float32{"sea_level=250": {150, 75, 3 + 150*150/640.0}, "mesh={width: 64, base: 2, exaggeration: 0.5}": {64, 32, 17}} {
		m, dir := testbed.Build(t, pipeline.Print, testbed.Lopsided(t), overrides)
		corners := testbed.ReadSTL(filepath.Join(dir, "terrain.stl"))
		if lo, hi := (&mesh.Mesh{Positions: corners}).Bounds(); lo != [3]float32{} || math.Abs(float64(hi[2]-want[2])) > 1e-4 || [2]float32(hi[:2]) != [2]float32(want[:2]) ||
			testbed.Setting(m, "Size") != fmt.Sprintf("%.1f x %.1f x %.1f", want[0], want[1], want[2]) {
			t.Errorf("%s: from %v to %v, want %v; %v", overrides, lo, hi, want, m.Import)
		}
		edges := map[[2][3]float32]int{}
		for i, a := range corners {
			b := corners[i/3*3+(i+1)%3]
			edges[[2][3]float32{a, b}]++
			edges[[2][3]float32{b, a}]--
		}
		if counts := slices.Collect(maps.Values(edges)); slices.Max(counts) != 0 {
			t.Errorf("%s: the solid leaks", overrides)
		}
	}
}

func TestSizesThatATargetRejectsAreRefused(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ target, size, want string }{
		{"unity", "1000", "513 or 1025"}, {"unity", "8193", "use 4097"}, {"unity", "65x33", "square"},
		{"unreal", "1025", "1009 or 2017"}, {"unreal", "505x500", "use 505x498"}, {"unreal", "8129x127", "not import 8129x127"},
		{"godot", "64", "longer side of 128"}, {"godot", "1025", "1024 or 2048"}, {"unitty", "65", "did you mean `unity`"},
	} {
		_, err := pipeline.Build(t.Context(), testbed.Load(t, testbed.Plain, "size="+c.size), t.TempDir(), pipeline.BuildOptions{Target: pipeline.Target(c.target), ExactSize: true})
		testbed.WantError(t, err, c.want)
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

func TestAnOblongTerrainKeepsItsExtentInEveryTarget(t *testing.T) {
	t.Parallel()
	for target, name := range map[pipeline.Target]string{pipeline.Unreal: "height.png", pipeline.Godot: "height.exr"} {
		m, dir := testbed.Build(t, target, testbed.Plain, "size=250x80")
		g := testbed.ReadHeights(t, filepath.Join(dir, name), image.Point{})
		if width, depth := g.Extent(); math.Abs(width-m.Extent[0]) > g.Cell/2 || math.Abs(depth-m.Extent[1]) > g.Cell/2 {
			t.Errorf("%s reads back as %g by %g m, not %v", name, width, depth, m.Extent)
		}
	}
}

func TestUnityIsToldOfASmallRelief(t *testing.T) {
	t.Parallel()
	m, _ := testbed.Build(t, pipeline.Unity, testbed.Plain, "size=33", "extent=5", "elevation=[0, 0.4]")
	if got := fmt.Sprint(m.Import); !strings.Contains(got, "X 5, Y 0.") {
		t.Error(got)
	}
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

func TestMapsInEveryFormat(t *testing.T) {
	t.Parallel()
	land, dir := testbed.Open(t, "island", append(testbed.SmallIsland, "size=65")...), t.TempDir()
	_, extensions := heightio.Extensions()
	for _, kind := range pipeline.MapKinds() {
		written := 0
		for _, extension := range append(extensions, ".jpg", ".bmp") {
			if _, err := land.WriteMap(t.Context(), filepath.Join(dir, string(kind)+extension), kind); err == nil {
				written++
			} else {
				testbed.WantError(t, err, "the extension picks the format")
			}
		}
		if m := testbed.ReadPicture(filepath.Join(dir, string(kind)+".png")); written == 0 || !slices.ContainsFunc([]int{9, 20, 25, 32, 40}, func(i int) bool { return m.At(i, i) != m.At(0, 0) }) {
			t.Errorf("the %s map is blank", kind)
		}
	}
	g, depth := testbed.Window(land, land.Bounds()), testbed.ReadHeights(t, filepath.Join(dir, "water.r32"), image.Point{})
	info := fixture.Must(land.Info(t.Context()))
	if depth.At(0, 0) != -g.At(0, 0) || info.Sea < 0.3 || info.Sea > 0.8 || !slices.IsSortedFunc([]float64{1, info.MedianSlope, info.SteepSlope, info.MaxSlope, 89}, cmp.Compare) {
		t.Errorf("the sea is %g m deep over a bed at %g m; %+v", depth.At(0, 0), g.At(0, 0), info)
	}
	if info := fixture.Must(testbed.Open(t, testbed.Lopsided(t), "sea_level=250").Info(t.Context())); info.MedianSlope != 32.8 || math.Abs(info.Sea-0.5) > 0.01 || math.Abs(info.MeanHeight-250) > 1e-3 {
		t.Errorf("a plane: %+v", info)
	}
}
