package targets_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// An imported level is what an engine makes of a delivery, in its own axes and units.
type imported struct {
	// ground and water hold the vertices of the two meshes.
	ground, water [][3]float64
	// toPreset gives metres east, south and up.
	toPreset func(p [3]float64) [3]float64
}

// importInUnity follows Import Raw, and for tiles the batch mode of Terrain Tools.
func importInUnity(d delivery) (level imported) {
	files, rows := d.files("height*.raw"), 1
	var size, start []float64
	var side int
	if len(files) == 1 {
		size, start, side = d.numbers("Terrain Size"), d.numbers("Position"), int(d.numbers("Resolution")[0])
	} else {
		rows, start, side = int(d.numbers("Tiles Z Axis")[0]), d.numbers("Start Position"), int(d.numbers("Heightmap Resolution")[0])
		width, length := int(d.numbers("Total Terrain Width")[0]), int(d.numbers("Total Terrain Length")[0])
		size = []float64{float64(width / int(d.numbers("Tiles X Axis")[0])), d.numbers("Terrain Height")[0], float64(length / rows)}
	}
	for i, name := range files {
		raw := fixture.Must(os.ReadFile(name))
		for k := range side * side {
			level.ground = append(level.ground, [3]float64{
				start[0] + size[0]*(float64(i/rows)+float64(k%side)/float64(side-1)),
				start[1] + size[1]*float64(binary.LittleEndian.Uint16(raw[2*k:]))/65535,
				start[2] + size[2]*(float64(i%rows)+float64(k/side)/float64(side-1)),
			})
		}
	}
	if n := testbed.ReadPicture(d.files("splat*.png")[0]).Bounds().Dx(); n&(n-1) != 0 {
		d.Errorf("a splat map of %d is refused", n)
	}
	level.water = d.water(func(v [3]float64) [3]float64 { return [3]float64{-v[0], v[1], v[2]} })
	level.toPreset = func(p [3]float64) [3]float64 { return [3]float64{p[0], size[2]*float64(rows) - p[2], p[1]} }
	return level
}

func (d delivery) water(turn func([3]float64) [3]float64) (vertices [][3]float64) {
	for _, name := range d.files("water*.obj") {
		for _, v := range testbed.ReadOBJ(name, "v") {
			vertices = append(vertices, turn(v))
		}
	}
	return vertices
}

// tileOf returns the column and row in a file's name, which must be in lower case.
func tileOf(path string) (at image.Point) {
	if match := regexp.MustCompile(`x(\d+)_y(\d+)`).FindStringSubmatch(filepath.Base(path)); match != nil {
		at = image.Pt(fixture.Must(strconv.Atoi(match[1])), fixture.Must(strconv.Atoi(match[2])))
	}
	return at
}

// importInUnreal follows the New Landscape dialog, which has one scale for X and Y, and centres the landscape.
func importInUnreal(d delivery) (level imported) {
	scale, location := d.numbers("Scale"), d.numbers("Location")
	samples, cells := map[image.Point]uint16{}, image.Point{}
	for _, name := range d.files("height*.png") {
		picture := testbed.ReadPicture(name).(*image.Gray16)
		size := picture.Rect.Size()
		corner := image.Pt(tileOf(name).X*size.X, tileOf(name).Y*size.Y)
		cells = image.Pt(max(cells.X, corner.X+size.X-1), max(cells.Y, corner.Y+size.Y-1))
		for i := range size.X * size.Y {
			samples[corner.Add(image.Pt(i%size.X, i/size.X))] = picture.Gray16At(i%size.X, i/size.X).Y
		}
	}
	fits := func(q int) bool { return cells.X%q == 0 && cells.Y%q == 0 && max(cells.X, cells.Y)/q <= 256 }
	if !slices.ContainsFunc([]int{7, 14, 15, 30, 31, 62, 63, 126, 127, 254, 255, 510}, fits) {
		d.Errorf("a landscape of %v cells would be padded", cells)
	}
	for at, v := range samples {
		at = at.Sub(cells.Div(2))
		level.ground = append(level.ground, [3]float64{
			location[0] + scale[0]*float64(at.X), location[1] + scale[0]*float64(at.Y),
			location[2] + scale[2]*(float64(v)-32768)/128,
		})
	}
	level.water = d.water(func(v [3]float64) [3]float64 { return [3]float64{v[0], -v[1], v[2]} })
	level.toPreset = func(p [3]float64) [3]float64 { return [3]float64{p[0] / 100, p[1] / 100, p[2] / 100} }
	return level
}

// importInGodot follows Terrain3D, and takes the water from the GLB.
func importInGodot(d delivery) (level imported) {
	spacing, region := min(max(d.numbers("Vertex Spacing")[0], 0.25), 100), int(d.numbers("Region Size")[0])
	for _, name := range d.files("height*.exr") {
		g := testbed.ReadHeights(d, name, image.Point{})
		size := g.Rect.Size()
		corner := image.Pt(tileOf(name).X*size.X, tileOf(name).Y*size.Y)
		if end := corner.Add(size); max(end.X, end.Y) > 16*region || corner.X%region != 0 || corner.Y%region != 0 {
			d.Errorf("%s does not fit regions of %d", name, region)
		}
		for i, z := range g.Data {
			level.ground = append(level.ground,
				[3]float64{spacing * float64(corner.X+i%size.X), float64(z), spacing * float64(corner.Y+i/size.X)})
		}
	}
	if alpha := testbed.ReadPicture(d.files("color*.png")[0]).(*image.NRGBA).Pix[3]; alpha != 128 {
		d.Errorf("an alpha of %d changes the roughness", alpha)
	}
	for _, name := range d.files("terrain*.glb") {
		nodes := readGLB(name)
		level.water = append(level.water, nodes["water"]...)
		if nodes[strings.TrimSuffix(filepath.Base(name), ".glb")+"-col"] == nil {
			d.Errorf("%s gets no collision", name)
		}
	}
	level.toPreset = func(p [3]float64) [3]float64 { return [3]float64{p[0], p[2], p[1]} }
	return level
}

// importInBlender follows its glTF importer, which turns Y up into Z up.
func importInBlender(d delivery) (level imported) {
	var depth float64
	for _, name := range d.files("terrain*.glb") {
		for node, vertices := range readGLB(name) {
			for _, v := range vertices {
				v = [3]float64{v[0], -v[2], v[1]}
				if node == "water" {
					level.water = append(level.water, v)
				} else {
					level.ground, depth = append(level.ground, v), max(depth, v[1])
				}
			}
		}
	}
	level.toPreset = func(p [3]float64) [3]float64 { return [3]float64{p[0], depth - p[1], p[2]} }
	return level
}

// readGLB returns the positions of each node.
func readGLB(path string) map[string][][3]float64 {
	data := fixture.Must(os.ReadFile(path))
	end := 20 + int(binary.LittleEndian.Uint32(data[12:]))
	var file struct {
		Nodes []struct {
			Name string
			Mesh int
		}
		Meshes []struct {
			Primitives []struct{ Attributes map[string]int }
		}
		Accessors   []struct{ BufferView, Count int }
		BufferViews []struct{ ByteOffset int }
	}
	fixture.Must(0, json.Unmarshal(data[20:end], &file))
	nodes := map[string][][3]float64{}
	for _, node := range file.Nodes {
		a := file.Accessors[file.Meshes[node.Mesh].Primitives[0].Attributes["POSITION"]]
		positions := make([][3]float32, a.Count)
		fixture.Must(binary.Decode(data[end+8+file.BufferViews[a.BufferView].ByteOffset:], binary.LittleEndian, positions))
		for _, p := range positions {
			nodes[node.Name] = append(nodes[node.Name], [3]float64{float64(p[0]), float64(p[1]), float64(p[2])})
		}
	}
	return nodes
}

// markedLevel falls away from its north-west corner, and has a lake and some trees.
const markedLevel = `
extent: 440
normalize: false
elevation: [100, 120]
layers: [{shape: linear, toward: 300, radius: 900}]
features: [{lake: {name: mere, center: [120, 40], radius: 25, depth: 2, level: 111.5}}]
scatter: [{name: pine, form: cactus, spacing: 25}]
mesh: {max_error: 0}
`

func TestEnginesReassembleTheLevel(t *testing.T) {
	t.Parallel()
	for target, c := range map[pipeline.Target]struct {
		open func(delivery) imported
		// oblong is a size for a single build. grid and tile are the layout of tiles.
		oblong string
		grid   [2]int
		tile   int
	}{
		pipeline.Unity:   {importInUnity, "65x33", [2]int{11, 2}, 33},
		pipeline.Unreal:  {importInUnreal, "130x45", [2]int{3, 2}, 40},
		pipeline.Godot:   {importInGodot, "128x50", [2]int{2, 1}, 64},
		pipeline.Blender: {importInBlender, "65x33", [2]int{2, 2}, 33},
	} {
		for _, size := range []string{"65", c.oblong, "tiles"} {
			t.Run(string(target)+"/"+size, func(t *testing.T) {
				var d delivery
				if size == "tiles" {
					d = deliverTiles(t, pipeline.Layout{Grid: c.grid, TileSize: c.tile, Target: target}, markedLevel, "surfaces=[]")
				} else {
					d = deliver(t, target, markedLevel, "size="+size, "surfaces=[]")
				}
				checkLevel(d, c.open(d))
			})
		}
	}
}

func checkLevel(d delivery, level imported) {
	g := testbed.Window(d.land, d.land.Bounds())
	// stray is how far a place lies above the terrain, whose corners are all of different heights.
	stray := func(p [3]float64) float64 {
		at := level.toPreset(p)
		x, y := min(max(at[0]/g.Cell, 0), float64(g.Rect.Dx())-1.001), min(max(at[1]/g.Cell, 0), float64(g.Rect.Dy())-1.001)
		row := func(y int) float64 {
			return float64(g.At(int(x), y)) + (x-math.Floor(x))*float64(g.At(int(x)+1, y)-g.At(int(x), y))
		}
		return at[2] - row(int(y)) - (y-math.Floor(y))*(row(int(y)+1)-row(int(y)))
	}
	var worst, mean float64
	corner := [3]float64{1e9, 1e9}
	for _, p := range level.ground {
		worst, mean = max(worst, math.Abs(stray(p))), mean+math.Abs(stray(p))/float64(len(level.ground))
		if at := level.toPreset(p); at[0]+at[1] < corner[0]+corner[1] {
			corner = at
		}
	}
	testbed.WantNear(d.T, "the ground's mean error", mean, 0, 0.01)
	testbed.WantNear(d.T, "its worst, where stretched maps are interpolated", worst, 0, 0.4)
	testbed.WantNear(d.T, "the corner's place", math.Hypot(corner[0], corner[1]), 0, 0.01)
	testbed.WantNear(d.T, "the corner's height", corner[2], float64(g.At(0, 0)), 0.01)

	printed := d.numbers(`Lake "mere"`)
	middle := level.toPreset([3]float64(printed[1:]))
	testbed.WantNear(d.T, "the printed level", middle[2], 111.5, 0.001)
	testbed.WantNear(d.T, "the printed place", math.Hypot(middle[0]-120, middle[1]-40), 0, 10)
	testbed.WantBetween(d.T, "the vertices of the water", float64(len(level.water)), 8, 2000)
	for _, p := range level.water {
		at := level.toPreset(p)
		testbed.WantNear(d.T, "the water's level", at[2], 111.5, 0.001)
		testbed.WantNear(d.T, "the water's distance from the lake", math.Hypot(at[0]-120, at[1]-40), 0, 40)
	}

	trees := 0
	for _, name := range d.files("scatter_pine*.csv") {
		if !bytes.HasPrefix(fixture.Must(os.ReadFile(name)), []byte("x,y,z,yaw,size\n")) {
			d.Fatalf("%s has other columns", name)
		}
		for _, tree := range readScatter(name) {
			testbed.WantNear(d.T, "a tree's height above the ground", stray(tree.at), 0, 0.2) // triangles cut across a twisted cell
			trees++
		}
	}
	testbed.WantBetween(d.T, "the trees", float64(trees), 10, 1000)
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	preset := strings.NewReplacer("mere", hostileYAML, "pine", hostileYAML).Replace(markedLevel) +
		"surfaces: [{name: " + hostileYAML + ", palette: \"#ff0000\"}]"
	safeName := regexp.MustCompile(`^(\w+/)*\w[\w.-]*$`)
	for _, target := range []pipeline.Target{"", pipeline.Blender, pipeline.Godot, pipeline.Unity, pipeline.Unreal, pipeline.GLTF} {
		d := deliver(t, target, preset, "size=33")
		for name, text := range fixture.Contents(t, d.dir) {
			isJSON := filepath.Ext(name) == ".json" || strings.HasPrefix(name, "level.terrain")
			isCode := filepath.Ext(name) == ".py" || filepath.Ext(name) == ".cs"
			leaks := strings.Contains(text, "\n../c") || isCode && strings.Contains(text, "$(d)")
			if !safeName.MatchString(name) || leaks || isJSON && !json.Valid([]byte(text)) {
				t.Errorf("%s: the name is loose in %q", target, name)
			}
		}
		if printed := fmt.Sprint(d.settings); strings.Contains(printed, "\n") {
			t.Errorf("%s: %s", target, printed)
		}
	}
}

func TestFeaturesInATargetsAxesKeepTheirFormat(t *testing.T) {
	t.Parallel()
	const want = `{"version":1,"unit":"cm","sea_level":0,"lakes":[],"rivers":[],"roads":[],"pads":[{"name":"yard",` +
		`"level":11000,"points":[{"x":1000,"y":2000,"z":11000},`
	d := deliver(t, pipeline.Unreal, markedLevel, "size=127", "palette=gray", "scatter=[]",
		"features=[{pad: {name: yard, area: [[10, 20], [60, 20], [60, 70]], height: 110}}]")
	if got := fixture.Contents(t, d.dir)["features_unreal.json"]; !strings.HasPrefix(got, want) {
		t.Error(got)
	}
}
