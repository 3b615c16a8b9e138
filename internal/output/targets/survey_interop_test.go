//go:build interop

package targets_test

import (
	"bytes"
	"encoding/json"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/asset/model/glb"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// furnishedLevel has a snowy pad near its north-west corner, a lake, a bridge, leaning trees, and grass on its high ground.
const furnishedLevel = `
extent: 440
normalize: false
elevation: [100, 120]
layers: [{shape: linear, toward: 300, radius: 900}]
features:
  - pad: {name: ` + hostileYAML + `, center: [30, 40], radius: 15, height: 113}
  - lake: {name: mere, center: [120, 40], radius: 25, depth: 2, level: 111.5}
  - river: {through: [[330, 0], [330, 140]], width: 14, depth: 2}
  - road: {through: [[250, 70], [410, 70]], width: 5, route: exact}
paint: [{name: pad, material: snow}]
scatter: [{name: ` + hostileYAML + `, form: conifer, spacing: 25, tilt: 1}, {name: grass, spacing: 2, feature: lake, distance: [0, 30]}]
mesh: {max_error: 0, surround: true}
material_size: 256
`

// deliverFurnished builds furnishedLevel at a size, or as 3x2 tiles of the given side.
func deliverFurnished(t *testing.T, target pipeline.Target, size string, overrides ...string) delivery {
	side, isTiled := strings.CutPrefix(size, "tiles of ")
	if isTiled {
		layout := pipeline.Layout{Grid: [2]int{3, 2}, TileSize: fixture.Must(strconv.Atoi(side)), Target: target}
		return deliverTiles(t, layout, furnishedLevel, overrides...)
	}
	return deliver(t, target, furnishedLevel, append(overrides, "size="+size)...)
}

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%.2000s%s", program, err, out, &stderr)
	}
	return string(out)
}

// A survey lists what an importer has made, by kind.
type survey map[string][]sighting

// A sighting is in metres east, south and up.
type sighting struct {
	at   [3]float64
	name string
}

// An axes converts a program's coordinates to metres east, south and up.
type axes func(x, y, z float64) [3]float64

// readSurvey reads lines of a kind, three coordinates, and perhaps an escaped name.
func readSurvey(text string, toPreset axes) survey {
	s := survey{}
	for line := range strings.Lines(text) {
		words := append(strings.Fields(line), "")
		number := func(i int) float64 { return fixture.Must(strconv.ParseFloat(words[i], 64)) }
		s[words[0]] = append(s[words[0]], sighting{toPreset(number(1), number(2), number(3)), fixture.Must(url.PathUnescape(words[4]))})
	}
	return s
}

func (s sighting) distanceTo(east, south float64) float64 {
	return math.Hypot(s.at[0]-east, s.at[1]-south)
}

func (s survey) nearest(t *testing.T, kind string, east, south float64) sighting {
	t.Helper()
	if len(s[kind]) == 0 {
		t.Fatalf("there is no %s", kind)
	}
	return slices.MinFunc(s[kind], func(a, b sighting) int { return int(1e3 * (a.distanceTo(east, south) - b.distanceTo(east, south))) })
}

// checkGround compares the marked corner, and the opposite one, with the terrain.
func (s survey) checkGround(d delivery) {
	g := testbed.Window(d.land, d.land.Bounds())
	width, depth := g.Extent()
	testbed.WantNear(d.T, "the north-west corner's place", s.nearest(d.T, "ground", 0, 0).distanceTo(0, 0), 0, 0.01)
	testbed.WantNear(d.T, "its height", s.nearest(d.T, "ground", 0, 0).at[2], float64(g.At(0, 0)), 0.01)
	testbed.WantNear(d.T, "the pad's height", s.nearest(d.T, "ground", 30, 40).at[2], 113, 0.01)
	far := s.nearest(d.T, "ground", 2*width, 2*depth)
	testbed.WantNear(d.T, "the south-east corner's place", far.distanceTo(width, depth), 0, 2) // Unity's tiles are whole metres
	testbed.WantNear(d.T, "its height", far.at[2], float64(g.At(g.Rect.Max.X-1, g.Rect.Max.Y-1)), 0.01)
}

// checkCover checks that the pad alone is snowy, and that grass grows only by the lake.
func (s survey) checkCover(t *testing.T) {
	if got := s.nearest(t, "material", 30, 40).name; got != "snow" {
		t.Errorf("the pad is %s", got)
	}
	for _, spot := range s["material"] {
		if spot.name == "snow" && spot.distanceTo(30, 40) > 40 {
			t.Fatalf("there is snow at %.0f", spot.at)
		}
	}
	testbed.WantBetween(t, "the places with grass", len(s["grass"]), 50, math.Inf(1))
	for _, spot := range s["grass"] {
		if spot.distanceTo(120, 40) > 80 {
			t.Fatalf("there is grass at %.0f", spot.at)
		}
	}
}

// checkScenery checks the lake's level, the bridge, the pad's marker and the surround.
func (s survey) checkScenery(d delivery) {
	shore := s.nearest(d.T, "water", 120, 40)
	testbed.WantNear(d.T, "the lake's level", shore.at[2], 111.5, 0.001)
	testbed.WantNear(d.T, "its shore's distance from its middle", shore.distanceTo(120, 40), 0, 35)
	var features struct {
		Roads []struct {
			Points  [][3]float64
			Bridges [][2]int
		}
	}
	fixture.OK(d, json.Unmarshal(fixture.Must(os.ReadFile(d.files("features.json")[0])), &features))
	for _, end := range features.Roads[0].Bridges[0] {
		at := features.Roads[0].Points[end]
		meetsRoad := func(v sighting) bool { return v.distanceTo(at[0], at[1]) < 4 && math.Abs(v.at[2]-at[2]) < 0.2 }
		if !slices.ContainsFunc(s["bridge"], meetsRoad) {
			d.Errorf("the road reaches its bridge at %v, and the nearest vertex is %v", at, s.nearest(d.T, "bridge", at[0], at[1]))
		}
	}
	if pads := s["pad"]; len(pads) != 1 || pads[0].name != hostileName || pads[0].distanceTo(30, 40) > 1 || pads[0].at[2] != 113 {
		d.Errorf("the pads are %v", pads)
	}
	if !d.isTiled {
		rim := s.nearest(d.T, "surround", 0, 0)
		testbed.WantNear(d.T, "the surround's distance from the corner", rim.distanceTo(0, 0), 0, 0.01)
		testbed.WantNear(d.T, "its height there", rim.at[2], float64(testbed.Window(d.land, d.land.Bounds()).At(0, 0)), 0.01)
	}
}

// checkTrees finds where each tree's easternmost vertex must be, from the lists and models in a folder.
// bearing converts the lists' yaw to degrees clockwise from north. A tip's place proves its tree's variant,
// place, yaw, lean and size, and that it is not mirrored.
func (s survey) checkTrees(lists delivery, toPreset axes, bearing func(yaw float64) float64) {
	origin, count := toPreset(0, 0, 0), 0
	direction := func(x, y, z float64) [3]float64 {
		p := toPreset(x, y, z)
		return [3]float64{p[0] - origin[0], p[1] - origin[1], p[2] - origin[2]}
	}
	metre := direction(1, 0, 0)[0]
	var tips [][3]float32 // east, up and south
	for _, path := range lists.files("models/" + hostileStem + "_?.glb") {
		var tip [3]float32
		for _, part := range fixture.Must(glb.Read(fixture.Must(os.ReadFile(path)))).Levels[0] {
			for _, p := range part.Positions {
				if p[0] > tip[0] {
					tip = p
				}
			}
		}
		tips = append(tips, tip)
	}
	for _, path := range lists.files("scatter_*.csv") {
		poses := readRows(filepath.Join(lists.dir, strings.Replace(filepath.Base(path), "scatter_", "poses_v1_", 1)))
		for i, tree := range readScatter(path) {
			tip, sink, up := tips[int(poses[i][0])-1], poses[i][1]*metre, direction(poses[i][2]/metre, poses[i][3]/metre, poses[i][4]/metre)
			sin, cos := math.Sincos(testbed.ToRadians(bearing(tree.yaw)))
			east, south, height := float64(tip[0])*cos-float64(tip[2])*sin, float64(tip[0])*sin+float64(tip[2])*cos, float64(tip[1])
			// Tipping from upright to up is a reflection in the plane square to their sum, after one in the ground.
			along := (east*up[0] + south*up[1] - height*(1+up[2])) / (1 + up[2])
			tipped := [3]float64{east - along*up[0], south - along*up[1], -height - along*(1+up[2])}
			want := toPreset(tree.at[0], tree.at[1], tree.at[2])
			for axis := range want {
				want[axis] += tipped[axis] * tree.size * metre
			}
			got := s.nearest(lists.T, "tip", want[0], want[1])
			if miss := math.Hypot(got.distanceTo(want[0], want[1]), got.at[2]-want[2]+sink); !(miss < 0.01) {
				lists.Fatalf("a tree's tip is at %.3f, want %.3f less %.3f", got.at, want, sink)
			}
			count++
		}
	}
	testbed.WantBetween(lists.T, "the trees", count, 20, math.Inf(1))
	testbed.WantNear(lists.T, "the trees that were planted", len(s["tip"]), float64(count), 0)
}
