package noise

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"runtime"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/fixture"
)

func TestMain(m *testing.M) { fixture.Main(m) }

func must(t fixture.T, o Options) *Noise {
	t.Helper()
	n, err := New(o)
	fixture.OK(t, err)
	return n
}

func fill(t fixture.T, o Options, w Window) []float32 {
	t.Helper()
	out := make([]float32, w.Rect.Dx()*w.Rect.Dy())
	fixture.OK(t, must(t, o).Fill(context.Background(), out, w))
	return out
}

func square(side int) Window {
	return Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, side, side)}
}

// anyOptions draws from all of Options, at scales that suit a step of 1.
func anyOptions(t *rapid.T) Options {
	o := Options{
		Kind: rapid.SampledFrom(Kinds()).Draw(t, "kind"), Fractal: rapid.SampledFrom(Fractals()).Draw(t, "fractal"),
		Fade: rapid.SampledFrom(Fades()).Draw(t, "fade"), Feature: rapid.SampledFrom(Features()).Draw(t, "feature"),
		Distance: rapid.SampledFrom(Distances()).Draw(t, "distance"), Seed: rapid.Uint64().Draw(t, "seed"),
		Scale: rapid.Float64Range(2, 90).Draw(t, "scale"), Octaves: rapid.IntRange(1, 5).Draw(t, "octaves"),
		Lacunarity: rapid.Float64Range(1.3, 3).Draw(t, "lacunarity"), Animated: rapid.IntRange(0, 3).Draw(t, "animated") == 3,
	}
	if rapid.Bool().Draw(t, "warped") {
		o.Warp = Warp{Strength: rapid.Float64Range(1, 200).Draw(t, "strength"), Scale: 40}
	}
	return o
}

func anyWindow(t *rapid.T) Window {
	corner := image.Pt(rapid.IntRange(-500, 500).Draw(t, "x"), rapid.IntRange(-500, 500).Draw(t, "y"))
	far := rapid.SampledFrom([]float64{0, -77.3, 1e7, -1e7})
	return Window{
		Origin: [2]float64{far.Draw(t, "east"), far.Draw(t, "south")}, Step: [2]float64{1, 1}, Time: rapid.Float64Range(-3, 3).Draw(t, "time"),
		Rect: image.Rect(0, 0, rapid.IntRange(1, 300).Draw(t, "width"), rapid.IntRange(1, 12).Draw(t, "height")).Add(corner),
	}
}

func sameBits(a, b []float32) bool {
	return slices.EqualFunc(a, b, func(x, y float32) bool { return math.Float32bits(x) == math.Float32bits(y) })
}

// The table is from coells/100days, day 88.
func TestPublishedPerlinTable(t *testing.T) {
	want := [8][8]float32{
		{0.0, -0.03, -0.1, -0.18, -0.23, -0.23, -0.19, -0.11},
		{0.0, -0.04, -0.12, -0.2, -0.26, -0.27, -0.24, -0.16},
		{-0.02, -0.07, -0.15, -0.23, -0.29, -0.31, -0.28, -0.22},
		{-0.05, -0.1, -0.19, -0.27, -0.32, -0.33, -0.31, -0.25},
		{-0.06, -0.13, -0.21, -0.28, -0.33, -0.33, -0.31, -0.26},
		{-0.07, -0.15, -0.23, -0.28, -0.31, -0.3, -0.27, -0.23},
		{-0.06, -0.15, -0.22, -0.26, -0.27, -0.25, -0.21, -0.16},
		{-0.04, -0.13, -0.19, -0.22, -0.21, -0.18, -0.13, -0.08},
	}
	corners := [4][2]float32{{0.018699994, 0.062316484}, {0.9279316, -0.32088839}, {-0.83928004, 0.31850149}, {-0.21264934, 0.50069727}}

	// Find a cell whose corners use four different entries of the table of gradients, and put the published ones there.
	usual := gradients
	defer func() { gradients = usual }()
	var n *Noise
	for seed, used := uint64(0), map[uint32]bool{}; len(used) < 4; seed++ {
		n, used = must(t, Options{Seed: seed, Scale: 8, Octaves: 1, Fade: Cubic}), map[uint32]bool{}
		rulers := &n.octaves[0].still.rulers
		rulers[0].offset, rulers[1].offset = 0, 0
		x, y := rulers[0].at(0, 0), rulers[1].at(0, 0)
		for c, g := range corners {
			i := corner(x.hash[c%2], y.hash[c/2]) >> 28
			gradients[0][i], gradients[1][i], gradients[0][i^8], gradients[1][i^8], used[i%8] = g[0], g[1], -g[0], -g[1], true
		}
	}
	got := make([]float32, 64)
	fixture.OK(t, n.Fill(t.Context(), got, square(8)))
	for i, v := range got {
		point := n.At(float64(i%8), float64(i/8))
		if w := want[i/8][i%8]; exact.Abs(v/math.Sqrt2-w) > 0.00501 || exact.Abs(point/math.Sqrt2-w) > 0.00501 {
			t.Errorf("(%d, %d): grid %g and point %g, want %g", i%8, i/8, v/math.Sqrt2, point/math.Sqrt2, w)
		}
	}
}

func TestAnyWindowHasTheSameBits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o, w := anyOptions(t), anyWindow(t)
		if rapid.Bool().Draw(t, "periodic") {
			o.Period = [2]float64{123.4, 9}
		}
		got, wide := fill(t, o, w), w
		wide.Rect.Min = wide.Rect.Min.Sub(image.Pt(37, 3))

		fastest, threads := use, runtime.GOMAXPROCS(1)
		defer func() { use = fastest; runtime.GOMAXPROCS(threads) }()
		use = runnable[rapid.IntRange(0, len(runnable)-1).Draw(t, "kernels")]
		all := fill(t, o, wide)
		for y := range w.Rect.Dy() {
			if !sameBits(got[y*w.Rect.Dx():][:w.Rect.Dx()], all[(y+3)*wide.Rect.Dx()+37:][:w.Rect.Dx()]) {
				t.Fatalf("row %d differs from the same row of a wider window, computed by other kernels", y)
			}
		}
		if lo, hi := slices.Min(all), slices.Max(all); !(lo >= -1 && hi <= 1) {
			t.Fatalf("values run from %g to %g", lo, hi)
		}
	})
}

// It has a kernel of its own, which options drawn at random seldom reach.
func TestWarpedPerlinHasTheSameBitsInEveryKernel(t *testing.T) {
	defer func(fastest kernels) { use = fastest }(use)
	rapid.Check(t, func(t *rapid.T) {
		w, o := anyWindow(t), Options{
			Seed: rapid.Uint64().Draw(t, "seed"), Scale: rapid.Float64Range(2, 90).Draw(t, "scale"), Octaves: 3,
			Warp: Warp{Strength: rapid.Float64Range(1, 2000).Draw(t, "strength"), Scale: 40},
		}
		use = portable
		want := fill(t, o, w)
		for i, set := range runnable {
			use = set
			if !sameBits(fill(t, o, w), want) {
				t.Fatalf("set %d differs from the portable one", i)
			}
		}
	})
}

func TestPointsAgreeWithGrids(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o, w := anyOptions(t), anyWindow(t)
		o.Scale, o.Warp.Scale = o.Scale+4*math.Pow(o.Lacunarity, float64(o.Octaves)), 300
		n := must(t, o)
		for i, v := range fill(t, o, w) {
			x, y := w.Rect.Min.X+i%w.Rect.Dx(), w.Rect.Min.Y+i/w.Rect.Dx()
			if p := n.AtTime(w.Origin[0]+float64(x), w.Origin[1]+float64(y), w.Time); exact.Abs(p-v) > 1e-5 {
				t.Fatalf("(%d, %d): the point is %g and the grid %g", x, y, p, v)
			}
		}
	})
}

// Grids take simplex corners from cached lattice rows, and points find their own.
func TestSimplexGridsHaveTheValuesOfTheirPoints(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := Options{Kind: Simplex, Seed: rapid.Uint64().Draw(t, "seed"), Scale: rapid.Float64Range(5, 40).Draw(t, "scale"), Octaves: 1}
		if rapid.Bool().Draw(t, "periodic") {
			o.Period = [2]float64{123.4, 9.5}
		}
		n, w := must(t, o), anyWindow(t)
		for i, v := range fill(t, o, w) {
			x, y := w.Rect.Min.X+i%w.Rect.Dx(), w.Rect.Min.Y+i/w.Rect.Dx()
			if p := n.At(w.Origin[0]+float64(x), w.Origin[1]+float64(y)); p != v {
				t.Fatalf("(%d, %d): the point is %g and the grid %g", x, y, p, v)
			}
		}
	})
}

func TestPeriodsAndLoopsClose(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o, w := anyOptions(t), anyWindow(t)
		w.Step = [2]float64{0.7, 1.3}
		o.Period, o.Loop = [2]float64{0.7 * 301, 1.3 * 47}, 0.5
		first, next := fill(t, o, w), w
		if next.Rect = w.Rect.Add(image.Pt(301, -47)); !sameBits(first, fill(t, o, next)) {
			t.Fatal("the samples do not repeat")
		}
		if o.Kind == White || o.Kind == Cellular && o.Feature == CellValue {
			return
		}
		// Repeating the samples would hide a lattice that does not wrap.
		n, x, y := must(t, o), float64(w.Rect.Min.X), float64(w.Rect.Min.Y)
		if a, b := n.AtTime(x, y, w.Time), n.AtTime(x+o.Period[0], y-3*o.Period[1], w.Time+o.Loop); exact.Abs(a-b) > 2e-3 {
			t.Fatalf("%g, and a period later %g", a, b)
		}
	})
}

func TestBadOptionsAndLostPrecisionAreRefused(t *testing.T) {
	for _, o := range []Options{
		{Kind: "wavelet"}, {Fractal: "x"}, {Fade: "x"}, {Distance: "x"}, {Feature: "x"}, {Octaves: 33}, {Octaves: -1}, {Scale: -1},
		{Scale: math.NaN()}, {Bands: []Band{{1, 0}}}, {Warp: Warp{Strength: 1, Octaves: 99}}, {Period: [2]float64{math.Inf(1)}},
	} {
		if _, err := New(o); err == nil {
			t.Errorf("%+v was taken", o)
		}
	}
	far, still, small := square(4), square(4), make([]float32, 16)
	far.Origin[0], still.Step[1] = 1e15, 0
	n := must(t, Options{Scale: 9})
	for i, err := range []error{
		n.Fill(t.Context(), small, far), n.Fill(t.Context(), small, still), n.Fill(t.Context(), small, square(5)),
		must(t, Options{Scale: 9, Warp: Warp{Strength: 1e9}}).Check(square(4)),
	} {
		if err == nil {
			t.Errorf("window %d was taken", i)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	if cancel(); !errors.Is(n.Fill(cancelled, small, square(4)), context.Canceled) {
		t.Error("Fill went on after its context ended")
	}
}

// A seed's noise is a promise: these must never change.
func TestFrozenHashes(t *testing.T) {
	defer func(fastest kernels) { use = fastest }(use)
	for _, use = range runnable {
		fixture.Frozen(t, "testdata/hashes.json", hashes(t))
	}
}

func hashes(t *testing.T) map[string]string {
	got := map[string]string{}
	record := func(o Options) {
		o.Seed, o.Scale, o.Octaves = 1<<63+7, 50, 7
		w := Window{Origin: [2]float64{-1e7, 123.456}, Step: [2]float64{0.7, 0.7}, Rect: image.Rect(-20, -9, 270, 30), Time: 0.3}
		got[fmt.Sprintf("%s %s %s%s%s warp=%g period=%g animated=%t", o.Kind, o.Fractal, o.Fade, o.Feature, o.Distance, o.Warp.Strength, o.Period[0], o.Animated)] = fixture.Hash(fill(t, o, w))
	}
	for _, kind := range Kinds() {
		for _, fractal := range Fractals() {
			record(Options{Kind: kind, Fractal: fractal})
		}
		record(Options{Kind: kind, Fractal: FBM, Warp: Warp{Strength: 30}, Period: [2]float64{140, 77}})
		record(Options{Kind: kind, Fractal: FBM, Animated: true, Loop: 2})
	}
	for i := range 3 {
		record(Options{Kind: Value, Fractal: FBM, Fade: Fades()[i]})
		for _, distance := range Distances() {
			record(Options{Kind: Cellular, Fractal: FBM, Feature: Features()[i], Distance: distance})
		}
	}
	return got
}
