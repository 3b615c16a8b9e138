package material

import (
	"image"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
	"github.com/terrain/terrain/noise"
)

// A field is a square grid of numbers that covers one tile, and repeats.
type field struct {
	size     int
	perMetre float32
	values   []float32
}

func newField(size int, tile float32) *field {
	return &field{size, float32(size) / tile, make([]float32, size*size)}
}

// wrap returns i modulo n, and is quickest where i is in range already.
func wrap(i, n int) int {
	for i < 0 {
		i += n
	}
	for i >= n {
		i -= n
	}
	return i
}

func (f *field) row(y int) []float32 { return f.values[wrap(y, f.size)*f.size:][:f.size] }

// at interpolates the field at a place, in metres.
func (f *field) at(p vec) float32 {
	x, y := mad(p.x, f.perMetre, -0.5), mad(p.y, f.perMetre, -0.5)
	left, top := floor(x), floor(y)
	tx, ty := x-float32(left), y-float32(top)
	above, below := f.row(top), f.row(top+1)
	left, right := wrap(left, f.size), wrap(left+1, f.size)
	return exact.Bilinear(above[left], above[right], below[left], below[right], tx, ty)
}

// scaled multiplies the field in place.
func (f *field) scaled(gain float32) *field {
	work.Runs(len(f.values), func(from, to int) {
		for i := from; i < to; i++ {
			f.values[i] *= gain
		}
	})
	return f
}

// A pattern describes fractal noise. Its values are mostly within ±1, with a deviation of about 0.5.
type pattern struct {
	// The wavelengths of the first octave and of the last.
	coarsest, finest float32
	// persistence is each octave's amplitude as a share of the one before: 0.5 is smooth and 1 is gritty.
	persistence float32
	// stretch, unless 0, draws it out along the rows, or down the columns if it is under 1.
	stretch float32
	// warp is how far it is pushed about, in metres.
	warp float32
	// gritty noise keeps its octaves down to single pixels, as grains do in a photograph.
	gritty bool
}

// layoutSize is the side of the fields that decide where things lie. It is fixed so that they lie
// in the same places at every size.
const layoutSize = 256

// noise returns a pattern with a value for each pixel.
func (c *canvas) noise(p pattern) *field { return c.fill(newField(c.size, c.tile), p) }

// layout returns a pattern that is the same at every size.
func (c *canvas) layout(p pattern) *field { return c.fill(newField(layoutSize, c.tile), p) }

// patches returns a layout of ragged patches about as wide as given.
func (c *canvas) patches(width float32) *field {
	return c.layout(pattern{coarsest: width, finest: width / 16, persistence: 0.7})
}

func (c *canvas) fill(f *field, p pattern) *field {
	// Octaves are a little more than twice as fine as the last, so that their lattices do not line up.
	const lacunarity = 2.07
	kind, deviation, filter := noise.Perlin, float32(0.25), 0.7
	if p.gritty {
		kind, deviation, filter = noise.Value, 0.45, 0.3
	}
	var bands []noise.Band
	var sum, power float32
	for scale, amplitude := p.coarsest, float32(1); scale >= p.finest; scale, amplitude = scale/lacunarity, float32(amplitude*p.persistence) {
		bands = append(bands, noise.Band{Scale: float64(scale), Amplitude: float64(amplitude)})
		sum, power = sum+amplitude, mad(amplitude, amplitude, power)
	}
	period := [2]float64{float64(c.tile), float64(c.tile)}
	if p.stretch > 1 {
		period[0] /= float64(p.stretch)
	} else if p.stretch > 0 {
		period[1] *= float64(p.stretch)
	}
	n, err := noise.New(noise.Options{
		Kind: kind, Seed: c.rng.bits(), Bands: bands, Period: period,
		Warp: noise.Warp{Strength: float64(p.warp), Scale: float64(p.coarsest)},
	})
	if err != nil {
		panic(err) // the recipe is wrong
	}
	step := [2]float64{period[0] / float64(f.size), period[1] / float64(f.size)}
	window := noise.Window{Origin: [2]float64{step[0] / 2, step[1] / 2}, Step: step, Rect: image.Rect(0, 0, f.size, f.size)}
	window.Filter = [2]float64{step[0] * filter, step[1] * filter}
	if err := n.Fill(c.ctx, f.values, window); err != nil && c.ctx.Err() == nil {
		panic(err)
	}
	return f.scaled(sum / sqrt(power) / (2 * deviation))
}
