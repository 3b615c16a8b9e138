package targets_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestUnity(t *testing.T) {
	t.Parallel()
	m, dir := testbed.Build(t, pipeline.Unity, testbed.Lopsided(t))
	raw := fixture.Must(os.ReadFile(filepath.Join(dir, "height.raw")))
	at := func(i int) uint16 { return binary.LittleEndian.Uint16(raw[2*i:]) }
	if len(raw) != 2*65*65 || at(64) != 0 || at(64*65) != 65535 || at(0) != 21845 {
		t.Errorf("%d bytes, with corners %d, %d, %d", len(raw), at(0), at(64), at(64*65))
	}
	if got := testbed.Setting(m, "Terrain Size") + "; " + testbed.Setting(m, "Position"); got != "X 640, Y 300, Z 320; X 0, Y 100, Z 0" {
		t.Error(got)
	}
	splat := testbed.ReadPicture(filepath.Join(dir, "splat.png")).(*image.NRGBA)
	for p := splat.Pix; len(p) > 0; p = p[4:] {
		if int(p[0])+int(p[1])+int(p[2])+int(p[3]) != 255 || splat.Rect.Size() != image.Pt(64, 64) {
			t.Fatalf("weights of %v in %v", p[:4], splat.Rect)
		}
	}
}

func TestUnityIsToldOfASmallRelief(t *testing.T) {
	t.Parallel()
	m, _ := testbed.Build(t, pipeline.Unity, testbed.Plain, "size=33", "extent=5", "elevation=[0, 0.4]", "palette=gray")
	if got := fmt.Sprint(m.Import); !strings.Contains(got, "X 5, Y 0.") {
		t.Error(got)
	}
}

func TestEachUnityLevelHasAnImporterOfItsOwnAndKeepsIt(t *testing.T) {
	t.Parallel()
	idOf := func(dir string, overrides ...string) string {
		d := deliverTo(t, dir, pipeline.Unity, testbed.Plain, append(overrides, "size=33", "palette=gray")...)
		levels, importer := d.files("level.*"), fixture.Contents(t, dir)["Editor/LevelImporter.cs"]
		id := strings.TrimPrefix(filepath.Ext(levels[0]), ".terrain_")
		if len(levels) != 1 || !strings.Contains(importer, `"terrain_`+id+`"`) || !strings.Contains(importer, "namespace TerrainLevel_"+id) {
			t.Errorf("%v has no importer in\n%s", levels, importer)
		}
		return id
	}
	dir := filepath.Join(t.TempDir(), "valley")
	first := idOf(dir)
	if other := idOf(filepath.Join(t.TempDir(), "other")); other == first {
		t.Errorf("one preset has the id %s in two folders", first)
	}
	if edited := idOf(filepath.Join(t.TempDir(), "valley"), "extent=500"); edited != first {
		t.Errorf("an edit changed the id from %s to %s", first, edited)
	}
	fixture.OK(t, os.Rename(dir, dir+"2"))
	if renamed := idOf(dir + "2"); renamed != first {
		t.Errorf("renaming the folder changed the id from %s to %s", first, renamed)
	}
}
