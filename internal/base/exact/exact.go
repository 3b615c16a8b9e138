// Package exact is arithmetic that gives the same bits on every machine.
//
// Go may fuse a*b+c into one rounding, even across statements, unless the
// product is wrapped in a conversion; and package math picks its algorithms by
// CPU. Code that shapes heights, meshes or colours therefore writes
// float32(a*b)+c, and takes its transcendental functions from here. Sqrt,
// Floor, Round, Abs, Frexp and Ldexp are exact in package math already.
// TestNoFusedArithmetic holds the project to both rules.
package exact

import "math"

// Float is either floating-point type.
type Float interface{ ~float32 | ~float64 }

// Lerp returns a at t = 0 and b at t = 1.
func Lerp[F Float](a, b, t F) F { return a + F(t*(b-a)) }

// Clamp limits v to [lo, hi].
func Clamp[F Float](v, lo, hi F) F {
	// Comparisons beat the built-in min and max, which must also order NaN and -0.
	if v < lo {
		return lo
	}
	if v > hi {
		return hi
	}
	return v
}

// Abs is math.Abs for a float32. It clears the sign bit, which needs no branch or conversion.
func Abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// Mod returns a modulo a positive n, which is never negative.
func Mod[N int | int64](a, n N) N {
	if a %= n; a < 0 {
		return a + n
	}
	return a
}

// Smoothstep eases from 0 at v = from to 1 at v = to. Either may be the larger.
func Smoothstep[F Float](from, to, v F) F {
	t := Clamp(F((F(v)-F(from))/(F(to)-F(from))), 0, 1)
	return F(t * t * (3 - F(2*t)))
}

// Hypot returns the length of the vector (x, y).
func Hypot[F Float](x, y F) F { return Sqrt(F(x*x) + F(y*y)) }

// Sqrt is math.Sqrt for either type.
func Sqrt[F Float](v F) F { return F(math.Sqrt(float64(v))) }

// Log returns the natural logarithm of a positive x.
func Log(x float64) float64 {
	m, e := math.Frexp(x)
	if m < math.Sqrt2/2 {
		m, e = float64(2*m), e-1
	}
	// log m = 2 atanh s, whose series converges fast for m near 1.
	s, sum := (m-1)/(m+1), 0.0
	for k := 21.0; k > 0; k -= 2 {
		sum = float64(sum*s*s) + 1/k
	}
	return float64(2*s*sum) + float64(float64(e)*math.Ln2)
}

// Exp returns e to the power x.
func Exp(x float64) float64 {
	x = Clamp(x, -800, 800) // beyond the range of float64 either way
	e := math.Round(x / math.Ln2)
	r, sum := x-float64(e*math.Ln2), 1.0
	for k := 13.0; k > 0; k-- {
		sum = 1 + sum*r/k
	}
	return math.Ldexp(sum, int(e))
}

// Pow returns x to the power y, and 0 where x is not positive.
func Pow(x, y float64) float64 {
	if x <= 0 {
		return 0
	}
	return Exp(y * Log(x))
}

// SinCos returns the sine and cosine of an angle in degrees.
func SinCos(degrees float64) (sin, cos float64) {
	quarters := math.Round(degrees / 90)
	r := (degrees - float64(quarters*90)) * (math.Pi / 180)
	sin, cos = 1, 1
	for k := 16.0; k > 0; k -= 2 {
		sin = 1 - float64(sin*r*r/float64(k*(k+1)))
		cos = 1 - float64(cos*r*r/float64(k*(k-1)))
	}
	sin *= r
	for range int64(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// Tan returns the tangent of an angle in degrees: the gradient of that slope.
func Tan(degrees float64) float64 {
	sin, cos := SinCos(degrees)
	return sin / cos
}

// Atan returns the angle in degrees whose tangent is t.
func Atan(t float64) float64 {
	// Halving the angle three times brings it within reach of a short series.
	for range 3 {
		t /= 1 + Hypot(1, t)
	}
	sum := 0.0
	for k := 17.0; k > 0; k -= 2 {
		sum = 1/k - float64(sum*t*t)
	}
	return float64(sum * t * (8 * 180 / math.Pi))
}
