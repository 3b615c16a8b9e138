package landform_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/terrain/terrain/heightmap"
	"github.com/terrain/terrain/internal/testbed"
)

// noiseOf returns a layer as it comes, from -1 to 1, with samples 1 m apart.
func noiseOf(t *testing.T, keys string, overrides ...string) *heightmap.Grid {
	t.Helper()
	const frame = "size: 129\nextent: 128\nelevation: [-1, 1]\nnormalize: false\n"
	return testbed.Heights(t, frame+"layers: [{"+keys+"}]", overrides...)
}

// Gradient noise is zero at the corners of its lattice, wherever that begins. Value noise is not.
//
// Keys: Layer.noise
func TestMeaningOfNoiseKinds(t *testing.T) {
	t.Parallel()
	const wavelength = 24
	vanishesOn := func(g *heightmap.Grid, rowHeight, shift float64) bool {
		atCorners := testbed.GridOf(image.Pt(wavelength, 2*wavelength), func(x, y int) (most float32) {
			for k := range 16 {
				column, row := float64(k%4)+shift*float64(k/4%2), float64(k/4)*rowHeight
				v := g.At(x+int(column*wavelength), y+int(math.Round(row*wavelength)))
				most = max(most, v, -v)
			}
			return most
		})
		return slices.Min(atCorners.Data) < 0.15
	}
	for keys, want := range map[string][2]bool{
		"noise: perlin":  {true, false},
		"noise: simplex": {false, true},
		"noise: value":   {false, false},
	} {
		g := noiseOf(t, keys+", scale: 24, octaves: 1")
		got := [2]bool{vanishesOn(g, 1, 0), vanishesOn(g, math.Sqrt(3)/2, 0.5)}
		if got != want {
			t.Errorf("%s: zero on squares and on triangles is %v, want %v", keys, got, want)
		}
	}
	// Numbers spread evenly from -1 to 1 have a variance of ⅓, and the difference of two has twice that.
	white := noiseOf(t, "noise: white")
	testbed.WantNear(t, "white noise", testbed.RootMeanSquare(white.Data), math.Sqrt(1.0/3), 0.02)
	testbed.WantNear(t, "its step east", testbed.StepAcross(white, 1, 0), math.Sqrt(2.0/3), 0.02)
	testbed.WantNear(t, "its step south", testbed.StepAcross(white, 0, 1), math.Sqrt(2.0/3), 0.02)
}

// Two cells of value noise that repeat go from one number to another and back, each in one wavelength.
//
// Keys: Layer.fade
func TestMeaningOfFade(t *testing.T) {
	t.Parallel()
	for keys, steepest := range map[string]float64{"fade: linear": 1, "fade: cubic": 1.5, "fade: quintic": 1.875} {
		row := noiseOf(t, keys+", noise: value, scale: 64, octaves: 1", "tileable=true").Row(0)
		testbed.WantNear(t, keys, 64*slices.Max(testbed.RisesOf(row))/(slices.Max(row)-slices.Min(row)), steepest, 0.03)
	}
}

// Keys: Layer.scale Layer.stretch
func TestMeaningOfScaleAndStretch(t *testing.T) {
	t.Parallel()
	base := noiseOf(t, "scale: 20, octaves: 2")
	for keys, by := range map[string]image.Point{
		"scale: 40":               {2, 2},
		"scale: 20, stretch: 3":   {3, 1},
		"scale: 40, stretch: 0.5": {1, 2},
	} {
		g := noiseOf(t, keys+", octaves: 2")
		shrunk := testbed.GridOf(image.Pt(40, 40), func(x, y int) float32 { return g.At(by.X*x, by.Y*y) })
		testbed.WantNear(t, keys, testbed.Difference(shrunk, base.Crop(shrunk.Rect)), 0, 1e-4)
	}
}

// Keys: Layer.octaves Layer.persistence Layer.lacunarity Layer.bands Band.scale
func TestMeaningOfOctaves(t *testing.T) {
	t.Parallel()
	for keys, bands := range map[string]string{
		"octaves: 1":                                "",
		"octaves: 2":                                "{scale: 45, amplitude: 0.5}",
		"octaves: 2, persistence: 0.2":              "{scale: 45, amplitude: 0.2}",
		"octaves: 2, lacunarity: 5":                 "{scale: 18, amplitude: 0.5}",
		"octaves: 3, persistence: 2, lacunarity: 3": "{scale: 30, amplitude: 2}, {scale: 10, amplitude: 4}",
	} {
		want := noiseOf(t, "bands: [{scale: 90}, "+bands+"]")
		testbed.WantNear(t, keys, testbed.Difference(noiseOf(t, "scale: 90, "+keys), want), 0, 1e-4)
	}
}

// twoBands has a coarse and a fine band, whose amplitudes are left open.
const twoBands = "bands: [{scale: 64, amplitude: %d}, {scale: 8, amplitude: %d}]"

// Keys: Band.amplitude
func TestMeaningOfAmplitude(t *testing.T) {
	t.Parallel()
	coarse, fine := noiseOf(t, fmt.Sprintf(twoBands, 1, 0)), noiseOf(t, fmt.Sprintf(twoBands, 0, 1))
	testbed.WantNear(t, "the first band alone", testbed.Difference(coarse, noiseOf(t, "scale: 64, octaves: 1")), 0, 1e-4)
	want := testbed.GridOf(fine.Rect.Size(), func(x, y int) float32 { return 0.75*coarse.At(x, y) + 0.25*fine.At(x, y) })
	got := noiseOf(t, "bands: [{scale: 64, amplitude: 6}, {scale: 8, amplitude: 2}]")
	testbed.WantNear(t, "three parts to one", testbed.Difference(got, want), 0, 1e-4)
}

// Each fractal combines a coarse octave a, which has the given slope in a wavelength, with a fine octave b.
//
// Keys: Layer.fractal
func TestMeaningOfFractal(t *testing.T) {
	t.Parallel()
	coarse, fine := noiseOf(t, fmt.Sprintf(twoBands, 1, 0)), noiseOf(t, fmt.Sprintf(twoBands, 0, 1))
	crest := func(v float64) float64 { return (1 - math.Abs(v)) * (1 - math.Abs(v)) }
	for keys, combine := range map[string]func(a, slope, b float64) float64{
		"fractal: fbm":    func(a, _, b float64) float64 { return (a + b) / 2 },
		"fractal: billow": func(a, _, b float64) float64 { return math.Abs(a) + math.Abs(b) - 1 },
		"fractal: ridged": func(a, _, b float64) float64 { return crest(a) + min(1.6*crest(a), 1)*crest(b) - 1 },
		"fractal: hybrid": func(a, _, b float64) float64 { return (a + min(max(0.9+1.5*a, 0), 1)*b) / 2 },
		"fractal: damped": func(a, slope, b float64) float64 { return (a + b/(1+0.64*slope*slope)) / 2 },
	} {
		want := testbed.GridOf(image.Pt(125, 125), func(x, y int) float32 {
			a := coarse.At(x, y)
			slope := 16 * math.Hypot(float64(coarse.At(x+4, y)-a), float64(coarse.At(x, y+4)-a))
			return float32(combine(float64(a), slope, float64(fine.At(x, y))))
		})
		got := noiseOf(t, keys+", "+fmt.Sprintf(twoBands, 1, 1))
		testbed.WantNear(t, keys, testbed.Difference(got.Crop(want.Rect), want), 0, 1e-3)
	}
}

// A distance of one wavelength spans the layer's range of 2. So the gradient, in those units, is a unit vector in
// any direction, or 1 along both axes, or 1 along one of them.
//
// Keys: Layer.distance
func TestMeaningOfDistance(t *testing.T) {
	t.Parallel()
	for keys, want := range map[string]struct{ length, lesser float64 }{
		"distance: euclidean": {1, math.Sin(math.Pi / 8)},
		"distance: manhattan": {math.Sqrt2, 1},
		"distance: chebyshev": {1, 0},
	} {
		g := noiseOf(t, keys+", noise: cellular, scale: 40, octaves: 1")
		var lengths, lessers []float32
		for i := range g.Data {
			east, north := g.Gradient(i%129, i/129)
			lengths = append(lengths, 20*float32(math.Hypot(float64(east), float64(north))))
			lessers = append(lessers, 20*min(max(east, -east), max(north, -north)))
		}
		testbed.WantNear(t, keys+", the gradient", testbed.MedianOf(lengths), want.length, 0.02)
		testbed.WantNear(t, keys+", its lesser part", testbed.MedianOf(lessers), want.lesser, 0.08)
	}
}

// Keys: Layer.feature
func TestMeaningOfFeature(t *testing.T) {
	t.Parallel()
	const cellular = ", noise: cellular, scale: 40, octaves: 1"
	cells := noiseOf(t, "feature: cell"+cellular)
	numbers := slices.Compact(slices.Sorted(slices.Values(cells.Data)))
	testbed.WantBetween(t, "the cells in 3.2 wavelengths square", len(numbers), 9, 25)

	nearest, further := noiseOf(t, "feature: f1"+cellular), noiseOf(t, "feature: f2-f1"+cellular)
	border := testbed.GridOf(cells.Rect.Size(), func(x, y int) float32 {
		if cells.At(x, y) != cells.At(max(x-1, 0), y) {
			return 1
		}
		return 0
	})
	testbed.WantBetween(t, "f2-f1 between cells", slices.Max(testbed.ValuesWhere(further, border, 1, 1)), -1, -0.9)
	testbed.WantBetween(t, "f1 between cells", testbed.MeanOf(testbed.ValuesWhere(nearest, border, 1, 1)), 0, 0.5)
	testbed.WantBetween(t, "f1 at a cell's point", slices.Min(nearest.Data), -1, -0.95)
	testbed.WantBetween(t, "f2-f1 near those points", testbed.MeanOf(testbed.ValuesWhere(further, nearest, -1, -0.9)), -0.2, 1)
}

// Keys: Layer.seed
func TestMeaningOfALayersSeed(t *testing.T) {
	t.Parallel()
	const keys = "scale: 16, octaves: 1"
	left := func(first, second string) float64 {
		return testbed.RootMeanSquare(noiseOf(t, keys+first, "layers.1={blend: subtract, "+keys+second+"}").Data)
	}
	testbed.WantNear(t, "one number for both", left(", seed: 5", ", seed: 5"), 0, 1e-5)
	testbed.WantBetween(t, "two numbers", left(", seed: 5", ", seed: 6"), 0.15, 0.35)
	testbed.WantBetween(t, "no numbers", left("", ""), 0.15, 0.35)
	reseeded := testbed.Difference(noiseOf(t, keys+", seed: 5"), noiseOf(t, keys+", seed: 5", "seed=2"))
	testbed.WantBetween(t, "one number in two presets", reseeded, 0.3, 0.7)
}

// On a layer that is all but a plane, the change of height over the gradient is how far a point has moved uphill.
//
// Keys: Layer.warp Warp.strength Warp.scale Warp.octaves
func TestMeaningOfWarp(t *testing.T) {
	t.Parallel()
	for _, plane := range []string{
		"shape: linear, radius: 200",
		"shape: linear, radius: 200, toward: 90",
		"noise: perlin, scale: 5000, octaves: 1",
	} {
		still := noiseOf(t, plane)
		gradient := math.Hypot(testbed.StepAcross(still, 1, 0), testbed.StepAcross(still, 0, 1))
		moved := func(warp string) (metres, unevenness float64) {
			g := testbed.Minus(noiseOf(t, plane+", warp: {"+warp+"}"), still)
			return testbed.RootMeanSquare(g.Data) / gradient, testbed.StepAcross(g, 1, 0) / testbed.RootMeanSquare(g.Data)
		}
		metres, unevenness := moved("strength: 10, scale: 32, octaves: 1")
		testbed.WantBetween(t, plane+", a typical move", metres, 2, 4.5)
		stronger, _ := moved("strength: 30, scale: 32, octaves: 1")
		testbed.WantNear(t, plane+", three times the strength", stronger/metres, 3, 0.05)
		_, finer := moved("strength: 10, scale: 16, octaves: 1")
		testbed.WantNear(t, plane+", half the scale", finer/unevenness, 2, 0.4)
		// Each octave adds the same to the slope, and ever less to the height: √(3 / (1 + 1/4 + 1/16)).
		_, rougher := moved("strength: 10, scale: 32, octaves: 3")
		testbed.WantNear(t, plane+", three octaves", rougher/unevenness, 1.51, 0.25)
	}
}
