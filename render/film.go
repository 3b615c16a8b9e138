package render

import (
	"encoding/binary"
	"image"
	"math"
)

// A tone is red, green and blue in three lanes of a word, so that one addition adds all of them.
// Each is sRGB from 0 to 255, with toneBits after the point.
type tone int64

const (
	toneBits = 12
	// white is 1 in every lane.
	white tone = 1 | 1<<laneBits | 1<<(2*laneBits)
)

// expose writes a run of pixels, from (x, y) rightwards. Dithering keeps skies free of bands.
func expose(picture *image.NRGBA, x, y int, pixels []tone) {
	const across, down = 0xc13f, 0x91e1 // Roberts's R2 sequence, in 16 bits
	out, dither := picture.Pix[picture.PixOffset(x, y):], uint16(x*across+y*down)
	for i, t := range pixels {
		binary.LittleEndian.PutUint32(out[4*i:4*i+4], t.pixel(dither))
		dither += across
	}
}

// pixel rounds to NRGBA bytes, with red in the lowest.
func (t tone) pixel(dither uint16) uint32 {
	t = (t + white*tone(dither>>(16-toneBits))) >> toneBits
	return uint32(t&0xff | t>>(laneBits-8)&0xff00 | t>>(2*laneBits-16)&0xff0000 | 0xff000000)
}

// A film is the tone curve: a table from linear light to one sample's share of a pixel's tone.
// A float's upper bits index it, which gives 256 entries to each of the 17 stops from 2⁻¹⁴ to 8.
type film [17 << 8]uint32

const darkest, filmShift = (127 - 14) << 8, 23 - 8

// The curve has a gentle toe for contrast, and a long shoulder that keeps detail in snow.
const (
	filmSpeed         = 1.25
	toeFoot, toeWidth = 0.03, 0.05
	// Contrast is a power of the light, which leaves the light pivot as it is.
	pivot = 0.3
	// brightest leaves room for the dither.
	brightest = 254.99
)

// newFilm returns a film for the given number of samples in a pixel.
func newFilm(exposure, contrast float64, samples int) *film {
	f, gain := new(film), math.Exp2(exposure)
	for i := range f {
		v := float64(math.Float32frombits(uint32(i+darkest)<<filmShift)) * gain
		if contrast != 1 {
			v = pivot * math.Pow(v/pivot, contrast)
		}
		v = 1 - math.Exp(-filmSpeed*v*(v+toeFoot)/(v+toeWidth))
		f[i] = uint32(brightest * encodeSRGB(v) * (1 << toneBits) / float64(samples))
	}
	return f
}

func (f *film) develop(c vec) tone { return tone(lanes(f.at(c.x), f.at(c.y), f.at(c.z))) }

func (f *film) at(v float32) int64 {
	return int64(f[min(max(int(int32(math.Float32bits(v)))>>filmShift-darkest, 0), len(f)-1)])
}
