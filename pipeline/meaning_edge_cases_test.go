package pipeline_test

import (
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/pipeline"
)

func TestATileableImportMeetsItselfWithoutACliff(t *testing.T) {
	t.Parallel()
	for _, facing := range []float64{0, 90} {
		// Opposite edges differ by 176 m.
		ground := sculpt(t, incline(facing, 10))
		tiled, what := heights(t, ground, "tileable=true"), fmt.Sprintf("facing %g, ", facing)
		wantNear(t, what+"west against east", stepAcross(tiled, 100, 0), 0, 0)
		wantNear(t, what+"north against south", stepAcross(tiled, 0, 100), 0, 0)

		// Wrapping alone makes the edges equal, but leaves the whole drop in one cell.
		var steepest float32
		for i := range 100 {
			east, south := tiled.At(i+1, 50)-tiled.At(i, 50), tiled.At(50, i+1)-tiled.At(50, i)
			steepest = max(steepest, east, -east, south, -south)
		}
		wantBetween(t, what+"the largest step", steepest, 1, 20)

		middle := image.Rect(20, 20, 81, 81)
		wantNear(t, what+"the change in the middle", difference(tiled.Crop(middle), heights(t, ground).Crop(middle)), 0, 0.01)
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
		m, _ := build(t, c.target, levelGround, c.size, "extent=126")
		if got := setting(m, c.name); got != c.want {
			t.Errorf("%s: %s is %q, want %q", c.target, c.name, got, c.want)
		}
	}
}

func TestAWorldsLostFeaturesAreFoundAndMended(t *testing.T) {
	t.Parallel()
	p, o, dir := load(t, plain), threeByTwo("r32"), t.TempDir()
	tiles(t, p, dir, o)
	before := fixture.Contents(t, dir)
	fixture.OK(t, os.Remove(filepath.Join(dir, "features.json")))

	_, faults, err := pipeline.VerifyTiles(t.Context(), p, dir, pipeline.Options{})
	if got, want := fmt.Sprint(faults, err), "[{-1 -1 features.json missing}] <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if report := tiles(t, p, dir, o); report.Made != 0 || !maps.Equal(before, fixture.Contents(t, dir)) {
		t.Errorf("mending made %d tiles, or left another folder", report.Made)
	}
}
