package render

import "github.com/terrain/terrain/internal/base/work"

// A texel is the light that leaves the ground, and how much of it is water.
// Matt ground looks the same from every side, so it is lit once, at the heights'
// full resolution, and then filtered like any picture.
type texel struct{ r, g, b, wet uint16 }

// texelOne is the value of a texel's channel that stands for 1.
const texelOne = 1 << 14

// A texture is a picture and its mipmaps.
type texture struct {
	width, height int
	texels        []texel
	half          *texture
}

func texelOf(c vec, wet float32) texel {
	c = c.scale(texelOne)
	return texel{uint16(min(c.x, 65535)), uint16(min(c.y, 65535)), uint16(min(c.z, 65535)), uint16(wet * texelOne)}
}

// halve makes the next mipmap, whose texel (x, y) lies on (2x, 2y).
func (t *texture) halve() {
	h := &texture{width: t.width/2 + 1, height: t.height/2 + 1}
	h.texels = make([]texel, h.width*h.height)
	work.Rows(0, h.height, func(y int) {
		for x := range h.width {
			var r, g, b, wet uint32
			for j, wy := range [3]uint32{1, 2, 1} {
				row := t.texels[min(max(2*y+j-1, 0), t.height-1)*t.width:]
				for i, wx := range [3]uint32{1, 2, 1} {
					s, k := row[min(max(2*x+i-1, 0), t.width-1)], wx*wy
					r, g, b, wet = r+k*uint32(s.r), g+k*uint32(s.g), b+k*uint32(s.b), wet+k*uint32(s.wet)
				}
			}
			h.texels[y*h.width+x] = texel{uint16(r / 16), uint16(g / 16), uint16(b / 16), uint16(wet / 16)}
		}
	})
	t.half = h
}

// sample filters the texture at texel (x, y), for a sample that is the given
// number of texels wide.
func (t *texture) sample(x, y, footprint float32) (c vec, wet float32) {
	for ; footprint >= 4 && t.half != nil; t = t.half {
		x, y, footprint = x/2, y/2, footprint/2
	}
	c, wet = t.bilinear(x, y)
	if footprint > 2 && t.half != nil {
		coarse, coarseWet := t.half.bilinear(x/2, y/2)
		k := footprint/2 - 1
		return c.mix(coarse, k), wet + k*(coarseWet-wet)
	}
	return c, wet
}

// cellAt returns the north-west texel of the four that are filtered at a place.
func (t *texture) cellAt(x, y float32) (column, row int) {
	return min(max(int(x), 0), t.width-2), min(max(int(y), 0), t.height-2)
}

func (t *texture) bilinear(x, y float32) (c vec, wet float32) {
	column, row := t.cellAt(x, y)
	u, v := saturate(x-float32(column)), saturate(y-float32(row))
	top, bottom := t.texels[row*t.width+column:][:2], t.texels[(row+1)*t.width+column:][:2]
	const k = 1.0 / texelOne
	w00, w10, w01, w11 := (1-u)*(1-v)*k, u*(1-v)*k, (1-u)*v*k, u*v*k
	blend := func(a, b, c, d uint16) float32 {
		return w00*float32(a) + w10*float32(b) + w01*float32(c) + w11*float32(d)
	}
	return vec{
		blend(top[0].r, top[1].r, bottom[0].r, bottom[1].r),
		blend(top[0].g, top[1].g, bottom[0].g, bottom[1].g),
		blend(top[0].b, top[1].b, bottom[0].b, bottom[1].b),
	}, blend(top[0].wet, top[1].wet, bottom[0].wet, bottom[1].wet)
}
