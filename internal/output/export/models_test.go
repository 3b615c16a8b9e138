package export_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/terrain/terrain/internal/asset/model"
	"github.com/terrain/terrain/internal/asset/model/glb"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/base/gltf"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/output/export"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/presets"
)

// slope rises 3 in 4 to the south, which is an angle whose sine is 0.6.
func slope(t *testing.T) string {
	heights := fixture.Grid(33, 33, 2, func(_, south float64) float64 { return 10 + 0.75*south })
	return fmt.Sprintf("extent: 64\npalette: gray\nlayers: [{file: %q}]\n", testbed.WriteHeights(t, filepath.Join(t.TempDir(), "slope.exr"), heights))
}

func terrainOf(t *testing.T, o plan.Options, input string, overrides ...string) *cover.Terrain {
	t.Helper()
	return fixture.Must(cover.Build(t.Context(), fixture.Must(plan.New(testbed.Load(t, input, overrides...), o))))
}

// dressLevel writes a level's scatter and models with x east, y north and z up, and returns the folder and the piece.
func dressLevel(t *testing.T, land *cover.Terrain, groundIsMesh bool) (string, *export.Piece) {
	t.Helper()
	level := fixture.Must(export.NewLevel(t.Context(), land))
	level.GroundIsMesh, level.Space = groundIsMesh, export.Space{
		Scale: [3]float64{1, 1, 1}, Corner: [3]float64{0, land.Frame.Extent[1], 0}, Yaw: func(yaw float64) float64 { return yaw },
		Arrange: func(east, north, up float64) [3]float64 { return [3]float64{east, north, up} },
	}
	dir, piece := t.TempDir(), fixture.Must(export.PieceFor(t.Context(), land, land.Bounds(), false))
	fixture.Must(export.Write(land.Plan, dir, func(out *export.Output) error {
		set := export.AssetSet{Piece: piece, Maps: piece, Size: land.Bounds().Size(), Out: out}
		return set.Add(t.Context(), []export.Asset{level.ScatterAsset, level.ModelAssets})
	}))
	return dir, piece
}

func rowsOf(dir, name string) (rows [][5]float64) {
	for _, fields := range fixture.Must(csv.NewReader(bytes.NewReader(fixture.Must(os.ReadFile(filepath.Join(dir, name))))).ReadAll())[1:] {
		var row [5]float64
		for i, field := range fields {
			row[i] = fixture.Must(strconv.ParseFloat(field, 64))
		}
		rows = append(rows, row)
	}
	return rows
}

// Keys: Scatter.tilt
func TestTiltLeansInstancesDownhill(t *testing.T) {
	dir, _ := dressLevel(t, terrainOf(t, plan.Options{}, slope(t),
		"scatter=[{name: upright, form: fern, tilt: 0, size: [2, 2]}, {name: square, form: fern, tilt: 1, size: [1, 1]}]"), false)
	for name, want := range map[string][4]float64{"upright": {0.05, 0, 0, 1}, "square": {0.01, 0, 0.6, 0.8}} {
		instances, poses := rowsOf(dir, "scatter_"+name+".csv"), rowsOf(dir, "poses_v1_"+name+".csv")
		if len(poses) != len(instances) || len(poses) < 10 {
			t.Fatalf("%s has %d poses for %d instances", name, len(poses), len(instances))
		}
		for i, pose := range poses {
			if variant := 1 + math.Mod(math.Round(10*instances[i][3]), 3); pose[0] != variant || [4]float64(pose[1:]) != want {
				t.Fatalf("%s has the pose %v, want variant %v and %v", name, pose, variant, want)
			}
		}
		for variant := 1; variant <= 3; variant++ {
			fixture.OK(t, glb.Check(fixture.Must(os.ReadFile(filepath.Join(dir, "models", fmt.Sprintf("%s_%d.glb", name, variant))))))
		}
	}
	if got, want := fixture.Must(os.ReadFile(filepath.Join(dir, "poses_v1_square.csv"))), fixture.Must(os.ReadFile("testdata/poses-v1.csv")); !sameLines(got, want) {
		t.Errorf("the format of poses has changed:\n%.200s", got)
	}
}

// sameLines reports whether two files have the same header and the same set of rows.
func sameLines(a, b []byte) bool {
	set := func(text []byte) []string { return slices.Compact(slices.Sorted(strings.Lines(string(text)))) }
	return slices.Equal(set(a), set(b))
}

func TestInstancesStandOnACoarseMesh(t *testing.T) {
	land := terrainOf(t, plan.Options{}, "extent: 200\nsize: 65\npalette: gray\nelevation: [20, 70]\nlayers: [{scale: 90}]\n",
		"mesh.max_triangles=40", "scatter=[{name: fern, spacing: 12, tilt: 1}]")
	dir, piece := dressLevel(t, land, true)
	m, strays, err := piece.Mesh(t.Context())
	fixture.OK(t, err)
	testbed.WantBetween(t, "the mesh's error", strays, 2, 50)
	poses := rowsOf(dir, "poses_v1_fern.csv")
	testbed.WantBetween(t, "instances", len(poses), 50, 500)
	for i, in := range rowsOf(dir, "scatter_fern.csv") {
		// All corners of its own triangle lie in the plane through it that is square to its up vector.
		inPlane := func(corner uint32) bool {
			p, up := m.Positions[corner], poses[i][2:]
			return math.Abs((float64(p[0])-in[0])*up[0]+(float64(p[1])-in[1])*up[1]+(float64(p[2])-in[2])*up[2]) < 0.03
		}
		if !slices.ContainsFunc(m.Triangles, func(t [3]uint32) bool { return inPlane(t[0]) && inPlane(t[1]) && inPlane(t[2]) }) {
			t.Fatalf("the instance %v, with the pose %v, is on no triangle", in, poses[i])
		}
	}
}

func fileOf(m *model.Model) *fstest.MapFile {
	var file bytes.Buffer
	_ = glb.Write(&file, "own", m) // a buffer takes anything
	return &fstest.MapFile{Data: file.Bytes()}
}

// Keys: Scatter.model
func TestAUsersModelsReplaceTheForm(t *testing.T) {
	own := fixture.Must(model.Make(model.Cactus, 1, model.Options{}))
	o := plan.Options{Files: fstest.MapFS{"a.glb": fileOf(own[0]), "b.glb": fileOf(own[1])}}
	dir, _ := dressLevel(t, terrainOf(t, o, "extent: 100\nsize: 9\npalette: gray\n", "scatter=[{name: pine, model: [b.glb, a.glb]}, {name: post, model: a.glb}]"), false)
	for name, want := range map[string]*model.Model{"pine_1": own[1], "pine_2": own[0], "post_1": own[0]} {
		if got := fixture.Must(glb.Read(fixture.Must(os.ReadFile(filepath.Join(dir, "models", name+".glb"))))); got.Triangles(0) != want.Triangles(0) {
			t.Errorf("%s has %d triangles, want %d", name, got.Triangles(0), want.Triangles(0))
		}
	}
	var shown []float64
	for _, pose := range rowsOf(dir, "poses_v1_pine.csv") {
		shown = append(shown, pose[0])
	}
	if files := fixture.Must(os.ReadDir(filepath.Join(dir, "models"))); len(files) != 3 || slices.Min(shown) != 1 || slices.Max(shown) != 2 {
		t.Errorf("there are %d models, and pines show variants %v to %v", len(files), slices.Min(shown), slices.Max(shown))
	}
}

func TestABadModelIsRefusedBeforeAnyGroundIsMade(t *testing.T) {
	o := plan.Options{Files: fstest.MapFS{"a.glb": {Data: []byte("solid cube")}}}
	p := fixture.Must(plan.New(testbed.Load(t, "scatter: [{name: pine, model: a.glb}]\n"), o))
	testbed.WantError(t, cover.CheckRules(p), "a.glb: this is not a GLB file")
	_, err := plan.New(testbed.Load(t, "scatter: [{name: pine, model: [b.glb]}]\n"), o)
	testbed.WantError(t, err, "there is no file b.glb")
	_, err = presets.Parse([]byte("scatter: [{name: pine, model: []}]\n"), "test.yaml")
	testbed.WantError(t, err, "a list of 1 to 16")
}

func TestANameWithNoFormGetsANote(t *testing.T) {
	const preset = "size: 9\npalette: gray\n"
	testbed.WantNote(t, "no form", testbed.NotesOn(t, preset, "scatter=[{name: lamp}]"), `"lamp" suggests no form`)
	if notes := testbed.NotesOn(t, preset, "scatter=[{name: lamp, form: palm}, {name: saguaro}]").String(); strings.Contains(notes, "form") {
		t.Errorf("got the notes %q", notes)
	}
}

func TestRocksAndGrassTakeThePalettesColours(t *testing.T) {
	redness := func(palette string, entry int) float32 {
		land := terrainOf(t, plan.Options{}, "size: 9\nscatter: [{name: boulder}, {name: grass}]\n", "palette="+palette)
		c := fixture.Must(land.Models(t.Context(), entry))[0].Color
		return c[0] / c[1]
	}
	for entry, name := range []string{"rock", "grass"} {
		if dry, green := redness("canyon", entry), redness("alpine", entry); dry < 1.2*green {
			t.Errorf("%s has %.2f times as much red as green in a canyon, and %.2f in the alps", name, dry, green)
		}
	}
}

func TestBridgesLieOnTheirRoads(t *testing.T) {
	land := terrainOf(t, plan.Options{}, "extent: 300\nsize: 65\nelevation: [20, 24]\nlayers: [{scale: 400}]\npalette: gray\n",
		"features=[{river: {through: [[150, 0], [150, 300]], width: 10}}, {road: {through: [[20, 100], [280, 100]], width: 6}}]")
	dir, _ := dressLevel(t, land, false)
	file := fixture.Must(gltf.Parse(fixture.Must(os.ReadFile(filepath.Join(dir, export.BridgesFile)))))
	road := fixture.Must(land.Layout(t.Context())).Roads[0]
	if len(file.Scenes[0].Nodes) != len(road.Bridges) {
		t.Fatalf("the file has %d bridges, and the road %d", len(file.Scenes[0].Nodes), len(road.Bridges))
	}
	middle := (road.Bridges[0][0] + road.Bridges[0][1] + 1) / 2
	if got, want := file.Nodes[file.Scenes[0].Nodes[0]].Translation, [3]float64{road.Points[middle][0], road.Heights[middle], road.Points[middle][1]}; got != want {
		t.Errorf("the bridge is at %v, want %v", got, want)
	}
}
