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
	first hit
	// last and sum are the last sample's x, y and nearness, and the sums of all.
	last, sum vec
	samples   int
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
				f.last = vec{float32(i), float32(j), h.nearness()}
				f.sum, f.samples = f.sum.add(f.last), f.samples+1
			}
		}
		pixels[x] = 0
		corner := vec{float32(t.rect.Min.X+x*n) + 0.5, float32(y) + 0.5, 0}
		for i := range count {
			pixels[x] += s.film.develop(s.shadeFragment(&fragments[i], corner, t)) * tone(fragments[i].samples)
		}
	}
}

// shadeFragment takes the place of the pixel's first sample.
func (s *shader) shadeFragment(f *fragment, corner vec, t *tile) vec {
	at := f.sum.scale(1 / float32(f.samples)).add(corner)
	r := s.camera.ray(at.x, at.y)
	t.step = vec{}
	if last := f.last.add(corner); f.samples > 1 && f.first != 0 && !f.first.isProp() {
		t.step = s.camera.ray(last.x, last.y).at(s.camera.depth(last.z)).sub(r.at(s.camera.depth(at.z)))
	}
	c, _ := s.shade(at.x, at.y, r, newHit(float64(at.z), f.first.triangle()), t)
	return c
}

// sameGround is the most by which the nearness of one fragment's ground varies, as a share.
const sameGround = 0.02

// isSameSurface reports whether two hits of one pixel can be shaded as one. Far ground is read only
// twice for a fragment, so with more than 2 by 2 samples, which ask for more, each is shaded alone.
func (s *shader) isSameSurface(a, b hit) bool {
	if a == 0 || b == 0 || a.isProp() || b.isProp() {
		return a.triangle() == b.triangle() && (a == 0) == (b == 0)
	}
	return s.ground != nil && (s.ground.isClose || s.pixel == 2) && !s.isSide(a) && !s.isSide(b) &&
		exact.Abs(a.nearness()-b.nearness()) < sameGround*a.nearness()
}
