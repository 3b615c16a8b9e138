package plan_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/pipeline"
)

// surveyed writes a grid of 30 m cells whose south-west sample lies at (west, 4000000), and returns its path.
func surveyed(t *testing.T, west float64, size image.Point, at func(x, y int) float32) string {
	t.Helper()
	text := fmt.Sprintf("ncols %d nrows %d xllcenter %v yllcenter 4000000 cellsize 30\n", size.X, size.Y, west)
	path := filepath.Join(t.TempDir(), "survey.asc")
	fixture.OK(t, os.WriteFile(path, []byte(text+strings.Trim(fmt.Sprint(testbed.GridOf(size, at).Data), "[]")), 0o666))
	return path
}

func tenAColumn(from float32) func(x, y int) float32 {
	return func(x, _ int) float32 { return from + 10*float32(x) }
}

func seaShare(t *testing.T, input string, overrides ...string) float64 {
	t.Helper()
	return fixture.Must(testbed.Open(t, input, overrides...).Info(t.Context())).Sea
}

// Keys: Layer.crop
func TestNeighboursAreJoinedAndCropped(t *testing.T) {
	t.Parallel()
	west, east := surveyed(t, 500000, image.Pt(8, 8), tenAColumn(100)), surveyed(t, 500240, image.Pt(8, 8), tenAColumn(180))
	joined := fmt.Sprintf("layers: [{file: [%q, %q]}]", west, east)
	if got := testbed.Heights(t, joined); !testbed.Same(got, testbed.GridOf(image.Pt(16, 8), tenAColumn(100))) || got.Cell != 30 {
		t.Errorf("joined, the first row is %v", got.Row(0))
	}
	if got := testbed.Heights(t, joined, "layers.0.crop=[500170,4000000,500310,4000070]"); !testbed.Same(got, testbed.GridOf(image.Pt(5, 3), tenAColumn(160))) {
		t.Errorf("cropped, it is %v of %v", got.Data, got.Rect)
	}
	stacked := "layers: [{file: %q}, {file: %q, blend: max}]"
	testbed.WantNote(t, "neighbours as layers", testbed.NotesOn(t, fmt.Sprintf(stacked, west, east)), "cover different ground")
	testbed.WantNote(t, "the same ground twice", testbed.NotesOn(t, fmt.Sprintf(stacked, west, west)), "")
	testbed.WantNote(t, "origin", testbed.NotesOn(t, west, "origin=[60,0]"), "origin moves only noise")
}

// Keys: Layer.nodata Layer.unit
func TestNodataAndUnitSayWhatNumbersMean(t *testing.T) {
	t.Parallel()
	path := surveyed(t, 500000, image.Pt(5, 5), func(x, y int) float32 { return map[bool]float32{true: 255, false: 100}[x == 2 && y == 2] })
	testbed.WantNear(t, "the hole", testbed.Heights(t, path, "layers.0.nodata=255").At(2, 2), 100, 1e-3)
	for unit, metres := range map[string]float64{"m": 100, "ft": 30.48, "us-ft": 30.48006, "dm": 10, "cm": 1, "mm": 0.1} {
		testbed.WantNear(t, "100 "+unit, testbed.Heights(t, path, "layers.0.unit="+unit).At(0, 0), metres, 1e-5)
	}
}

func coastWith(t *testing.T, sea float32) string {
	return surveyed(t, 500000, image.Pt(33, 33), func(x, y int) float32 {
		return map[bool]float32{true: sea, false: float32(x-15) * float32(8+3*math.Sin(float64(y)/4))}[x < 16]
	})
}

// Keys: Layer.missing
func TestMissingGroundCanBeSea(t *testing.T) {
	t.Parallel()
	path := coastWith(t, float32(math.NaN()))
	testbed.WantNear(t, "the sea, when filled", seaShare(t, path), 0, 0)
	testbed.WantNote(t, "filled", testbed.NotesOn(t, path), "set layers.0.missing=sea")
	testbed.WantNear(t, "the sea", seaShare(t, path, "layers.0.missing=sea"), 16.0/33, 0)

	stamped := fmt.Sprintf("{size: 33, features: [{stamp: {file: %q, center: [5000, 5000]}}]}", path)
	if notes := testbed.NotesOn(t, stamped).String(); !strings.Contains(notes, "filled as land") || strings.Contains(notes, "missing") {
		t.Errorf("a stamp has no key missing, and got the notes %q", notes)
	}
}

func TestSeaStoredAsZeroIsSea(t *testing.T) {
	t.Parallel()
	path := coastWith(t, 0)
	testbed.WantNear(t, "the sea", seaShare(t, path), 16.0/33, 0)
	testbed.WantNear(t, "the sea, if it is said to be dry", seaShare(t, path, "sea_level=-1"), 0, 0)
	testbed.WantNear(t, "its height", testbed.Heights(t, path).At(3, 3), 0, 0)
	for _, step := range []string{"erode", "detail"} {
		lowest, highest := testbed.Heights(t, path, "steps=["+step+"]", "size=65").Crop(image.Rect(0, 0, 30, 65)).Range()
		testbed.WantNear(t, "the relief of the sea after "+step, max(highest, -lowest), 0, 0)
	}
}

// Keys: Layer.amplitude
func TestAmplitudeAddsMetresAboutZero(t *testing.T) {
	t.Parallel()
	path := testbed.Sculpt(t, testbed.Incline(90, 20))
	plain := testbed.Heights(t, path)
	ramp := testbed.Minus(testbed.Heights(t, path, "layers.1={shape: linear, toward: 90, amplitude: 5}"), plain)
	for x, want := range map[int]float64{0: -5, 50: 0, 100: 5} {
		testbed.WantNear(t, fmt.Sprint("the change at column ", x), ramp.At(x, 50), want, 0.01)
	}
	noise := testbed.Minus(testbed.Heights(t, path, "layers.1={scale: 60, amplitude: 5}"), plain).Data
	testbed.WantNear(t, "the mean of noise", testbed.MeanOf(noise), 0, 0.2)
	testbed.WantBetween(t, "its size", testbed.RootMeanSquare(noise), 0.5, 5)
	testbed.WantNote(t, "noise by weight", testbed.NotesOn(t, path, "layers.1={scale: 60, weight: 0.01}"), "set layers.1.amplitude")
	_, err := pipeline.New(t.Context(), testbed.Load(t, "layers: [{}, {amplitude: 5}]"), pipeline.Options{})
	testbed.WantError(t, err, "no layer here is a file in metres")
}

func TestNarrowPeaksDoNotMisleadTheSurvey(t *testing.T) {
	t.Parallel()
	const width, mast = 4100, 2051 // between the samples of every survey
	picture := image.NewGray16(image.Rect(0, 0, width, 9))
	for i := range width * 9 {
		picture.SetGray16(i%width, i/width, color.Gray16{Y: uint16(i % width * 10000 / (width - 1))})
	}
	picture.SetGray16(mast, 3, color.Gray16{Y: 40000})
	path := filepath.Join(t.TempDir(), "mast.png")
	testbed.WritePicture(t, path, picture)
	for _, more := range []string{"seed=1", "steps=[{curve: {points: [[0, 0], [1, 1]]}}]", "layers.0.weight=0.5"} {
		g := testbed.Heights(t, path, "elevation=[0,400]", more)
		testbed.WantNear(t, more+": the east edge", g.At(width-1, 0), 100, 0.01)
		testbed.WantNear(t, more+": the mast", g.At(mast, 3), 400, 0.01)
	}
	metres := testbed.Importable(t, testbed.GridOf(picture.Rect.Size(), func(x, y int) float32 { return float32(picture.Gray16At(x, y).Y)/100 + 1 }))
	testbed.WantNear(t, "a mast in metres, under more layers", testbed.Heights(t, metres, "layers.1={amplitude: 0}").At(mast, 3), 401, 0.01)

	const spire = "{size: 8193x9, extent: 8192, elevation: [0, 200], layers: [{shape: linear, toward: 90, radius: 4096}, " +
		"{shape: radial, center: [4100, 4], radius: 3, weight: 1.5}]}"
	testbed.WantNear(t, "the east edge, beside a spire", testbed.Heights(t, spire).At(8192, 0), 100, 0.1)
}

func TestASizeWithBothSidesIsObeyed(t *testing.T) {
	t.Parallel()
	path := surveyed(t, 500000, image.Pt(17, 9), tenAColumn(100))
	for size, want := range map[string]image.Point{"33": {33, 17}, "33x33": {33, 33}, "[33, 33]": {33, 33}} {
		changed := fixture.Must(testbed.Load(t, path, "size=9x9").With("size=" + size))
		for _, got := range []*heightmap.Grid{
			testbed.Heights(t, path, "size="+size), testbed.Window(fixture.Must(pipeline.New(t.Context(), changed, pipeline.Options{})), image.Rectangle{Max: want}),
		} {
			if got.Rect.Size() != want || got.At(want.X-1, want.Y-1) != 260 {
				t.Errorf("size=%s gave %v", size, got.Rect)
			}
		}
	}
}

// A fall of 640 m over 1920 m is 50 mm at 150 mm, on a base of 3.
func TestASeaBedPrints(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		deepest   float32
		overrides []string
		want      float64
	}{{-2000, nil, 53}, {-320, nil, 28}, {-320, []string{"mesh.flat_sea=false"}, 53}} {
		dir, path := t.TempDir(), surveyed(t, 500000, image.Pt(65, 5), tenAColumn(test.deepest))
		m := fixture.Must(pipeline.Build(t.Context(), testbed.Load(t, path, test.overrides...), dir, pipeline.BuildOptions{Target: pipeline.Print}))
		var top float32
		for _, corner := range testbed.ReadSTL(filepath.Join(dir, "terrain.stl")) {
			top = max(top, corner[2])
		}
		testbed.WantNear(t, fmt.Sprint(test), top, test.want, 0.01)
		if got := fmt.Sprint(m.Import); !strings.Contains(got, fmt.Sprintf("x %.1f}", test.want)) {
			t.Errorf("%v: the settings are %s", test, got)
		}
	}
}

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

func TestImportsKeepTheirScaleAndSayWhatIsAssumed(t *testing.T) {
	t.Parallel()
	g := fixture.Grid(41, 21, 12.5, func(east, south float64) float64 { return 700 + east/3 + math.Sin(south) })
	for _, extension := range []string{".tif", ".exr", ".asc", ".r32"} {
		path := testbed.WriteHeights(t, filepath.Join(t.TempDir(), "dem"+extension), g)
		overrides := map[bool][]string{true: {"layers.0.samples=41x21", "extent=500"}}[extension == ".r32"]
		if got := testbed.Heights(t, path, overrides...); !testbed.Same(got, g) || got.Cell != g.Cell {
			t.Errorf("%s came back with cells of %g m, and off by %g m", extension, got.Cell, testbed.Difference(got, g))
		}
		if got := testbed.Heights(t, path, append(overrides, "size=81", "elevation=[0, 10]")...); got.Rect.Size() != image.Pt(81, 41) || got.Cell != g.Cell/2 || got.At(80, 4) < 9.5 {
			t.Errorf("%s at another size: %v, cells of %g m", extension, got.Rect, got.Cell)
		}
	}

	// A slope of a third of a level for each sample, in 8 bits.
	path := filepath.Join(t.TempDir(), "painted.png")
	painted := image.NewGray(image.Rect(0, 0, 90, 9))
	for i := range painted.Pix {
		painted.Pix[i] = uint8(i % 90 / 3)
	}
	testbed.WritePicture(t, path, painted)
	var notes []string
	fixture.Must(pipeline.New(t.Context(), testbed.Load(t, path), pipeline.Options{Note: func(text string) { notes = append(notes, text) }}))
	for _, want := range []string{"terraces", "extent=10000", "elevation=[0, 1500]"} {
		if !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Errorf("no note of %s in %q", want, notes)
		}
	}
	smooth := testbed.Heights(t, path, "layers.0.smooth=true").Row(4)
	for x := 20; x < 70; x++ {
		if rise := smooth[x+1] - smooth[x]; rise < 10 || rise > 25 {
			t.Fatalf("a smoothed slope rises %g m at %d, want about 17", rise, x)
		}
	}
}

func TestALevelImportLeavesRoomForOtherLayers(t *testing.T) {
	t.Parallel()
	path := testbed.WriteHeights(t, filepath.Join(t.TempDir(), "level.tif"), fixture.Grid(33, 33, 300, func(_, _ float64) float64 { return 500 }))
	if lo, hi := testbed.Heights(t, path, "layers.1={noise: perlin}").Range(); lo < 500 || hi-lo < 10 {
		t.Errorf("the heights run from %g to %g", lo, hi)
	}
}
