package render

import (
	"image"

	"github.com/terrain/terrain/internal/base/exact"
)

// mostAntialias is the most samples along a side of a pixel.
const mostAntialias = 4

// resolve shades the tile's samples, n by n to a pixel, into the picture.
func (t *tile) resolve(picture *image.NRGBA, s *shader, n int) {
	pixels := t.tones[:t.rect.Dx()]
	if n > 1 {
		pixels = t.pixels[:t.rect.Dx()/n]
	}
	for y := t.rect.Min.Y; y < t.rect.Max.Y; y += n {
		switch {
		case n == 1:
			s.shadeRow(pixels, t, y)
		case s.sky != nil:
			s.shadePixels(pixels, t, y, n)
		default:
			s.sumSamples(pixels, t, y, n)
		}
		expose(picture, t.rect.Min.X/n, y/n, pixels)
	}
}

// sumSamples shades every sample of the row of pixels whose first row of samples is y.
func (s *shader) sumSamples(pixels []tone, t *tile, y, n int) {
	samples := t.tones[:t.rect.Dx()]
	clear(pixels)
	for j := range n {
		s.shadeRow(samples, t, y+j)
		for x := range pixels {
			for _, c := range samples[x*n:][:n] {
				pixels[x] += c
			}
		}
	}
}

// A fragment is the samples of one pixel that see the same surface. It is shaded once, at
// its centroid, as a GPU's multisampling does. Edges stay smooth, at a fraction of the cost.
type fragment struct {
	first   hit
	sum     vec // of the samples' x, y and nearness
	samples int
}

// shadePixels is like sumSamples, but shades fragments.
func (s *shader) shadePixels(pixels []tone, t *tile, y, n int) {
	var fragments [mostAntialias * mostAntialias]fragment
	stride := t.rect.Dx()
	hits := t.hits[(y-t.rect.Min.Y)*stride:]
	for x := range pixels {
		count := 0
		for j := range n {
			for i, h := range hits[j*stride+x*n:][:n] {
				k := 0
				for k < count && !s.isSameSurface(fragments[k].first, h) {
					k++
				}
				if k == count {
					fragments[k], count = fragment{first: h}, count+1
				}
				f := &fragments[k]
				f.sum, f.samples = f.sum.add(vec{float32(i), float32(j), h.nearness()}), f.samples+1
			}
		}
		pixels[x] = 0
		for _, f := range fragments[:count] {
			at := f.sum.scale(1 / float32(f.samples))
			at.x, at.y = at.x+float32(t.rect.Min.X+x*n)+0.5, at.y+float32(y)+0.5
			c, _ := s.shade(at.x, at.y, s.camera.ray(at.x, at.y), newHit(float64(at.z), f.first.triangle()), t)
			pixels[x] += s.film.develop(c) * tone(f.samples)
		}
	}
}

// sameGround is the most by which the nearness of one fragment's ground varies, as a share.
const sameGround = 0.02

// isSameSurface reports whether two hits of one pixel can be shaded as one. Ground that is seen
// from the air cannot, since its colours are finer than a pixel.
func (s *shader) isSameSurface(a, b hit) bool {
	if a == 0 || b == 0 || a.isProp() || b.isProp() {
		return a.triangle() == b.triangle() && (a == 0) == (b == 0)
	}
	return s.ground != nil && s.ground.isClose && !s.isSide(a) && !s.isSide(b) &&
		exact.Abs(a.nearness()-b.nearness()) < sameGround*a.nearness()
}
