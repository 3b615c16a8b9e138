package exact_test

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/terrain/terrain/internal/base/exact"
)

func TestBilinearClampedOnASmallGrid(t *testing.T) {
	r := image.Rect(-2, 5, 1, 7)
	samples := []float32{
		0, 8, 4,
		16, 40, 0,
	}
	for _, c := range []struct{ x, y, want float64 }{
		{-2, 5, 0}, {-1, 6, 40}, {0, 5, 4}, // on samples
		{-1.75, 5, 2}, {-2, 5.25, 4}, {0, 5.5, 2}, {-0.5, 6, 20}, // on edges
		{-1.5, 5.5, 16}, {-1.75, 5.5, 12}, {-0.25, 5.25, 6.25}, // inside cells
		{-9, 0, 0}, {9, 0, 4}, {-9, 9, 16}, {-1.5, 99, 28}, // outside
	} {
		if got := exact.BilinearClamped(samples, r, c.x, c.y); got != c.want {
			t.Errorf("at (%g, %g) got %g, want %g", c.x, c.y, got, c.want)
		}
	}
	if got := exact.BilinearClamped([]float32{7}, image.Rect(3, 3, 4, 4), 3.5, 2.5); got != 7 {
		t.Errorf("a grid of one sample reads %g, want 7", got)
	}
}

// Released heights depend on the order of the roundings: along the rows, and then between them.
func TestEveryBilinearHasTheBitsOfThreeLerps(t *testing.T) {
	t.Run("float32", checkBitsOfBilinear[float32])
	t.Run("float64", checkBitsOfBilinear[float64])
}

func checkBitsOfBilinear[F exact.Float](t *testing.T) {
	const stride, corner = 3, 4 // the south-east cell of a 3×3 grid
	rng := rand.New(rand.NewPCG(1, 2))
	samples := make([]float32, stride*stride)
	for range 1000 {
		for i := range samples {
			samples[i] = float32(1000 * rng.NormFloat64())
		}
		east, south := F(rng.IntN(1<<20))/(1<<20), F(rng.IntN(1<<20))/(1<<20)
		nw, ne, sw, se := F(samples[4]), F(samples[5]), F(samples[7]), F(samples[8])
		want := exact.Lerp(exact.Lerp(nw, ne, east), exact.Lerp(sw, se, east), south)
		got := [3]F{
			exact.Bilinear(nw, ne, sw, se, east, south),
			exact.BilinearAt(samples, corner, stride, east, south),
			exact.BilinearClamped(samples, image.Rect(-1, -1, 2, 2), east, south),
		}
		if got != [3]F{want, want, want} {
			t.Fatalf("at (%g, %g) in %v got %v, want %g", east, south, samples, got, want)
		}
	}
}

func TestAbsClearsOnlyTheSign(t *testing.T) {
	for _, v := range []float64{0, math.Copysign(0, -1), 1.5, -1.5, -math.SmallestNonzeroFloat32, math.Inf(-1)} {
		if got := exact.Abs(float32(v)); math.Float32bits(got) != math.Float32bits(float32(math.Abs(v))) {
			t.Errorf("Abs(%g) = %g", v, got)
		}
	}
}
