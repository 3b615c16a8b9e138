//go:build interop

package targets_test

import (
	"math"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

// Unity itself is not run. All the levels are compiled together, as they would be in one project.
func TestUnitysImporterMakesThePrefab(t *testing.T) {
	const upright = "scatter.0.tilt=0" // a Terrain's trees cannot lean
	levels := map[string]delivery{
		"built-in": deliverFurnished(t, pipeline.Unity, "129", upright),
		"urp":      deliverFurnished(t, pipeline.Unity, "129x65", upright, "mesh.texture_size=300"),
		"hdrp":     deliverFurnished(t, pipeline.Unity, "tiles of 65", upright),
	}
	// The importer looks for HDRP by this assembly's name.
	program := filepath.Join(t.TempDir(), "Unity.RenderPipelines.HighDefinition.Runtime.exe")
	args := append([]string{"-warnaserror", "-optimize", "-define:UNITY_EDITOR", "-out:" + program}, fixture.Must(filepath.Glob("testdata/unity/*.cs"))...)
	for _, d := range levels {
		args = append(args, d.files("Editor/*.cs")...)
	}
	run(t, "mcs", args...)

	for renderPipeline, d := range levels {
		t.Run(renderPipeline, func(t *testing.T) {
			d.T = t
			depth := d.extent[1]
			if d.isTiled {
				depth = 2 * math.Round(depth/2)
			}
			toPreset := func(x, y, z float64) [3]float64 { return [3]float64{x, depth - z, y} }
			s := readSurvey(run(t, "mono", program, renderPipeline, d.files("level.terrain_*")[0]), toPreset)
			s.checkGround(d)
			s.checkCover(t)
			s.checkScenery(d)
			s.checkTrees(d, toPreset, func(yaw float64) float64 { return yaw })
		})
	}
}
