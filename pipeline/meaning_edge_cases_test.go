package pipeline_test

import (
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestATileableImportMeetsItselfWithoutACliff(t *testing.T) {
	t.Parallel()
	for _, facing := range []float64{0, 90} {
		// Opposite edges differ by 176 m.
		ground := testbed.Sculpt(t, testbed.Incline(facing, 10))
		tiled, what := testbed.Heights(t, ground, "tileable=true"), fmt.Sprintf("facing %g, ", facing)
		testbed.WantNear(t, what+"west against east", testbed.StepAcross(tiled, 100, 0), 0, 0)
		testbed.WantNear(t, what+"north against south", testbed.StepAcross(tiled, 0, 100), 0, 0)

		// Wrapping alone makes the edges equal, but leaves the whole drop in one cell.
		var steepest float32
		for i := range 100 {
			east, south := tiled.At(i+1, 50)-tiled.At(i, 50), tiled.At(50, i+1)-tiled.At(50, i)
			steepest = max(steepest, east, -east, south, -south)
		}
		testbed.WantBetween(t, what+"the largest step", steepest, 1, 20)

		middle := image.Rect(20, 20, 81, 81)
		testbed.WantNear(t, what+"the change in the middle", testbed.Difference(tiled.Crop(middle), testbed.Heights(t, ground).Crop(middle)), 0, 0.01)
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
		m, _ := testbed.Build(t, c.target, testbed.LevelGround, c.size, "extent=126")
		if got := testbed.Setting(m, c.name); got != c.want {
			t.Errorf("%s: %s is %q, want %q", c.target, c.name, got, c.want)
		}
	}
}

func TestAWorldsLostFeaturesAreFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := testbed.Load(t, testbed.Plain), testbed.ThreeByTwo("r32"), t.TempDir()
	testbed.WriteTiles(t, p, dir, o)
	before := fixture.Contents(t, dir)
	fixture.OK(t, os.Remove(filepath.Join(dir, "features.json")))

	_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
	if got, want := fmt.Sprint(faults, err), "[{-1 -1 features.json missing}] <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if report := testbed.WriteTiles(t, p, dir, o); report.Made != 0 || !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Errorf("mending made %d tiles, or left another folder", report.Made)
	}
}
