package targets_test

import (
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
