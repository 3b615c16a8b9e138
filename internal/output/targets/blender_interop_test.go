//go:build interop

package targets_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// surveyInBlender prints the number of instances, the furthest that one is from the ground, and the water's height.
const surveyInBlender = `
import bpy
from mathutils import Vector
ground = [o for o in bpy.data.objects if o.name.startswith(("test", "terrain"))]
feet = [i.matrix_world.translation.copy() for i in bpy.context.evaluated_depsgraph_get().object_instances if i.is_instance]
gap = max(min((o.closest_point_on_mesh(foot)[1] - foot).length for o in ground) for foot in feet)
print("SURVEY", len(feet), gap, bpy.data.objects["water"].data.vertices[0].co.z)
`

func TestBlenderOpensTheLevel(t *testing.T) {
	_, whole := testbed.Build(t, pipeline.Blender, markedLevel, "size=65", "mesh.exaggeration=2")
	tiled, layout := t.TempDir(), pipeline.Layout{Grid: [2]int{2, 2}, TileSize: 33, Target: pipeline.Blender}
	testbed.WriteTiles(t, testbed.Load(t, markedLevel), tiled, pipeline.TileOptions{Layout: layout})
	for dir, wantLevel := range map[string]float64{whole: 223, tiled: 111.5} {
		out, err := exec.CommandContext(t.Context(), "blender", "--background", "--factory-startup", "--python-exit-code", "1",
			"--python", filepath.Join(dir, "open_level.py"), "--python-expr", surveyInBlender).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
		var trees, gap, level float64
		_, survey, _ := strings.Cut(string(out), "SURVEY")
		fixture.Must(fmt.Sscan(survey, &trees, &gap, &level))
		testbed.WantBetween(t, "the trees", trees, 100, 1000)
		testbed.WantNear(t, "their distance from the ground", gap, 0, 1) // they sink a little, by their size and the slope
		testbed.WantNear(t, "the lake's level", level, wantLevel, 0.001)
	}
}
