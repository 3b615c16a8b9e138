package model

import (
	"image"
	"sync"

	"github.com/terrain/terrain/internal/base/exact"
)

// linearSteps is enough that the darkest step of sRGB spans more than one.
const linearSteps = 4096

// An srgb holds the tables between sRGB bytes and linear light.
type srgb struct {
	toLinear [256]float32
	toByte   [linearSteps]uint8
}

// gamma is made on first use, so that a build with no models pays nothing.
var gamma = sync.OnceValue(func() *srgb {
	decode := func(v float64) float32 {
		if v <= 0.04045 {
			return float32(v / 12.92)
		}
		return float32(exact.Pow((v+0.055)/1.055, 2.4))
	}
	var t srgb
	step := 0
	for b := range 256 {
		t.toLinear[b] = decode(float64(b) / 255)
		for next := decode((float64(b) + 0.5) / 255); step < linearSteps && share(step, linearSteps-1) < next; step++ {
			t.toByte[step] = uint8(b)
		}
	}
	return &t
})

func (t *srgb) level(linear float32) uint8 {
	return t.toByte[min(max(int(linear*(linearSteps-1)), 0), linearSteps-1)]
}

func (t *srgb) encode(c vec) [3]uint8 { return [3]uint8{t.level(c[0]), t.level(c[1]), t.level(c[2])} }

func (t *srgb) decode(texel []uint8) vec {
	return vec{t.toLinear[texel[0]], t.toLinear[texel[1]], t.toLinear[texel[2]]}
}

// encodeNormal returns the texel of a normal map for a surface that leans right by x and up by y.
func encodeNormal(x, y float32) [3]uint8 {
	z := 127 / exact.Sqrt(1+mul(x, x)+mul(y, y))
	return [3]uint8{uint8(128 + mul(x, z)), uint8(128 + mul(y, z)), uint8(128 + z)}
}

// meanOf returns the mean colour of a picture's visible texels, from a sample of them.
func meanOf(picture *image.NRGBA) vec {
	const stride = 4 * 7 // in bytes; an odd number of texels visits every column
	table := gamma()
	var sum vec
	var weight float32
	for i := 0; i < len(picture.Pix); i += stride {
		alpha := float32(picture.Pix[i+3])
		sum, weight = sum.along(table.decode(picture.Pix[i:]), alpha), weight+alpha
	}
	return sum.scale(1 / max(weight, 1))
}

// bleed gives transparent texels the colour of their neighbours, or failing that the mean, so
// that filtering draws no dark fringe.
func bleed(picture *image.NRGBA) {
	pix, mean := picture.Pix, gamma().encode(meanOf(picture))
	neighbours := [4]int{-4, 4, -picture.Stride, picture.Stride}
	for i := 0; i < len(pix); i += 4 {
		if pix[i+3] != 0 {
			continue
		}
		texel := mean
		for _, step := range neighbours {
			if j := i + step; j >= 0 && j < len(pix) && pix[j+3] != 0 {
				texel = [3]uint8(pix[j:])
				break
			}
		}
		*(*[3]uint8)(pix[i:]) = texel
	}
}

// colorOr returns the colour that the options ask for, or else the form's own.
func (o Options) colorOr(own vec) vec {
	if o.Color == nil {
		return own
	}
	return *o.Color
}

// earthy is like colorOr, but takes a share of the form's own colour from the ground. On ground
// that is not green, it takes the colour of dry leaves, since no plant is as red as a canyon.
func (o Options) earthy(own, dry vec, part float32) vec {
	if o.Ground != nil {
		ground := vec(*o.Ground)
		own = own.mix(dry.mix(ground, ramp(1.05, 1.4, ground[1]/max(ground[0], ground[2], 1e-3))), part)
	}
	return o.colorOr(own)
}

// vary returns a colour that is lighter or darker by up to amount, and yellower or bluer.
func (r *rng) vary(c vec, amount float32) vec {
	yellower := vec{0.7, 0.2, -0.4}
	return c.times(white.along(yellower, r.within(amount))).scale(r.about(1, amount))
}
