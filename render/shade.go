package render

import (
	"context"
	"math"
	"sync"

	"github.com/terrain/terrain/internal/asset/sky"
)

// A shader gives the colour of each sample of one picture.
type shader struct {
	*world
	camera camera
	film   *film
	// pixel is the width, in samples, of what is shaded at once.
	pixel float32
	// anchor is a place near the ground in view, from which materials are laid out.
	anchor vec
	// farthest is the size of a pixel, in metres, from which the ground is only its lit colour map.
	farthest float32
	// blend is how softly materials meet.
	blend float32
	// hazeSpan is the distance that scales the haze. density is its optical depth per metre at the lowest ground.
	hazeSpan, density float32
	isMirror          bool    // it draws a mirror, in which water is only its own colour
	clouds            *clouds // nil if there are none
	// mirror makes the mirror when water is first seen. It is nil if water reflects only the sky and the bare land.
	mirror func() *mirror
}

const (
	// softShare is the resolution that clouds and reflections need, as a share of the picture's.
	softShare = 0.65
)

func newShader(ctx context.Context, w *world, c camera, o Options) *shader {
	s := &shader{world: w, camera: c, hazeSpan: w.span, pixel: float32(o.Antialias)}
	s.farthest, s.blend = farthestFromAir, blendFromAir
	if w.view == Ground {
		s.anchor, s.farthest, s.blend = c.eye.level(), farthestFromGround, blendFromGround
	}
	s.film = newFilm(o.Exposure+w.stops, w.contrast(), o.Antialias*o.Antialias)
	if w.view == Ground || w.hasLand {
		s.hazeSpan = max(w.span, sky.LeastHazeSpan)
	}
	if w.sky == nil {
		return s
	}
	s.density = w.sky.Haze / s.hazeSpan
	if c.orthographic {
		return s
	}
	side := softShare * float32(max(o.Size.X, o.Size.Y))
	s.clouds = w.sky.cloudsFor(c.resized(min(side, cloudWidth), 0))
	if w.needsMirror() {
		first := *s
		first.pixel, first.isMirror = 1, true
		first.camera = c.resized(min(side, mirrorWidth), mirrorHeadroom)
		first.clouds = w.sky.cloudsFor(c.resized(min(side, cloudWidth)*mirroredCloudShare, mirrorHeadroom))
		s.mirror = sync.OnceValue(func() *mirror { return newMirror(ctx, &first) })
	}
	return s
}

const nowhere = math.MaxFloat32

// shadeRow sets out to the tones of the tile's samples in the screen's row y.
func (s *shader) shadeRow(out []tone, t *tile, y int) {
	rays, hits := s.camera.fan(t.rect.Min.X, y), t.row(y)
	isOpen := s.hasSea || s.sky != nil // then a sample that hit nothing still shows sea or sky
	if s.sky == nil {
		s.fillStudio(out, hits, &rays)
	}
	if s.ground == nil && !isOpen {
		s.shadeBareMesh(out, hits, &rays, t)
		return
	}
	isPlain := !isOpen && !s.ground.isClose
	for i, h := range hits {
		if h == 0 && !isOpen {
			continue
		}
		if isPlain && !h.isProp() && !s.isSide(h) { // the usual case for a block or a map, kept short
			depth := s.camera.depth(h.nearness())
			if c, wet := s.groundAt(rays.at(i).at(depth), depth); wet == 0 {
				out[i] = s.film.develop(c)
				continue
			}
		}
		if c, ok := s.shade(float32(t.rect.Min.X+i)+0.5, rays.y, rays.at(i), h, t); ok {
			out[i] = s.film.develop(c)
		}
	}
}

// shade returns the light that comes along the ray through (x, y), or false if the ray sees the studio's background.
func (s *shader) shade(x, y float32, r ray, h hit, t *tile) (c vec, ok bool) {
	depth := float32(nowhere)
	if h != 0 {
		depth = s.camera.depth(h.nearness())
	}
	if s.hasSea && r.along.z < 0 && !s.onlyLand {
		if surface := (s.sea - r.from.z) / r.along.z; surface < depth {
			if c, ok := s.shadeSea(r, surface, depth, h); ok {
				return c, true
			}
		}
	}
	switch p, isSide := r.at(depth), s.isSide(h); {
	case s.sky != nil && (h == 0 || isSide && !s.camera.orthographic):
		return s.skyToward(r.along.unit()), true
	case h == 0:
		return c, false
	case h.isProp():
		return s.shadeProp(&t.facets[h.facet()], x, y, r, depth), true
	case isSide:
		c = s.shadeSide(p, h.triangle())
	case s.ground == nil:
		c = s.lit(s.spotAt(p, h.triangle()))
	default:
		c = s.shadeGround(r, depth, t.step)
	}
	return s.throughAir(c, r, depth), true
}

// footprint returns how many metres wide a sample is at the given depth.
func (c *camera) footprint(depth float32) float32 {
	if c.orthographic {
		return 1 / c.zoom
	}
	return depth / c.zoom
}

// textureBlur widens a sample on the ground, which is mostly seen at a slant.
const textureBlur = 1.5

// groundAt looks up the lit ground under p, seen from the given depth. Reading
// the texture by true position makes it perspective-correct.
func (s *shader) groundAt(p vec, depth float32) (c vec, wet float32) {
	under, x, y := s.ground.under(p)
	return under.texture.sample(x, y, textureBlur*under.perMetre.x*s.camera.footprint(depth))
}
