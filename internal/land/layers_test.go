package land_test

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/terrain/terrain/internal/base/fixture"
	"github.com/terrain/terrain/internal/testbed"
	"github.com/terrain/terrain/presets"
)

// Keys: Layer.shape Layer.center Layer.radius Layer.toward
func TestMeaningOfShapes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		layer string
		want  testbed.Relief
	}{
		{"shape: radial", func(e, s float64) float64 { return 1 - math.Hypot(e-500, s-300)/300 }},
		{"shape: radial, radius: 800", func(e, s float64) float64 { return 1 - math.Hypot(e-500, s-300)/800 }},
		{"shape: radial, center: [700, 100]", func(e, s float64) float64 { return 1 - math.Hypot(e-700, s-100)/300 }},
		{"shape: linear", func(_, s float64) float64 { return 1 - s/600 }},
		{"shape: linear, toward: 180", func(_, s float64) float64 { return s / 600 }},
		{"shape: linear, toward: 90, radius: 500", func(e, _ float64) float64 { return e / 1000 }},
		{"shape: linear, toward: -90, radius: 500", func(e, _ float64) float64 { return 1 - e/1000 }},
		{"shape: linear, toward: 90, center: [300, 0]", func(e, _ float64) float64 { return e / 600 }},
	} {
		want := fixture.Grid(11, 7, 100, func(e, s float64) float64 { return 100 * min(max(c.want(e, s), 0), 1) })
		got := testbed.Heights(t, testbed.SquareKilometre, "size=11x7", "layers=[{"+c.layer+"}]")
		testbed.WantNear(t, c.layer, testbed.Difference(got, want), 0, 0.01)
	}
}

// They apply in that order.
//
// Keys: Layer.range Layer.curve Layer.invert
func TestMeaningOfRangeCurveAndInvert(t *testing.T) {
	t.Parallel()
	const bend = "curve: [[0, 0], [0.5, 0.2], [1, 0.8]]"
	for keys, want := range map[string][]float32{
		"range: [0.25, 1.25]":               {0, 0, 25, 50, 75},
		"range: [-0.5, 0.5]":                {50, 75, 100, 100, 100},
		bend:                                {0, 20, 80},
		"curve: [[0.25, 0.1], [0.75, 0.6]]": {10, 10, 35, 60, 60},
		"invert: true":                      {100, 75, 50, 25, 0},
		"invert: true, " + bend:             {100, 80, 20},
		"invert: true, " + bend + ", range: [0, 0.5]": {100, 80, 20, 20, 20},
	} {
		testbed.WantProfile(t, keys, testbed.Heights(t, testbed.SquareKilometre, "layers=[{shape: linear, toward: 90, "+keys+"}]"), want...)
	}
}

func TestCurvePointsMustRunFromLeftToRight(t *testing.T) {
	t.Parallel()
	for _, points := range []string{
		"[[0, 0], [0.5, 0.2], [0.5, 0.8], [1, 1]]",
		"[[0, 0], [0, 0], [1, 1]]",
		"[[0, 0], [1, 0.5], [1, 1]]",
		"[[0, 0], [0.6, 0.2], [0.4, 0.8]]",
	} {
		for _, form := range []string{"layers: [{curve: %s}]", "steps: [{curve: {points: %s}}]"} {
			_, err := presets.Parse(fmt.Appendf(nil, form, points), "test.yaml")
			testbed.WantError(t, err, "from left to right")
		}
	}
}

// A ramp of 0, ½, 1 meets a cone of 0, 1, 0. The bounds of the result become 0 and 100 m.
//
// Keys: Layer.blend Layer.weight Layer.mask
func TestMeaningOfBlendWeightAndMask(t *testing.T) {
	t.Parallel()
	const half = "{shape: linear, curve: [[0, 0.5], [1, 0.5]]}"
	for keys, want := range map[string][]float32{
		"blend: add":                                            {0, 75, 50},     // of 0 to 2
		"weight: 3":                                             {0, 87.5, 25},   // of 0 to 4
		"blend: subtract":                                       {50, 25, 100},   // of -1 to 1
		"blend: subtract, weight: 3":                            {75, 12.5, 100}, // of -3 to 1
		"blend: multiply":                                       {0, 50, 0},
		"blend: multiply, weight: 0.25":                         {0, 50, 75},
		"blend: min":                                            {0, 50, 0},
		"blend: min, weight: 0.25":                              {0, 100, 0}, // of 0 to ¼
		"blend: max":                                            {0, 100, 100},
		"blend: max, weight: 0.75":                              {0, 75, 100},
		"blend: mix, weight: 0.25":                              {0, 62.5, 75},
		"blend: mix, mask: " + half:                             {0, 75, 50},
		"blend: mix, mask: {shape: radial}":                     {0, 100, 100},
		"blend: mix, mask: {shape: radial, invert: true}":       {0, 50, 0},
		"blend: mix, mask: {shape: radial, weight: 0.2}":        {0, 60, 100},
		"blend: mix, mask: {shape: radial, mask: " + half + "}": {0, 75, 100},
	} {
		testbed.WantProfile(t, keys, testbed.Heights(t, testbed.EastwardRamp, "layers.1={shape: radial, "+keys+"}"), want...)
	}
	first := testbed.Heights(t, testbed.EastwardRamp, "layers.0.weight=3", "layers.1={shape: radial}")
	testbed.WantProfile(t, "the first layer's weight", first, 0, 62.5, 75)
}

// Keys: Layer.file
func TestMeaningOfFile(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "corners.png")
	testbed.WritePicture(t, path, &image.Gray{Pix: []uint8{0, 51, 153, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 2)})
	g := testbed.Heights(t, testbed.SquareKilometre, "layers=[{file: '"+path+"'}]")
	places := map[image.Point]float64{{0, 0}: 0, {100, 0}: 20, {0, 100}: 60, {100, 100}: 100, {50, 50}: 45}
	for at, want := range places {
		testbed.WantNear(t, fmt.Sprint("the sample ", at), g.At(at.X, at.Y), want, 0.01)
	}
}

// Keys: Layer.encoding
func TestMeaningOfEncoding(t *testing.T) {
	t.Parallel()
	path, m := filepath.Join(t.TempDir(), "packed.png"), image.NewNRGBA(image.Rect(0, 0, 2, 2))
	for y := range 2 {
		m.SetNRGBA(0, y, color.NRGBA{1, 135, 4, 255})
		m.SetNRGBA(1, y, color.NRGBA{2, 0, 128, 255})
	}
	testbed.WritePicture(t, path, m)
	// (65536 R + 256 G + B) / 10 − 10000, and 256 R + G + B / 256 − 32768.
	testbed.WantProfile(t, "terrain-rgb", testbed.Heights(t, path, "layers.0.encoding=terrain-rgb"), 10, 3120)
	testbed.WantProfile(t, "terrarium", testbed.Heights(t, path, "layers.0.encoding=terrarium"), -32376.984, -32255.5)
}

// Keys: Layer.samples
func TestMeaningOfSamples(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "six.r32")
	data := fixture.Must(binary.Append(nil, binary.LittleEndian, []float32{10, 20, 30, 40, 50, 60}))
	fixture.OK(t, os.WriteFile(path, data, 0o666))
	testbed.WantProfile(t, "the second of two rows", testbed.Heights(t, path, "layers.0.samples=3x2"), 40, 50, 60)
	testbed.WantProfile(t, "the second of three rows", testbed.Heights(t, path, "layers.0.samples=2x3"), 30, 40)
}

// A ramp was rounded to stairs that are 10 samples wide and 1 m high.
//
// Keys: Layer.smooth
func TestMeaningOfSmooth(t *testing.T) {
	t.Parallel()
	stairs := testbed.Sculpt(t, func(east, _ float64) float64 { return math.Round(east / 100) })
	testbed.WantNear(t, "the tallest stair", slices.Max(testbed.RisesOf(testbed.Heights(t, stairs).Row(50))), 1, 0)
	rises := testbed.RisesOf(testbed.Heights(t, stairs, "layers.0.smooth=true").Row(50)[20:80])
	testbed.WantNear(t, "the greatest rise", slices.Max(rises), 0.1, 0.02)
	testbed.WantNear(t, "the least rise", slices.Min(rises), 0.1, 0.02)
}

// selectedBy returns how fully a mask selects each sample of the middle row, from how far it lets a step lift them.
func selectedBy(t *testing.T, input, mask string) []float32 {
	t.Helper()
	const lift = "{curve: {points: [[0, 1], [1, 1]], mask: %s}}"
	before := testbed.Heights(t, input).Row(50)
	after := testbed.Heights(t, input, "steps=["+fmt.Sprintf(lift, mask)+"]").Row(50)
	for x, z := range before {
		after[x] = (after[x] - z) / (100 - z)
	}
	return after
}

// A softness of 1 fades over a quarter of the relief, along a smoothstep that is centred on the limit.
//
// Keys: Layer.height Layer.softness
func TestMeaningOfAHeightSelection(t *testing.T) {
	t.Parallel()
	for mask, want := range map[string]map[int]float64{
		"{height: [29.5, 70.5], softness: 0}":               {10: 0, 29: 0, 30: 1, 70: 1, 71: 0, 90: 0},
		"{height: [29.5, 70.5], softness: 0, invert: true}": {29: 1, 30: 0, 70: 0, 71: 1},
		"{height: [30, 70], softness: 0.8}":                 {20: 0, 25: 0.156, 30: 0.5, 40: 1, 65: 0.844, 80: 0},
	} {
		got := selectedBy(t, testbed.EastwardRamp, mask)
		for height, share := range want {
			testbed.WantNear(t, fmt.Sprintf("%s at %d m", mask, height), got[height], share, 0.01)
		}
	}
}

// The ground is level, rises by 80 m from 400 to 500 m east, which is 38.7°, and is level again.
//
// Keys: Layer.slope
func TestMeaningOfASlopeSelection(t *testing.T) {
	t.Parallel()
	path := testbed.Sculpt(t, func(east, _ float64) float64 { return 0.8 * min(max(east-400, 0), 100) })
	scarp := "elevation: [0, 100]\nnormalize: false\nlayers: [{file: '" + path + "', range: [0, 1.25]}]"
	for mask, want := range map[string][2]float64{
		"{slope: [0, 20]}":                   {1, 0},
		"{slope: [30, 45]}":                  {0, 1},
		"{slope: [45, 90]}":                  {0, 0},
		"{slope: [38.66, 90]}":               {0, 0.5},
		"{slope: [0, 90], height: [20, 60]}": {0, 1},
		"{slope: [0, 20], height: [20, 60]}": {0, 0},
	} {
		got := selectedBy(t, scarp, mask)
		testbed.WantNear(t, mask+" on level ground", got[20], want[0], 0.02)
		testbed.WantNear(t, mask+" on the scarp", got[45], want[1], 0.02)
	}
}
