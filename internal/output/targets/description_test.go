package targets_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestTheDescriptionKeepsItsFormat(t *testing.T) {
	t.Parallel()
	d := deliver(t, pipeline.Unreal, testbed.EastwardRamp, "size=127", "palette=gray", "preview={haze: 0, sun: {azimuth: 200, altitude: 30}}",
		"paint=[{name: ground, material: sandstone}]", "features=[{pad: {name: yard, area: [[10, 20], [60, 20], [60, 70]], height: 5}}]",
		"scatter=[{name: cactus, spacing: 100, size: [2, 4]}]")
	got := fixture.Must(os.ReadFile(filepath.Join(d.dir, "level_unreal.json")))
	if missing := fixture.MissingJSON(t, got, string(fixture.Must(os.ReadFile("testdata/description-v1.json")))); len(missing) > 0 {
		t.Errorf("%v are missing from\n%s", missing, got)
	}
}

func TestAPlayerStartsOnTheGround(t *testing.T) {
	t.Parallel()
	for key, want := range map[string][3]float64{
		"features=[]":                 {500, 50, 250},
		"sea_level=70":                {750, 75, 250}, // the overview's first dry sample
		"preview.position=[300, 400]": {300, 30, 600},
		"features=[{road: {through: [[200, 100], [200, 300]], route: exact}}]": {200, 20, 900},
	} {
		d := deliver(t, pipeline.Unity, testbed.EastwardRamp, "size=33", key)
		var level struct{ Start struct{ At [3]float64 } }
		fixture.OK(t, json.Unmarshal(fixture.Must(os.ReadFile(d.files("level.*")[0])), &level))
		for axis, tolerance := range [3]float64{2, 0.3, 2} {
			testbed.WantNear(t, key+": the start", level.Start.At[axis], want[axis], tolerance)
		}
	}
}

func TestRipplesAreGentleAndTile(t *testing.T) {
	t.Parallel()
	ripples := testbed.ReadPicture(deliver(t, pipeline.Unity, markedLevel, "size=33", "surfaces=[]").files("water_normal.png")[0])
	red, last := testbed.ChannelOf(ripples, 0), ripples.Bounds().Dx()-1
	testbed.WantNear(t, "the mean tilt", testbed.MeanOf(red.Data), 0.5, 0.003)
	step := func(from, to int) (sum float64) {
		for y := range last {
			sum += math.Abs(float64(red.At(from, y) - red.At(to, y)))
		}
		return sum / float64(last)
	}
	testbed.WantBetween(t, "the step between columns", step(9, 10), 0.005, 0.05)
	testbed.WantNear(t, "the step across the edge, as a multiple of that", step(last, 0)/step(9, 10), 1, 0.25)
}
