//go:build interop

package targets_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// Unreal itself is not run. The ground is imported with the numbers that the script shows.
func TestUnrealsScriptMakesTheLevel(t *testing.T) {
	toPreset := func(x, y, z float64) [3]float64 { return [3]float64{x / 100, y / 100, z / 100} }
	for _, size := range []string{"127", "127x64", "tiles of 50"} {
		t.Run(size, func(t *testing.T) {
			d := deliverFurnished(t, pipeline.Unreal, size, "preview.sun={azimuth: 90, altitude: 30}")
			awkward := filepath.Join(t.TempDir(), "my level's (é)")
			fixture.OK(t, os.Rename(d.dir, awkward))
			d.dir, d.settings = awkward, nil

			// Debian's own Python has NumPy and Pillow.
			s := readSurvey(run(t, "/usr/bin/python3", "-B", "testdata/unreal/survey.py", d.dir), toPreset)
			for _, field := range s["field"] {
				name, value, _ := strings.Cut(field.name, "=")
				d.settings = append(d.settings, pipeline.Setting{Name: name, Value: value})
			}
			for _, p := range importInUnreal(d).ground {
				s["ground"] = append(s["ground"], sighting{at: toPreset(p[0], p[1], p[2])})
			}
			s.checkGround(d)
			s.checkCover(t)
			s.checkScenery(d)
			s.checkTrees(d, toPreset, func(yaw float64) float64 { return yaw + 90 })
			toSun := s.nearest(t, "sun", 0, 0).at
			testbed.WantNear(t, "how far east the sun is", 100*toSun[0], 0.866, 0.001)
			testbed.WantNear(t, "how high it is", 100*toSun[2], 0.5, 0.001)
		})
	}
}
