package targets_test

import (
	"encoding/json"
	"fmt"
	"image"
	"math"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

func TestSizesThatATargetRejectsAreRefused(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ target, size, want string }{
		{"unity", "1000", "513 or 1025"}, {"unity", "8193", "use 4097"}, {"unity", "65x33", "square"},
		{"unreal", "1025", "1009 or 2017"}, {"unreal", "505x500", "use 505x498"}, {"unreal", "8129x127", "not import 8129x127"},
		{"godot", "1025", "1024 or 2048"}, {"unitty", "65", "did you mean `unity`"},
	} {
		_, err := pipeline.Build(t.Context(), testbed.Load(t, testbed.Plain, "size="+c.size), t.TempDir(), pipeline.BuildOptions{Target: pipeline.Target(c.target), ExactSize: true})
		testbed.WantError(t, err, c.want)
	}
}

func TestAnOblongTerrainKeepsItsExtentInEveryTarget(t *testing.T) {
	t.Parallel()
	for target, name := range map[pipeline.Target]string{pipeline.Unreal: "height.png", pipeline.Godot: "height.exr"} {
		m, dir := testbed.Build(t, target, testbed.Plain, "size=250x80", "palette=gray")
		g := testbed.ReadHeights(t, filepath.Join(dir, name), image.Point{})
		if width, depth := g.Extent(); math.Abs(width-m.Extent[0]) > g.Cell/2 || math.Abs(depth-m.Extent[1]) > g.Cell/2 {
			t.Errorf("%s reads back as %g by %g m, not %v", name, width, depth, m.Extent)
		}
	}
}

func TestCellForATarget(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ preset, want, note string }{
		{"{cell: 2, size: 60}", "65x65 over 128 m", "using 65x65"},
		{"{cell: 2, extent: 120}", "65x65 over 120 m", "1.875 m apart, not 2; an extent of 128 m keeps the cell"},
	} {
		o, notes := testbed.Noting()
		options := pipeline.BuildOptions{Options: o, Target: pipeline.Unity}
		m := fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, c.preset, "palette=gray", "material_size=256"), t.TempDir(), options))
		testbed.WantNote(t, c, notes, c.note)

		var recorded presets.Preset
		fixture.OK(t, json.Unmarshal(fixture.Must(json.Marshal(m.Preset)), &recorded))
		if got := fmt.Sprintf("%dx%d over %v m", recorded.Size[0], recorded.Size[1], *recorded.Extent); got != c.want || recorded.Cell != nil {
			t.Errorf("%s: the manifest has %s, and the cell %v", c.preset, got, recorded.Cell)
		}
	}
}

func TestLevelGroundGetsAVerticalScaleAboveZero(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		target           pipeline.Target
		size, name, want string
	}{
		{pipeline.Unity, "size=33", "Terrain Size", "X 126, Y 1, Z 126"},
		{pipeline.Unreal, "size=127", "Scale", "X 100, Y 100, Z 0.001"},
	} {
		m, _ := testbed.Build(t, c.target, testbed.LevelGround, c.size, "extent=126", "palette=gray")
		if got := testbed.Setting(m, c.name); got != c.want {
			t.Errorf("%s: %s is %q, want %q", c.target, c.name, got, c.want)
		}
	}
}
