package geomorph

import (
	"math"

	"github.com/terrain/terrain/internal/base/exact"
)

// sign is -1 or 1. signMask is all ones for a negative v, and 0 otherwise. Neither needs a branch.
func sign(v float32) int     { return signMask(v) | 1 }
func signMask(v float32) int { return int(int32(math.Float32bits(v)) >> 31) }

func split(v float32) (whole int, fraction float32) {
	floor := float32(math.Floor(float64(v)))
	return int(floor), v - floor
}

// fading is a linear ramp: 1 for v up to whole, and 0 from gone on.
func fading(v, whole, gone float32) float32 {
	return exact.Clamp(float32((gone-float32(v))*(1/(gone-whole))), 0, 1)
}

// A float's bits, read as a number, are a piecewise linear log2. bulge scales the parabola that corrects each piece.
const bulge = 0.346

// log2 is a fast approximation, within 0.01 for a positive v. The empirical laws of landforms need no more.
func log2(v float32) float32 {
	bits := math.Float32bits(v)
	t := float32(float32(bits&(1<<23-1)) / (1 << 23))
	return float32(int32(bits>>23)-127) + t + float32(bulge*t*(1-t))
}

// exp2 is a fast approximation of 2^v, within 0.5%.
func exp2(v float32) float32 {
	whole, t := split(exact.Clamp(v, -120, 120))
	return float32(math.Float32frombits(uint32(whole+127)<<23) * (1 + t - float32(bulge*t*(1-t))))
}

// pow is a fast approximation, within 1% for a positive v and a power from -1 to 1.
func pow(v, power float32) float32 { return exp2(float32(power * log2(v))) }

// gradient returns the rise per cell at z[i], in rows of the given width.
func gradient(z []float32, i, width int) float32 {
	return float32(0.5 * exact.Hypot(z[i+1]-z[i-1], z[i+width]-z[i-width]))
}

// crest returns how far z[i] stands above the mean of its neighbours.
func crest(z []float32, i, width int) float32 {
	c, above, below := z[i], z[i-width-1:i-width+2], z[i+width-1:i+width+2]
	sides := (c - z[i-1]) + (c - z[i+1]) + (c - above[1]) + (c - below[1])
	corners := (c - above[0]) + (c - above[2]) + (c - below[0]) + (c - below[2])
	return float32((sides + sides + corners) * (1.0 / 12))
}

// A point is a place on a level, in its cells.
type point struct{ x, y float32 }

func (p point) plus(q point) point    { return point{p.x + q.x, p.y + q.y} }
func (p point) minus(q point) point   { return point{p.x - q.x, p.y - q.y} }
func (p point) times(k float32) point { return point{float32(p.x * k), float32(p.y * k)} }
func (p point) dot(q point) float32   { return float32(p.x*q.x) + float32(p.y*q.y) }
func (p point) length() float32       { return exact.Hypot(p.x, p.y) }

// turned returns p rotated a quarter turn clockwise, as seen on the map.
func (p point) turned() point { return point{-p.y, p.x} }

func (p point) toward(q point, t float32) point { return p.plus(q.minus(p).times(t)) }

// heading returns the unit vector at an angle in degrees.
func heading(degrees float32) point {
	turns := float32(degrees / 360)
	p := point{sine(turns + 0.25), sine(turns)}
	return p.times(1 / p.length())
}

// sine approximates the sine of an angle in whole turns, within 0.002.
func sine(turns float32) float32 {
	_, t := split(turns)
	t = 1 - float32(2*t)
	parabola := float32(4 * t * (1 - exact.Abs(t)))
	return exact.Lerp(parabola, float32(parabola*exact.Abs(parabola)), 0.225)
}
