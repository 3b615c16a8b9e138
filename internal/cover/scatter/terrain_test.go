package scatter_test

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/cover"
	"github.com/terrain/terrain/internal/plan"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
	"github.com/terrain/terrain/presets"
)

// woodedCoast has a sea, features, and limits of many kinds.
const woodedCoast = `
extent: 360
elevation: [-6, 40]
layers: [{noise: perlin, scale: 300, weight: 0.5}, {shape: linear, toward: 0}]
features:
  - river: {through: [[40, 10], [90, 340]], width: 6}
  - lake: {name: tarn, center: [280, 90], radius: 25}
  - pad: {center: [190, 150], radius: 20}
  - road: {through: [[10, 120], [190, 150]], grade: 25}
palette: lunar # which traces no flow, and so is quick
paint: [{name: reeds, palette: "#884", water: [0, 12], mask: {noise: perlin, scale: 60}}]
scatter:
  - {name: rock, spacing: 9, size: [1, 4], slope: [4, 60]}
  - {name: pine, spacing: 4, height: [1, 30], cover: 0.8}
  - {name: fern, spacing: 2, surface: reeds}
`

func sortedInstances(t *testing.T, dir, name string) []instance {
	t.Helper()
	all := readInstances(t, filepath.Join(dir, "scatter_"+name+"*.csv"))
	if len(all) < 50 {
		t.Fatalf("there are only %d of %s", len(all), name)
	}
	slices.SortFunc(all,
		func(a, b instance) int { return cmp.Or(cmp.Compare(a.east, b.east), cmp.Compare(a.south, b.south)) })
	return all
}

func samePlace(a, b instance) bool {
	a.height = b.height
	return a == b
}

func TestScatterAndSurfacesDoNotDependOnTilesOrSize(t *testing.T) {
	t.Parallel()
	maps := []pipeline.MapKind{pipeline.Surfaces, pipeline.Color, pipeline.Water}
	one, tiled := testbed.TileFolder(t, 1, 129, maps, woodedCoast), testbed.TileFolder(t, 2, 65, maps, woodedCoast)
	coarse := testbed.TileFolder(t, 1, 33, nil, woodedCoast)
	water := testbed.ReadPicture(filepath.Join(one, "water_x0_y0.png")).(*image.Gray16)
	for _, name := range []string{"rock", "pine", "fern"} {
		all := sortedInstances(t, one, name)
		if !slices.Equal(all, sortedInstances(t, tiled, name)) {
			t.Errorf("the tiles hold other instances of %s", name)
		}
		if !slices.EqualFunc(all, sortedInstances(t, coarse, name), samePlace) {
			t.Errorf("another size has other instances of %s", name)
		}
		for _, in := range all {
			const cell = 360.0 / 128
			if water.Gray16At(int(math.Round(in.east/cell)), int(math.Round(in.south/cell))).Y > 0 {
				t.Errorf("a %s stands in water: %v", name, in)
			}
		}
	}
	for _, path := range fixture.Must(filepath.Glob(filepath.Join(one, "*.png"))) {
		whole := testbed.ReadPicture(path)
		for i := range 4 {
			name := strings.Replace(filepath.Base(path), "x0_y0", fmt.Sprintf("x%d_y%d", i%2, i/2), 1)
			if !testbed.SamePixels(testbed.ReadPicture(filepath.Join(tiled, name)), whole, image.Pt(i%2, i/2).Mul(64)) {
				t.Errorf("%s differs from the whole", name)
			}
		}
	}
}

func TestSurfacesAndScatterWrapOnATileableTerrain(t *testing.T) {
	t.Parallel()
	const land = "extent: 200\ntileable: true\nelevation: [-3, 9]\nnormalize: false\nlayers: [{noise: perlin, scale: 90}]\n" +
		"sea_level: 2\npalette: gray\nfeatures: [{pad: {center: [22, 100], radius: 20}}]\n" +
		"surfaces: [{name: yard, feature: pad, distance: [0, 15]}, {name: shore, water: [0, 9]}]\n" +
		"scatter: [{name: oak, spacing: 3, cover: 0.7, slope: [0, 9]}]\n"
	dir := testbed.TileFolder(t, 1, 101, []pipeline.MapKind{pipeline.Surfaces}, land)
	for _, name := range []string{"surface_yard", "surface_shore", "density_oak"} {
		g := testbed.ChannelOf(testbed.ReadPicture(filepath.Join(dir, name+"_x0_y0.png")), 0)
		east := g.Crop(image.Rect(99, 0, 100, 101))
		testbed.WantBetween(t, name+" by the east edge", slices.Max(east.Data), 0.3, 1)
		west := g.Crop(image.Rect(0, 0, 1, 101))
		if !slices.Equal(west.Data, g.Crop(image.Rect(100, 0, 101, 101)).Data) || !slices.Equal(g.Row(0), g.Row(100)) {
			t.Errorf("the edges of %s do not meet", name)
		}
	}
}

func TestAnEditMovesOnlyTheInstancesNearIt(t *testing.T) {
	t.Parallel()
	before := testbed.TileFolder(t, 1, 65, nil, woodedCoast)
	after := testbed.TileFolder(t, 1, 65, nil, woodedCoast, "features.4={pad: {center: [300, 200], radius: 12}}")
	all, edited := sortedInstances(t, before, "pine"), sortedInstances(t, after, "pine")
	if slices.Equal(all, edited) {
		t.Error("the pad moved nothing")
	}
	isNear := func(in instance) bool { return in.from(300, 200) < 45 }
	if !slices.Equal(slices.DeleteFunc(all, isNear), slices.DeleteFunc(edited, isNear)) {
		t.Error("the pad moved instances far from it")
	}
}

func TestADensityMapIsTheSameScatter(t *testing.T) {
	t.Parallel()
	dir := testbed.TileFolder(t, 1, 101, nil, testbed.EastwardRamp, "scatter=[{name: oak, spacing: 5, height: [20, 70], cover: 0.6}]")
	density := testbed.ChannelOf(testbed.ReadPicture(filepath.Join(dir, "density_oak_x0_y0.png")), 0)
	density.Cell = 10
	all := sortedInstances(t, dir, "oak")
	testbed.WantNear(t, "instances for each that it promises", float64(len(all))/(testbed.MeanOf(density.Data)*200*200), 1, 0.05)
	under := eachOf(all, func(in instance) float64 { return nearestSample(density, in) })
	testbed.WantBetween(t, "the density under them", testbed.MeanOf(under), 0.7, 1)
}

func TestAnyNameIsHarmlessInFiles(t *testing.T) {
	t.Parallel()
	entries := []string{`'a"b,c'`, `"two\nlines"`, `../../up`, `=SUM(1)`, `Oak`, `oak`, `'..'`, strings.Repeat("木", 300)}
	var overrides []string
	for i, name := range entries {
		overrides = append(overrides, fmt.Sprintf("scatter.%d={name: %s, spacing: 200}", i, name),
			fmt.Sprintf("paint.%d={name: %s, palette: gray, height: [%d, 100]}", i, name, 10*i))
	}
	dir := t.TempDir()
	m := fixture.Must(pipeline.Build(t.Context(),
		testbed.Load(t, testbed.EastwardRamp, append(overrides, "palette=gray", "preview.size=9")...),
		filepath.Join(dir, "a", "b"), pipeline.BuildOptions{Maps: []pipeline.MapKind{pipeline.Surfaces}}))
	files := fixture.Contents(t, dir)
	for _, stem := range []string{"a_b_c", "two_lines", "______up", "_sum_1_", "oak", "oak_2", "__",
		strings.Repeat("木", 48)} {
		for _, name := range []string{"scatter_" + stem + ".csv", "density_" + stem + ".png",
			"surface_" + stem + ".png"} {
			if files["a/b/"+name] == "" {
				t.Errorf("%s is missing from %s", name, testbed.FileNames(m.Files))
			}
		}
	}
	for _, f := range m.Files {
		if strings.ContainsAny(f.About, "\n\"=") {
			t.Errorf("%s is about %q", f.Name, f.About)
		}
	}
	if len(files) != len(m.Files) {
		t.Errorf("%d files were written, and %d listed", len(files), len(m.Files))
	}
}

func TestTooManyInstancesAreRefusedBeforeAnyWork(t *testing.T) {
	t.Parallel()
	const dense = "extent: 10000\nscatter:\n  - {name: oak}\n  - {name: fern, spacing: 1}\n"
	dir := filepath.Join(t.TempDir(), "out")
	o := pipeline.Options{Progress: func(task string, _ float64) { t.Error("began", task) }}
	_, err := pipeline.Build(t.Context(), testbed.Load(t, dense), dir, pipeline.BuildOptions{Options: o})
	testbed.WantError(t, err, "scatter.1.spacing: the terrain has room for 102 million instances, and the most is 50 million; "+
		"make the spacings 1.5 times as wide")
	for grid, want := range map[[2]int]string{{2, 2}: "each tile has room for 102 million",
		{40, 40}: "the world has room"} {
		_, err = pipeline.WriteTiles(t.Context(), testbed.Load(t, dense, fmt.Sprint("extent=", 10000*grid[0])), dir,
			pipeline.TileOptions{Options: o, Layout: pipeline.Layout{Grid: grid}})
		testbed.WantError(t, err, want)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder was made")
	}
}

func TestScatterThatFindsNoPlaceGetsANote(t *testing.T) {
	t.Parallel()
	var notes string
	o := pipeline.BuildOptions{Options: pipeline.Options{Note: func(text string) { notes += text }}}
	p := testbed.Load(t, testbed.LevelGround, "scatter=[{name: oak, slope: [40, 50]}]", "preview.size=9")
	fixture.Must(pipeline.Build(t.Context(), p, t.TempDir(), o))
	if !strings.Contains(notes, `no place suits "oak"`) {
		t.Errorf("the notes are %q", notes)
	}
}

func TestBuiltInPresetsTakeAPaletteThatLacksTheirSurfaces(t *testing.T) {
	t.Parallel()
	for _, name := range presets.Names() {
		text, _, _ := presets.Source(name) // as `terrain init` copies it
		fixture.OK(t, cover.CheckRules(fixture.Must(plan.New(testbed.Load(t, string(text), "palette=gray"), plan.Options{}))))
	}
}

// BenchmarkAMillionInstances reports how much they add to the most memory that a build holds.
func BenchmarkAMillionInstances(b *testing.B) {
	peak := func(overrides ...string) (most float64) {
		runtime.GC()
		done := make(chan error)
		go func() {
			o := pipeline.TileOptions{Layout: pipeline.Layout{Grid: [2]int{1, 1}, Formats: []string{"r32"}}}
			_, err := pipeline.WriteTiles(b.Context(), testbed.Load(b, "extent: 6000\nsea_level: -1000", overrides...),
				b.TempDir(), o)
			done <- err
		}()
		for tick := time.Tick(5 * time.Millisecond); ; {
			select {
			case err := <-done:
				fixture.OK(b, err)
				return most
			case <-tick:
				var m runtime.MemStats
				runtime.ReadMemStats(&m)
				most = max(most, float64(m.HeapInuse)/1e6)
			}
		}
	}
	for b.Loop() {
		b.ReportMetric(peak("scatter=[{name: pine, spacing: 6, clumps: 0}]")-peak(), "MB-added")
	}
}
