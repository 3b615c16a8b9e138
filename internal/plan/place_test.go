package plan_test

import (
	"fmt"
	"image"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// Keys: Preset.height_range
func TestHeightRangeGivesNeighboursOneScale(t *testing.T) {
	t.Parallel()
	const scale = "height_range=[0,655.35]" // a centimetre a level
	for _, from := range []float32{100, 300} {
		path, dir := surveyed(t, 500000, image.Pt(33, 33), tenAColumn(from)), t.TempDir()
		m := fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, path, scale), dir, pipeline.BuildOptions{Target: pipeline.Unity}))
		o := pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{2, 2}, TileSize: 17, Formats: []string{"r16"}}}
		w := fixture.Must(pipeline.WriteTiles(t.Context(), testbed.Load(t, path, scale), filepath.Join(dir, "w"), o)).World
		for _, name := range []string{"height.raw", "w/height_x0_y0.r16"} {
			level := testbed.ReadHeights(t, filepath.Join(dir, name), image.Point{}).At(2, 0) * math.MaxUint16
			testbed.WantNear(t, name, level, 100*float64(from+20), 0.01)
		}
		if want := [2]float32{0, 655.35}; m.HeightRange != want || w.HeightRange != want || !strings.Contains(fmt.Sprint(m.Import), "Y 655.35") {
			t.Errorf("the manifests have %v and %v, and the settings %v", m.HeightRange, w.HeightRange, m.Import)
		}
		_, err := testbed.Open(t, path, "height_range=[0,350]").WriteMap(t.Context(), filepath.Join(dir, "a.png"), pipeline.Height)
		testbed.WantError(t, err, fmt.Sprintf("[0, %g] holds all of it", from+320))
	}
}

func placeOf(path string) *heightio.Place {
	_, info, _ := heightio.Read(func(name string) (fs.File, error) { return os.Open(name) }, []string{path}, heightio.DecodeOptions{})
	return info.Place
}

func TestOutputsKeepThePlaceOfTheInput(t *testing.T) {
	t.Parallel()
	path, dir := surveyed(t, 500000, image.Pt(9, 5), tenAColumn(100)), t.TempDir()
	fixture.OK(t, os.WriteFile(strings.TrimSuffix(path, "asc")+"prj", []byte("EPSG:32633"), 0o666))
	o := pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{2, 1}, TileSize: 9, Formats: []string{"tif"}}}
	fixture.Must(pipeline.WriteTiles(t.Context(), testbed.Load(t, path), dir, o))
	land := testbed.Open(t, path, "cell=10")
	fixture.Must(land.WriteMap(t.Context(), filepath.Join(dir, "a.asc"), pipeline.Height))
	fixture.Must(land.WriteMap(t.Context(), filepath.Join(dir, "slope.tif"), pipeline.Slope))
	for name, west := range map[string]float64{"a.asc": 500000, "slope.tif": 500000, "height_x1_y0.tif": 500120} {
		place := placeOf(filepath.Join(dir, name))
		if place.Bounds() != [4]float64{west, 4000000, 500240, 4000120} || !strings.Contains(place.PRJ(), "UTM_Zone_33N") {
			t.Errorf("%s lies at %v in %q", name, place.Bounds(), place.PRJ())
		}
	}
	if !strings.Contains(fixture.Contents(t, dir)["slope.tif"], ">degree<") {
		t.Error("the slopes are not said to be in degrees")
	}
}

func TestTilesKeepTheProportionsOfAFile(t *testing.T) {
	t.Parallel()
	path := surveyed(t, 500000, image.Pt(65, 33), func(x, y int) float32 { return float32(100 + x*y%37 + 2*y) })
	for target, size := range map[pipeline.Target]image.Point{"": {33, 17}, pipeline.Unity: {33, 33}} {
		dir, o := t.TempDir(), pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{2, 2}, TileSize: 33, Target: target}}
		w := fixture.Must(pipeline.WriteTiles(t.Context(), testbed.Load(t, path), dir, o)).World
		if w.Extent != [2]float64{1920, 960} || w.Bounds(1, 1) != image.Rect(32, 16, 65, 33) {
			t.Errorf("%q: the world is %v m, and its last tile %v", target, w.Extent, w.Bounds(1, 1))
		}
		west, east := testbed.ReadHeights(t, filepath.Join(dir, w.Tiles[0].Files[0].Name), size), testbed.ReadHeights(t, filepath.Join(dir, w.Tiles[1].Files[0].Name), size)
		var ends, starts []float32
		for y := range size.Y {
			ends, starts = append(ends, west.At(32, y)), append(starts, east.At(0, y))
		}
		if west.Rect.Size() != size || !slices.Equal(ends, starts) {
			t.Errorf("%q: tiles of %v meet at %v and %v", target, west.Rect, ends, starts)
		}
		if _, faults, err := pipeline.VerifyTiles(t.Context(), testbed.Load(t, path), dir, pipeline.Options{}); err != nil || len(faults) > 0 {
			t.Errorf("%q: %v, %v", target, faults, err)
		}
	}
}
