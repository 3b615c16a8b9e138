package targets_test

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// An instance is a row of a scatter file, in that file's axes.
type instance struct {
	at        [3]float64
	yaw, size float64
}

func readScatter(path string) (all []instance) {
	for _, row := range readRows(path) {
		all = append(all, instance{[3]float64(row), row[3], row[4]})
	}
	return all
}

// woodedRamp is a kilometre square, and rises eastward from 100 to 200 m. Its trees keep clear of its pad.
const woodedRamp = testbed.EastwardRamp + `
scatter: [{name: pine, form: cactus, spacing: 60, height: [150, 190]}]
features: [{pad: {area: [[100, 300], [150, 300], [150, 350]], height: 112}}]
`

// The axes come from each program's manual. A yaw is checked by where it turns the program's forward vector.
func TestScatterAndFeaturesAreInEachTargetsAxes(t *testing.T) {
	t.Parallel()
	type vector = [3]float64
	// Blender is right-handed with z up, and a model faces +y. Godot is right-handed with y up, and it faces −z.
	blenderForward := func(sin, cos float64) vector { return vector{-sin, cos, 0} }
	godotForward := func(sin, cos float64) vector { return vector{-sin, 0, -cos} }
	cases := []struct {
		target pipeline.Target
		mesh   string
		// place gives the program's x, y and z for metres east, south and up.
		place   func(e, s, h float64) vector
		forward func(sin, cos float64) vector
		// metre is the program's length for one metre on the map.
		metre float64
	}{
		{ // left-handed with y up, facing +z
			pipeline.Unity, "{}", func(e, s, h float64) vector { return vector{e, h, 1000 - s} },
			func(sin, cos float64) vector { return vector{sin, 0, cos} }, 1,
		},
		{ // left-handed with z up, facing +x
			pipeline.Unreal, "{}", func(e, s, h float64) vector { return vector{100 * e, 100 * s, 100 * h} },
			func(sin, cos float64) vector { return vector{cos, sin, 0} }, 100,
		},
		{pipeline.Godot, "{}", func(e, s, h float64) vector { return vector{e, h, s} }, godotForward, 1},
		// Godot's scatter stands on Terrain3D's heights, which the mesh keys do not change.
		{pipeline.Godot, "{exaggeration: 3}", func(e, s, h float64) vector { return vector{e, h, s} }, godotForward, 1},
		{pipeline.Blender, "{}", func(e, s, h float64) vector { return vector{e, 1000 - s, h} }, blenderForward, 1},
		{pipeline.Blender, "{exaggeration: 3}", func(e, s, h float64) vector { return vector{e, 1000 - s, 3 * h} }, blenderForward, 1},
		{ // a model at 1:10, whose lowest point stands on a base of 5
			pipeline.Blender, "{width: 100, base: 5, exaggeration: 3}",
			func(e, s, h float64) vector { return vector{e / 10, (1000 - s) / 10, 5 + 3*(h-100)/10} }, blenderForward, 0.1,
		},
	}
	build := func(target pipeline.Target, mesh string) string {
		return deliver(t, target, woodedRamp, "size=65", "elevation=[100, 200]", "palette=gray", "mesh="+mesh).dir
	}
	// Without a target, rows are east, south, height, and degrees clockwise from north.
	trees := readScatter(filepath.Join(build("", "{}"), "scatter_pine.csv"))
	testbed.WantBetween(t, "the trees", len(trees), 20, 200)

	for _, c := range cases {
		dir, name := build(c.target, c.mesh), fmt.Sprint(c.target, " ", c.mesh, ": ")
		wantVector := func(what string, got, want vector, tolerance float64) {
			t.Helper()
			if !(math.Hypot(math.Hypot(got[0]-want[0], got[1]-want[1]), got[2]-want[2]) <= tolerance) {
				t.Fatalf("%s%s is %.3f, want %.3f", name, what, got, want)
			}
		}
		placed := readScatter(filepath.Join(dir, "scatter_pine.csv"))
		if len(placed) != len(trees) {
			t.Fatalf("%s%d trees, want %d", name, len(placed), len(trees))
		}
		for i, tree := range trees {
			east, south, got := tree.at[0], tree.at[1], placed[i]
			wantVector("a tree's place", got.at, c.place(east, south, 100+east/10), 0.05*c.metre)
			testbed.WantNear(t, name+"a tree's size", got.size, tree.size*c.metre, 0.01*c.metre)

			sin, cos := math.Sincos(testbed.ToRadians(tree.yaw))
			from, to := c.place(0, 0, 0), c.place(sin, -cos, 0)
			facing := vector{(to[0] - from[0]) / c.metre, (to[1] - from[1]) / c.metre, (to[2] - from[2]) / c.metre}
			wantVector("a tree's facing", c.forward(math.Sincos(testbed.ToRadians(got.yaw))), facing, 0.01)
		}

		var features struct {
			Pads []struct{ Points []struct{ X, Y, Z float64 } }
		}
		fixture.OK(t, json.Unmarshal([]byte(fixture.Contents(t, dir)["features_"+string(c.target)+".json"]), &features))
		corner := features.Pads[0].Points[0]
		wantVector("the pad's corner", vector{corner.X, corner.Y, corner.Z}, c.place(100, 300, 112), 0.01*c.metre)

		if c.target == pipeline.Blender { // there the mesh is the ground, so it must agree with the trees
			ground := importInBlender(delivery{T: t, dir: dir}).ground
			floor, highest := c.place(0, 0, 100)[2], c.place(1000, 0, 200)
			if strings.Contains(c.mesh, "base") {
				floor = 0
			}
			wantSpan(t, name+"the ground's x", ground, 0, 0, highest[0], 0.01)
			wantSpan(t, name+"the ground's z", ground, 2, floor-0.01, highest[2]+0.01, 0.05)
		}
	}
}
