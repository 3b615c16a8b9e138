package export_test

import (
	"cmp"
	"image"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap/heightio"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

func TestStreamedHeightsEqualTheGrid(t *testing.T) {
	t.Parallel()
	for _, overrides := range [][]string{{"size=9000x500"}, {"size=9x3400", "extent=100", "steps=[terrace]"}} {
		land, path := testbed.Open(t, testbed.Plain, overrides...), filepath.Join(t.TempDir(), "h.r32")
		fixture.Must(land.WriteMap(t.Context(), path, pipeline.Height))
		if !testbed.Same(testbed.ReadHeights(t, path, land.Bounds().Size()), testbed.Window(land, land.Bounds())) {
			t.Errorf("%v differs", overrides)
		}
	}
}

func TestMapsInEveryFormat(t *testing.T) {
	t.Parallel()
	land, dir := testbed.Open(t, "island", append(testbed.SmallIsland, "size=65")...), t.TempDir()
	_, extensions := heightio.Extensions()
	for _, kind := range pipeline.MapKinds() {
		written := 0
		for _, extension := range append(extensions, ".jpg", ".bmp") {
			if _, err := land.WriteMap(t.Context(), filepath.Join(dir, string(kind)+extension), kind); err == nil {
				written++
			} else {
				testbed.WantError(t, err, "the extension picks the format")
			}
		}
		if m := testbed.ReadPicture(filepath.Join(dir, string(kind)+".png")); written == 0 || !slices.ContainsFunc([]int{9, 20, 25, 32, 40}, func(i int) bool { return m.At(i, i) != m.At(0, 0) }) {
			t.Errorf("the %s map is blank", kind)
		}
	}
	g, depth := testbed.Window(land, land.Bounds()), testbed.ReadHeights(t, filepath.Join(dir, "water.r32"), image.Point{})
	info := fixture.Must(land.Info(t.Context()))
	if depth.At(0, 0) != -g.At(0, 0) || info.Sea < 0.3 || info.Sea > 0.8 || !slices.IsSortedFunc([]float64{1, info.MedianSlope, info.SteepSlope, info.MaxSlope, 89}, cmp.Compare) {
		t.Errorf("the sea is %g m deep over a bed at %g m; %+v", depth.At(0, 0), g.At(0, 0), info)
	}
	if info := fixture.Must(testbed.Open(t, testbed.Lopsided(t), "sea_level=250").Info(t.Context())); info.MedianSlope != 32.8 || math.Abs(info.Sea-0.5) > 0.01 || math.Abs(info.MeanHeight-250) > 1e-3 {
		t.Errorf("a plane: %+v", info)
	}
}
