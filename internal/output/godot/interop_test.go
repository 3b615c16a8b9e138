//go:build interop

package godot_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"image"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

var screenshots = flag.String("screenshots", "", "a folder for Godot's pictures, which are then full size")

// A trial is one level for probe.gd to test.
type trial struct {
	Scene string `json:"scene"`
	// Moved is where the level is put, and View is its view distance.
	Moved [3]float64   `json:"moved"`
	View  float64      `json:"view"`
	Rays  [][2]float64 `json:"rays"`
	Tree  []float64    `json:"tree"`

	heights *heightmap.Grid
	isTiled bool
}

// A view is one picture for views.gd to draw. The eye is metres above the ground, or above Floor if that is higher.
type view struct {
	Name  string     `json:"name"`
	Scene string     `json:"scene"`
	From  [2]float64 `json:"from"`
	To    [2]float64 `json:"to"`
	Eye   float64    `json:"eye"`
	Floor float64    `json:"floor"`
}

// Godot is slow to start in a browser, so one project holds all the levels. That also shows that they can be moved.
func TestTheLevelPlaysInGodot(t *testing.T) {
	p, project := testbed.Load(t, crossing, "size=128"), t.TempDir()
	p.Name = hostile
	fixture.Must(pipeline.Build(t.Context(), p, project, pipeline.BuildOptions{Target: pipeline.Godot}))
	adopt := func(dir, folder string) string {
		fixture.OK(t, os.CopyFS(filepath.Join(project, folder), os.DirFS(filepath.Join(dir, "level"))))
		return "res://" + folder + "/level.tscn"
	}
	trials := []trial{newTrial("res://level/level.tscn", testbed.Heights(t, crossing, "size=128"), project, "")}

	_, dir := testbed.Build(t, pipeline.Godot, crossing, "size=128x64", "mesh.texture_size=200")
	oblong := newTrial(adopt(dir, "maps/my oblong"), testbed.Heights(t, crossing, "size=128x64"), dir, "")
	oblong.Moved, oblong.View = [3]float64{-300, 12, 40}, 1000

	dir = t.TempDir()
	layout := pipeline.Layout{Grid: [2]int{3, 2}, TileSize: 64, Target: pipeline.Godot}
	testbed.WriteTiles(t, testbed.Load(t, crossing), dir, pipeline.TileOptions{Layout: layout})
	tiled := newTrial(adopt(dir, "tiled"), testbed.Heights(t, crossing, "size=193x129"), dir, "_x2_y1")
	tiled.View, tiled.isTiled = 12, true
	trials = append(trials, oblong, tiled)

	_, dir = testbed.Build(t, pipeline.Godot, "valley")
	valley := adopt(dir, "valley")
	views := []view{
		{"tiled", tiled.Scene, [2]float64{50, 50}, [2]float64{70, 30}, 1.7, 0},
		{"valley_lake", valley, [2]float64{420, 600}, [2]float64{250, 660}, 1.7, 0},
		{"valley_forest", valley, inTheThickest(readRows(filepath.Join(dir, "scatter_pine.csv"))), [2]float64{512, 512}, 1.7, 0},
	}
	size := [2]int{96, 54}
	if *screenshots != "" {
		size = [2]int{1280, 720}
	}
	prepareTerrain3D(t, project)
	fixture.OK(t, os.WriteFile(filepath.Join(project, "resource-v1.res"), fixture.Must(os.ReadFile("testdata/resource-v1.res")), 0o644))

	var words []string
	task := map[string]any{"levels": trials, "views": views, "size": size, "smooth": *screenshots != ""}
	play(t, project, "probe.gd", task, func(word string, value []byte) {
		words = append(words, word)
		switch word {
		case "sample":
			checkSample(t, decode[string](t, value))
		case "standing":
			if !decode[bool](t, value) {
				t.Error("the walker does not start on the ground")
			}
		case "level":
			trials[0].check(t, value)
			trials = trials[1:]
		case "terrain3d":
			checkTerrain3D(t, project, value)
		case "view":
			checkView(t, value)
		}
	})
	if got := strings.Join(words, " "); got != "sample standing level level level terrain3d view view view" {
		t.Error("Godot reported only: ", got)
	}
}

func decode[T any](t *testing.T, text []byte) (value T) {
	t.Helper()
	fixture.OK(t, json.Unmarshal(text, &value))
	return value
}

// newTrial aims rays all over a level, and picks the first tree of the CSV with the suffix that is well within it.
func newTrial(scene string, heights *heightmap.Grid, dir, suffix string) trial {
	c, rng := trial{Scene: scene, heights: heights}, rand.New(rand.NewPCG(1, 2))
	width, depth := heights.Extent()
	const inset = 0.01
	c.Rays = [][2]float64{{inset, inset}, {width - inset, inset}, {inset, depth - inset}, {width - inset, depth - inset}}
	for range 40 {
		c.Rays = append(c.Rays, [2]float64{width * rng.Float64(), depth * rng.Float64()})
	}
	slices.SortFunc(c.Rays, func(a, b [2]float64) int { return int(a[0] - b[0]) }) // so that few tiles are loaded twice
	trees := readRows(filepath.Join(dir, "scatter_pine"+suffix+".csv"))
	c.Tree = trees[slices.IndexFunc(trees, func(at []float64) bool { return min(at[0], at[2], width-at[0], depth-at[2]) > 4 })]
	return c
}

func (c trial) check(t *testing.T, value []byte) {
	got := decode[struct {
		Titles, Names []string
		Rays          [][2]float64
		Tree          float64
		Walk          struct {
			Left, Strayed, Bridged float64
			Tiles                  []string
		}
	}](t, value)
	if !slices.Equal(got.Titles, []string{hostile, "lane", "brook"}) || !slices.Equal(got.Names, []string{"a_]_[node ___b_", "lane", "brook"}) {
		t.Errorf("%s: the features are %q, in the nodes %q", c.Scene, got.Titles, got.Names)
	}
	var worst float64
	for i, at := range c.Rays {
		want := exact.BilinearClamped(c.heights.Data, c.heights.Rect, at[0]/c.heights.Cell, at[1]/c.heights.Cell)
		worst = max(worst, math.Abs(got.Rays[i][0]-want))
		testbed.WantNear(t, c.Scene+": a ray", got.Rays[i][0], want, 0.1)
		testbed.WantNear(t, c.Scene+": height_at", got.Rays[i][1], got.Rays[i][0], 0.002)
	}
	t.Logf("%s: rays are within %.3f m; the walk: %+v; %.2f m from the tree", c.Scene, worst, got.Walk, got.Tree)
	testbed.WantBetween(t, c.Scene+": metres of road left", got.Walk.Left, 0, 1)
	testbed.WantBetween(t, c.Scene+": metres off the road", got.Walk.Strayed, 0, 0.4)
	testbed.WantBetween(t, c.Scene+": metres on the bridge", got.Walk.Bridged, 6, 40)
	const walkerRadius = 0.35
	testbed.WantBetween(t, c.Scene+": metres from the tree", got.Tree, walkerRadius+0.05, walkerRadius+0.6)
	if loadsByDistance := len(got.Walk.Tiles) > 2; loadsByDistance != c.isTiled {
		t.Errorf("%s: the loaded tiles were %v", c.Scene, got.Walk.Tiles)
	}
}

// inTheThickest returns a place beside the tree that has the most neighbours, where a view costs the most.
func inTheThickest(trees [][]float64) (place [2]float64) {
	const reach = 80
	most := 0
	for i := 0; i < len(trees); i += 20 {
		count, a := 0, trees[i]
		for _, b := range trees {
			if math.Hypot(a[0]-b[0], a[2]-b[2]) < reach {
				count++
			}
		}
		if count > most {
			most, place = count, [2]float64{a[0] + 2, a[2] + 2}
		}
	}
	return place
}

func checkView(t *testing.T, value []byte) {
	got := decode[struct {
		Name             string
		PNG              []byte
		Triangles, Calls int
	}](t, value)
	t.Logf("%s: %d triangles in %d calls", got.Name, got.Triangles, got.Calls)
	if *screenshots != "" {
		fixture.OK(t, os.WriteFile(filepath.Join(*screenshots, got.Name+".png"), got.PNG, 0o644))
	}
	testbed.WantBetween(t, got.Name+": triangles", got.Triangles, 50e3, 3e6)
	testbed.WantBetween(t, got.Name+": draw calls", got.Calls, 20, 1500)
	// Where the ground is missing, the sky's blue shows at the player's feet. A shader that fails draws grey or black.
	picture := fixture.Must(png.Decode(bytes.NewReader(got.PNG)))
	var red, blue float64
	r := picture.Bounds()
	feet := image.Rect(0, r.Dy()*7/8, r.Dx(), r.Dy())
	for at := range testbed.SamplesOf(feet) {
		r, _, b, _ := picture.At(at.X, at.Y).RGBA()
		red, blue = red+float64(r), blue+float64(b)
	}
	testbed.WantBetween(t, got.Name+": blue over red at the player's feet", blue/red, 0.1, 0.95)
}

// checkSample checks how Godot reads the frozen resource.
func checkSample(t *testing.T, got string) {
	const want = `[1, {"bool": true,"bytes": PackedByteArray(1, 2, 3, 4, 5),"colors": PackedColorArray(1, 0.5, 0, 1),` +
		`"float": 0.25,"floats": PackedFloat32Array(1.5),"int": -7,"ints": PackedInt32Array(1, -2),` +
		`"list": ["é\"", Vector2(1, 2), Vector3(1, 2, 3), Vector2i(4, -5)],` +
		`"vec2s": PackedVector2Array(1, 2),"vec3s": PackedVector3Array(1, 2, 3)}]`
	if got != want {
		t.Errorf("Godot reads the frozen resource as\n%s, not\n%s", got, want)
	}
}

// prepareTerrain3D writes a copy of the import script that calls stand-ins for the editor and the add-on.
func prepareTerrain3D(t *testing.T, project string) {
	script := strings.NewReplacer(
		"extends EditorScript", `extends "terrain3d_stand_in.gd"`, "EditorInterface.", "", "ClassDB.", "",
		"Image.load_from_file(ProjectSettings.globalize_path(", "load_picture((", " load(", " load_scene(",
	).Replace(string(fixture.Must(os.ReadFile(filepath.Join(project, "import_terrain3d.gd")))))
	fixture.OK(t, os.WriteFile(filepath.Join(project, "terrain3d_under_test.gd"), []byte(script), 0o644))
}

func checkTerrain3D(t *testing.T, project string, value []byte) {
	got := decode[struct {
		Spacing                     float64
		Saved                       bool
		Regions, Textures, Children []string
		Trees                       [][]float64
	}](t, value)
	testbed.WantNear(t, "Terrain3D's spacing", got.Spacing, 126.0/127, 1e-6)
	if !got.Saved || len(got.Regions) != 1 || !slices.Contains(got.Textures, "road") || len(got.Children) != 2 {
		t.Errorf("Terrain3D got the regions %v, the textures %v and the children %v; saved: %t", got.Regions, got.Textures, got.Children, got.Saved)
	}
	want := readRows(filepath.Join(project, "scatter_pine.csv"))
	if len(got.Trees) != len(want) {
		t.Fatalf("Terrain3D got %d of %d trees", len(got.Trees), len(want))
	}
	for _, tree := range want {
		isIt := func(g []float64) bool {
			const sunk = 0.6 // metres at most
			return math.Hypot(g[0]-tree[0], g[2]-tree[2]) < 0.01 && math.Abs(tree[1]-g[1]-sunk/2) < sunk/2 &&
				math.Abs(math.Remainder(g[3]-tree[3], 360)) < 1 && math.Abs(g[4]-tree[4]) < 0.01
		}
		if !slices.ContainsFunc(got.Trees, isIt) {
			t.Errorf("Terrain3D lacks the tree %v", tree)
		}
	}
}

// readRows returns the numbers of a CSV file.
func readRows(path string) (rows [][]float64) {
	for _, record := range fixture.Must(csv.NewReader(bytes.NewReader(fixture.Must(os.ReadFile(path)))).ReadAll())[1:] {
		var row []float64
		for _, field := range record {
			row = append(row, fixture.Must(strconv.ParseFloat(field, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}
