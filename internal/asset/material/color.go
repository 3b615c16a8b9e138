package material

import (
	"image"
	"sync"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/internal/base/work"
)

// An rgb is a colour in linear light.
type rgb struct{ r, g, b float32 }

// hex returns the colour that is written 0xRRGGBB in sRGB.
func hex(v uint32) rgb {
	return rgb{Linear(uint8(v >> 16)), Linear(uint8(v >> 8)), Linear(uint8(v))}
}

func (c rgb) array() [3]float32 { return [3]float32{c.r, c.g, c.b} }

func (c rgb) times(k float32) rgb {
	return rgb{float32(c.r * k), float32(c.g * k), float32(c.b * k)}
}

func (c rgb) mix(to rgb, t float32) rgb {
	return rgb{c.r + float32((to.r-c.r)*t), c.g + float32((to.g-c.g)*t), c.b + float32((to.b-c.b)*t)}
}

// warmed moves the colour towards red by a share, or towards blue if the share is negative.
func (c rgb) warmed(share float32) rgb {
	return rgb{mad(c.r, share, c.r), c.g, mad(c.b, -share, c.b)}
}

// A ramp is a run of evenly spaced colours.
type ramp []rgb

func shades(colors ...uint32) ramp {
	r := make(ramp, len(colors))
	for i, c := range colors {
		r[i] = hex(c)
	}
	return r
}

// at returns the first colour up to t = 0, and the last from t = 1.
func (r ramp) at(t float32) rgb {
	t = float32(unit(t) * float32(len(r)-1))
	i := min(int(t), len(r)-2)
	return r[i].mix(r[i+1], t-float32(i))
}

// Linear returns the light, from 0 to 1, that an sRGB level stands for.
func Linear(level uint8) float32 { return lightOfLevel[level] }

var lightOfLevel = func() (table [256]float32) {
	for i := range table {
		v := float64(i) / 255
		if table[i] = float32(v / 12.92); v > 0.04045 {
			table[i] = float32(exact.Pow((v+0.055)/1.055, 2.4))
		}
	}
	return table
}()

// lightSteps is fine enough to reach every sRGB level, even the darkest.
const lightSteps = 1 << 13

// A levelTable gives the nearest sRGB level to each step of light.
type levelTable [lightSteps + 1]uint8

var levels = sync.OnceValue(func() *levelTable {
	var table levelTable
	level := 0
	for i := range table {
		for level < 255 && float32(i)/(lightSteps/2) > lightOfLevel[level]+lightOfLevel[level+1] {
			level++
		}
		table[i] = uint8(level)
	}
	return &table
})

func (t *levelTable) of(light float32) uint8 { return t[int(mad(unit(light), lightSteps, 0.5))] }

// Tinted returns the set with its colours scaled to the given mean, in linear light. The two sets
// share their other pictures.
func (s *Set) Tinted(mean [3]float32) *Set {
	tinted := *s
	tinted.Color = image.NewNRGBA(s.Color.Rect)
	tinted.Mean = tint(tinted.Color, s.Color, mean)
	return &tinted
}

// tint sets dst to src with the given mean, as nearly as 8 bits allow, and returns the mean that it reached.
func tint(dst, src *image.NRGBA, mean [3]float32) (reached [3]float32) {
	var curves [3][256]uint8
	for channel, counts := range histograms(src) {
		curves[channel] = curveTo(&counts, mean[channel])
		reached[channel] = counts.meanThrough(&curves[channel])
	}
	work.Rows(0, src.Rect.Dy(), func(y int) {
		from, to := src.Pix[y*src.Stride:][:src.Stride], dst.Pix[y*dst.Stride:]
		for i := 0; i < len(from); i += 4 {
			to[i], to[i+1], to[i+2], to[i+3] = curves[0][from[i]], curves[1][from[i+1]], curves[2][from[i+2]], 255
		}
	})
	return reached
}

// A histogram counts the pixels at each level of one channel.
type histogram [256]int

func histograms(m *image.NRGBA) (h [3]histogram) {
	for i := 0; i < len(m.Pix); i += 4 {
		h[0][m.Pix[i]]++
		h[1][m.Pix[i+1]]++
		h[2][m.Pix[i+2]]++
	}
	return h
}

// meanThrough returns the mean light after each level has gone through a curve.
func (h *histogram) meanThrough(curve *[256]uint8) float32 {
	sum, pixels := 0.0, 0
	for level, count := range h {
		sum += float64(float64(count) * float64(Linear(curve[level])))
		pixels += count
	}
	return float32(sum / float64(pixels))
}

// curveTo finds the gain that gives a channel the wanted mean, by bisection.
func curveTo(h *histogram, mean float32) [256]uint8 {
	const widestGain, halvings = 1 << 16, 24
	low, high := float32(1.0/widestGain), float32(widestGain)
	for range halvings {
		gain := sqrt(low * high)
		if curve := gainCurve(gain); h.meanThrough(&curve) < mean {
			low = gain
		} else {
			high = gain
		}
	}
	return gainCurve(high)
}

// gainCurve multiplies light by a gain. Above 1 it eases into white, so that highlights keep their detail.
func gainCurve(gain float32) (curve [256]uint8) {
	const black = 1e-4 // a third of level 1, which lets an empty channel be raised
	table := levels()
	for level, light := range lightOfLevel {
		light = max(light, black)
		curve[level] = table.of(light * gain / mad(max(gain-1, 0), light, 1))
	}
	return curve
}
