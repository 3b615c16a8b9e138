package material

import (
	"image"

	"github.com/terrain/terrain/noise"
)

// A pattern describes fractal noise. Its values are mostly within ±1, with a deviation of about 0.5.
type pattern struct {
	// The wavelengths of the first octave and of the last.
	coarsest, finest float32
	// persistence is each octave's amplitude as a share of the one before: 0.5 is smooth and 1 is gritty.
	persistence float32
	// stretch, unless 0, draws it out along the rows, or down the columns if it is under 1.
	stretch float32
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
	// Simplex noise has no weave along the axes. Its features are smaller than its cells.
	const deviation, cellsInWavelength = 0.5, 1.4
	filter := 0.9
	if p.gritty {
		filter = 0.35
	}
	var bands []noise.Band
	var sum, power float32
	for scale, amplitude := p.coarsest, float32(1); scale >= p.finest; scale /= lacunarity {
		bands = append(bands, noise.Band{Scale: float64(scale * cellsInWavelength), Amplitude: float64(amplitude)})
		sum, power = sum+amplitude, mad(amplitude, amplitude, power)
		amplitude = float32(amplitude * p.persistence)
	}
	period := [2]float64{float64(c.tile), float64(c.tile)}
	if p.stretch > 1 {
		period[0] /= float64(p.stretch)
	} else if p.stretch > 0 {
		period[1] *= float64(p.stretch)
	}
	n, err := noise.New(noise.Options{
		Kind: noise.Simplex, Seed: c.rng.bits(), Bands: bands, Period: period,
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
