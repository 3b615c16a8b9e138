package render

import (
	"context"
	"math"
	"sync"

	"github.com/terrain/terrain/internal/exact"
)

// A shader gives the colour of each sample of one picture.
type shader struct {
	*world
	camera camera
	film   *film
	// hazeSpan is the distance that the haze is suited to, and density what a metre holds at the lowest ground.
	hazeSpan, density float32
	clouds            *clouds // nil if there are none
	// mirror draws one when water is first seen. It is nil if that reflects only the sky and the shape of the land.
	mirror func() *mirror
}

const (
	// leastHazeSpan, in metres, keeps the air of a small level from being fog.
	leastHazeSpan = 2200
	// softShare is the resolution that clouds and reflections need, as a share of the picture's.
	softShare = 0.65
)

func newShader(ctx context.Context, w *world, c camera, o Options) *shader {
	s := &shader{world: w, camera: c, film: newFilm(o.Exposure + w.adaptation()), hazeSpan: w.span}
	if w.view == Ground || w.hasLand {
		s.hazeSpan = max(w.span, leastHazeSpan)
	}
	s.density = float32(o.Haze) * 1.1 / s.hazeSpan
	if w.sky == nil || c.orthographic {
		return s
	}
	side := softShare * float32(max(o.Size.X, o.Size.Y))
	if !w.needsMirror() {
		s.clouds = w.sky.cloudsFor(c.resized(min(side, cloudWidth), 0))
		return s
	}
	s.clouds = w.sky.cloudsFor(c.resized(min(side, cloudWidth), mirrorHeadroom))
	first := *s
	first.camera = c.resized(min(side, mirrorWidth), mirrorHeadroom)
	s.mirror = sync.OnceValue(func() *mirror { return newMirror(ctx, &first) })
	return s
}

// adaptation returns by how many stops a player's eye opens up in a wood.
func (w *world) adaptation() float64 {
	const mostStops, nearby = 1.3, 40 // metres
	if !w.onlyLand {
		return 0
	}
	s := w.ground
	for s.coarser != nil && s.last.x*s.cell.x < nearby {
		s = s.coarser
	}
	return float64(mostStops * smoothstep(0.15, 0.6, s.gloom))
}

const nowhere = math.MaxFloat32

// shadeRow sets out to the developed colours of the tile's samples in the screen's row y.
func (s *shader) shadeRow(out []vec, t *tile, y int) {
	x, row := float32(t.rect.Min.X)+0.5, float32(y)+0.5
	first := s.camera.ray(x, row)
	step := ray{along: s.camera.right.scale(1 / s.camera.zoom)}
	if s.camera.orthographic {
		step = ray{from: step.along}
	}
	rayAt := func(i int) ray {
		return ray{first.from.add(step.from.scale(float32(i))), first.along.add(step.along.scale(float32(i)))}
	}
	// A studio's backdrop is so smooth that a few samples of it will do.
	const run = 16
	var back, change vec
	backed := -1
	for i, h := range t.row(y) {
		if h != 0 || s.hasSea || s.sky != nil {
			if c, ok := s.shade(rayAt(i), h, t); ok {
				out[i] = s.film.develop(c)
				continue
			}
		}
		if start := i &^ (run - 1); start != backed {
			back, backed = s.film.develop(s.studio(rayAt(start), row)), start
			change = s.film.develop(s.studio(rayAt(start+run), row)).sub(back).scale(1.0 / run)
		}
		out[i] = back.add(change.scale(float32(i - backed)))
	}
}

// shade returns the light that comes along a ray, or false if that is the studio's.
func (s *shader) shade(r ray, h hit, t *tile) (c vec, ok bool) {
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
		return s.shadeProp(&t.facets[h.facet()], r, depth), true
	case isSide:
		c = s.shadeSide(p, h.triangle())
	case s.ground == nil:
		c = s.shadeVertices(p, h.triangle())
	default:
		var wet float32
		c, wet = s.groundAt(p, depth)
		if wet > 0 {
			c = c.mix(s.reflect(c, r, depth), wet)
		}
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

// groundAt looks up the lit ground under p, seen from the given depth. Reading
// the texture by true position makes it perspective-correct.
func (s *shader) groundAt(p vec, depth float32) (c vec, wet float32) {
	under, x, y := s.ground.under(p)
	return under.texture.sample(x, y, 1.5*under.perMetre.x*s.camera.footprint(depth))
}

// shadeVertices lights a point by its triangle's own normals and colours.
func (s *shader) shadeVertices(p vec, triangle int32) vec {
	m, t := s.surface, &s.surface.Triangles[triangle]
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	// A terrain has no overhangs, so its plan gives the weights: twice these areas.
	ax, ay, bx, by, cx, cy := a[0]-p.x, a[1]-p.y, b[0]-p.x, b[1]-p.y, c[0]-p.x, c[1]-p.y
	u, v, w := abs(bx*cy-by*cx), abs(cx*ay-cy*ax), abs(ax*by-ay*bx)

	var normal vec
	if m.Normals != nil {
		a, b, c := &m.Normals[t[0]], &m.Normals[t[1]], &m.Normals[t[2]]
		normal = vec{u*a[0] + v*b[0] + w*c[0], u*a[1] + v*b[1] + w*c[1], u*a[2] + v*b[2] + w*c[2]}
	} else {
		normal = s.faceNormal(triangle)
	}
	albedo := plainGround
	if m.Colors != nil {
		table := linear()
		at := func(i uint32) vec { return vec{table[m.Colors[i].R], table[m.Colors[i].G], table[m.Colors[i].B]} }
		albedo = at(t[0]).scale(u).add(at(t[1]).scale(v)).add(at(t[2]).scale(w)).scale(1 / (u + v + w))
	}
	return albedo.mul(s.light.on(normal.unit(), 1, 1))
}

// plainGround is the colour of a scene that has none.
var plainGround = vec{0.3, 0.29, 0.27}

// shadeSide draws a block's side as a section through beds of rock.
func (s *shader) shadeSide(p vec, triangle int32) vec {
	bed := (p.z - s.floor) / s.span
	albedo := vec{0.17, 0.125, 0.09}.scale(1 + 0.3*exact.Beds(0, bed*150) + 0.2*exact.Beds(1<<32, bed*600))
	if s.heights != nil { // topsoil
		albedo = albedo.mix(vec{0.05, 0.038, 0.028}, decay(abs(s.heightAt(p.x, p.y)-p.z)/s.span*500))
	}
	return albedo.mul(s.light.on(s.faceNormal(triangle).unit(), 0.8, 1).add(vec{0.16, 0.15, 0.14}))
}
