// Package noise computes coherent noise: pure functions of position and seed,
// with values from -1 to 1.
//
// A sample has the same bits on every machine, with any number of threads and in
// any window that holds it, and keeps them from one release to the next.
package noise

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// MaxOctaves is the most octaves or bands in one noise.
const MaxOctaves = 32

// Options describe a noise. The zero value is 8 octaves of Perlin fBm with a
// scale of 1. All lengths are in one unit of your choice.
type Options struct {
	Kind    Kind
	Fractal Fractal
	// Fade applies to Perlin and Value; Distance and Feature to Cellular.
	Fade     Fade
	Distance Distance
	Feature  Feature
	Seed     uint64

	// Scale is the wavelength of the first octave: the size of its lattice's cells.
	Scale   float64
	Octaves int
	// Each octave has Persistence (0.5) times the amplitude of the one before, and
	// Lacunarity (2) times its frequency.
	Persistence, Lacunarity float64
	// Bands, if there are any, replace the four fields above.
	Bands []Band
	Warp  Warp

	// Period is the distance after which the noise repeats in x and in y, or 0.
	// Each octave's wavelength is rounded to a whole number of cells in it.
	Period [2]float64
	// Animated adds time as a third axis. In one unit of it the first octave
	// changes about as much as over one wavelength. It repeats after Loop, unless 0.
	Animated bool
	Loop     float64
}

// A Band is one octave.
type Band struct{ Scale, Amplitude float64 }

// Warp displaces a noise by Perlin fBm.
type Warp struct {
	// Strength is the greatest displacement along each axis; 0 for none.
	Strength float64
	// Scale defaults to the noise's own scale, and Octaves to 3.
	Scale   float64
	Octaves int
}

// A Noise comes from [New], and is safe for use by many goroutines.
type Noise struct {
	options Options
	kind    *kind
	fractal *fractal
	octaves []octave
	gauge   gauge
	// mean is the average value of one octave after the fractal has shaped it.
	mean float32
	// warp displaces x and y, or is nil.
	warp *[2]*Noise
}

// New returns the noise that o describes.
func New(o Options) (*Noise, error) {
	o.Kind, o.Fractal, o.Fade = cmp.Or(o.Kind, Perlin), cmp.Or(o.Fractal, FBM), cmp.Or(o.Fade, Quintic)
	o.Distance, o.Feature = cmp.Or(o.Distance, Euclidean), cmp.Or(o.Feature, F1)
	o.Scale, o.Octaves, o.Persistence, o.Lacunarity = cmp.Or(o.Scale, 1), cmp.Or(o.Octaves, 8), cmp.Or(o.Persistence, 0.5), cmp.Or(o.Lacunarity, 2)
	if err := o.check(); err != nil {
		return nil, err
	}
	n := &Noise{options: o, kind: &kinds[slices.Index(Kinds(), o.Kind)], fractal: &fractals[slices.Index(Fractals(), o.Fractal)]}
	if o.Kind == White {
		return n, nil
	}
	n.gauge = gauge{features[slices.Index(Features(), o.Feature)].terms, slices.Index(Distances(), o.Distance)}
	bands := o.bands()
	var total float64
	for _, b := range bands {
		total += b.Amplitude
	}
	if total == 0 || math.IsInf(total, 0) {
		return nil, fmt.Errorf("the amplitudes of the octaves sum to %g", total)
	}
	for i, b := range bands {
		// The margin keeps rounding from carrying a sum past 1.
		n.octaves = append(n.octaves, n.newOctave(i, b.Scale, bands[0].Scale, 0.99999*b.Amplitude/total))
	}
	n.mean = n.measureMean()
	if o.Warp.Strength == 0 {
		return n, nil
	}
	n.warp = new([2]*Noise)
	for axis := range n.warp {
		var err error
		n.warp[axis], err = New(Options{
			Seed: exact.Seed(o.Seed, uint64(MaxOctaves+axis)), Scale: cmp.Or(o.Warp.Scale, bands[0].Scale), Octaves: cmp.Or(o.Warp.Octaves, 3),
			Period: o.Period, Animated: o.Animated, Loop: o.Loop,
		})
		if err != nil {
			return nil, fmt.Errorf("warp: %w", err)
		}
	}
	return n, nil
}

func (o *Options) bands() []Band {
	if len(o.Bands) > 0 {
		return o.Bands
	}
	bands := []Band{{o.Scale, 1}}
	for last := bands[0]; len(bands) < o.Octaves; bands = append(bands, last) {
		last = Band{last.Scale / o.Lacunarity, float64(last.Amplitude * o.Persistence)}
	}
	return bands
}

func (o *Options) check() error {
	err := cmp.Or(oneOf("kind", o.Kind, Kinds()), oneOf("fractal", o.Fractal, Fractals()), oneOf("fade", o.Fade, Fades()),
		oneOf("distance", o.Distance, Distances()), oneOf("feature", o.Feature, Features()),
		within("the number of octaves", float64(max(o.Octaves, len(o.Bands))), 1, MaxOctaves),
		within("scale", o.Scale, 1e-30, 1e30), within("persistence", o.Persistence, 0, 1e6), within("lacunarity", o.Lacunarity, 1e-6, 1e6),
		within("the warp's strength", o.Warp.Strength, 0, 1e30), within("the loop", o.Loop, 0, 1e6),
		within("the period", o.Period[0], 0, 1e30), within("the period", o.Period[1], 0, 1e30))
	for _, b := range o.Bands {
		err = cmp.Or(err, within("a band's scale", b.Scale, 1e-30, 1e30), within("a band's amplitude", b.Amplitude, 0, 1e30))
	}
	return err
}

func oneOf[S ~string](what string, v S, choices []S) error {
	if !slices.Contains(choices, v) {
		return fmt.Errorf("unknown %s %q; choose from %v", what, v, choices)
	}
	return nil
}

func within(what string, v, lo, hi float64) error {
	if !(v >= lo && v <= hi) {
		return fmt.Errorf("%s is %g; it must be from %g to %g", what, v, lo, hi)
	}
	return nil
}
