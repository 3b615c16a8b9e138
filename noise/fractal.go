package noise

import (
	"github.com/terrain/terrain/internal/base/choices"
	"github.com/terrain/terrain/internal/base/exact"
)

// A Fractal is a way to combine octaves. Ridged and Hybrid follow Musgrave's
// multifractals, and Damped follows Quilez's use of derivatives.
type Fractal string

// The fractals.
const (
	FBM    Fractal = "fbm"    // the plain sum of the octaves
	Ridged Fractal = "ridged" // sharp crests, with the detail gathered on them
	Billow Fractal = "billow" // round lumps between sharp creases
	Hybrid Fractal = "hybrid" // smooth where low, rough where high
	Damped Fractal = "damped" // smooth where steep, as if worn
)

type fractal struct {
	name Fractal
	rule
	// floor, times each octave's amplitude, is added to the sum to centre it on zero.
	floor float32
}

// A rule adds an octave's value v to a sum, and updates the weight that the next
// octave gets. The assembly relies on the order of its fields.
type rule struct {
	// shape holds the coefficients of 1, v, |v| and v², whose sum is the octave's shaped value.
	shape [4]float32
	// The next octave's weight is keep × this weight + feed × the weighted, shaped value.
	keep, feed float32
	amplitude  float32
}

var fractals = []fractal{
	{FBM, rule{[4]float32{0, 1, 0, 0}, 1, 0, 1}, 0},
	{Ridged, rule{[4]float32{1, 0, -2, 1}, 0, 1.6, 2}, -1},
	{Billow, rule{[4]float32{-1, 0, 2, 0}, 1, 0, 1}, 0},
	{Hybrid, rule{[4]float32{0, 1, 0, 0}, 0.9, 1.5, 1}, 0},
	{Damped, rule{[4]float32{0, 1, 0, 0}, 1, 0, 1}, 0},
}

// Fractals lists every fractal, the default first.
func Fractals() []Fractal { return choices.Names(fractals, func(f fractal) Fractal { return f.name }) }

func (r *rule) shaped(v float32) float32 {
	v = exact.Clamp(v, -1, 1)
	return r.shape[0] + float32(r.shape[1]*v) + float32(r.shape[2]*exact.Abs(v)) + float32(r.shape[3]*float32(v*v))
}

func (r *rule) fold(sum, weight, v float32) (newSum, newWeight float32) {
	weighted := float32(r.shaped(v) * weight)
	return sum + float32(r.amplitude*weighted), exact.Clamp(float32(r.keep*weight)+float32(r.feed*weighted), 0, 1)
}

// rule returns the rule of an octave that is partly faded out: visible is from 0 to 1. The faded
// part is replaced by the octave's mean, so that coarse and fine grids agree on average.
func (n *Noise) rule(o *octave, visible float32) rule {
	r := n.fractal.rule
	for i := range r.shape {
		r.shape[i] = float32(r.shape[i] * visible)
	}
	r.shape[0] += float32((1 - visible) * n.mean)
	r.amplitude = float32(r.amplitude * o.amplitude)
	return r
}

func (n *Noise) measureMean() float32 {
	if n.options.Kind != Cellular && n.fractal.shape[2] == 0 {
		return 0 // by symmetry
	}
	const samples = 1024
	s := sheet{weight: 1, rulers: [2]ruler{n.newRuler(0, 1, 0, 0), n.newRuler(1, 1, 0, 1)}}
	var sum float32
	for i := range samples {
		// These two strides cover a cell evenly (Roberts's R2 sequence).
		sum += n.fractal.shaped(n.sheetAt(&s, [2]float64{float64(i) * 3.7548776662, float64(i) * 5.5698402910}, [2]float32{}))
	}
	return sum / samples
}

// slopeStep is how far apart, in wavelengths, Damped reads an octave to find its slope.
const slopeStep = 1.0 / 16

// damp returns an octave's value, reduced where the earlier octaves are steep, and adds the
// octave's slope to their total. It takes the octave's values here, a step east and a step south.
func damp(slopeX, slopeY *float32, here, east, south float32) float32 {
	const k = 0.8 / slopeStep
	v := here / (1 + float32(*slopeX**slopeX) + float32(*slopeY**slopeY))
	*slopeX += float32(k * (east - here))
	*slopeY += float32(k * (south - here))
	return v
}
