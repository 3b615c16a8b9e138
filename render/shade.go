package render

import "math"

// A shader gives the colour of each sample of one picture.
type shader struct {
	*world
	camera camera
	film   *film
	// texelsPerMetre converts positions on the ground to places in its texture.
	texelsPerMetre vec
	density        float32 // the haze in a metre of air at the lowest ground
	rows           float32 // the picture's height in samples
}

func newShader(w *world, c camera, o Options) *shader {
	s := &shader{world: w, camera: c, film: newFilm(o.Exposure), rows: float32(o.Size.Y * o.Antialias)}
	if t := w.ground; t != nil {
		s.texelsPerMetre = vec{float32(t.width-1) / (w.hi.x - w.lo.x), float32(t.height-1) / (w.hi.y - w.lo.y), 0}
	}
	s.density = float32(o.Haze) * 1.1 / w.span
	return s
}

const nowhere = math.MaxFloat32

// shade returns the light that reaches the sample at (x, y).
func (s *shader) shade(x, y float32, h hit) vec {
	r, depth := s.camera.ray(x, y), float32(nowhere)
	if h.triangle >= 0 {
		depth = s.camera.depth(h.nearness)
	}
	if s.hasSea && r.along.z < 0 {
		if surface := (s.sea - r.from.z) / r.along.z; surface < depth {
			if c, ok := s.shadeSea(r, surface, depth, h); ok {
				return c
			}
		}
	}
	var c vec
	switch p := r.at(depth); {
	case h.triangle < 0 || s.sky != nil && s.isSide(h):
		return s.backdrop(r, y)
	case s.isSide(h):
		c = s.shadeSide(p, h)
	case s.ground == nil:
		c = s.shadeVertices(p, h)
	default:
		var wet float32
		if c, wet = s.groundAt(p, depth); wet > 0 {
			c = c.mix(s.reflect(c, p, r.along.unit()), wet)
		}
	}
	return s.throughAir(c, r, depth)
}

func (s *shader) isSide(h hit) bool { return int(h.triangle) >= len(s.surface.Triangles) }

// groundAt looks up the lit ground under p, seen from the given depth. Reading
// the texture by true position makes it perspective-correct.
func (s *shader) groundAt(p vec, depth float32) (c vec, wet float32) {
	footprint := s.texelsPerMetre.x / s.camera.zoom
	if !s.camera.orthographic {
		footprint *= depth
	}
	return s.ground.sample((p.x-s.lo.x)*s.texelsPerMetre.x, (s.hi.y-p.y)*s.texelsPerMetre.y, 1.5*footprint)
}

// shadeVertices lights a point by its triangle's own normals and colours.
func (s *shader) shadeVertices(p vec, h hit) vec {
	m, t := s.surface, &s.surface.Triangles[h.triangle]
	a, b, c := &m.Positions[t[0]], &m.Positions[t[1]], &m.Positions[t[2]]
	// A terrain has no overhangs, so its plan gives the weights.
	bx, by, cx, cy, px, py := b[0]-a[0], b[1]-a[1], c[0]-a[0], c[1]-a[1], p.x-a[0], p.y-a[1]
	k := 1 / (bx*cy - by*cx)
	v, w := saturate((px*cy-py*cx)*k), saturate((bx*py-by*px)*k)
	blend := func(a, b, c vec) vec { return a.scale(1 - v - w).add(b.scale(v)).add(c.scale(w)) }

	var normal vec
	if m.Normals != nil {
		normal = blend(vecOf(m.Normals[t[0]]), vecOf(m.Normals[t[1]]), vecOf(m.Normals[t[2]]))
	} else {
		normal = s.faceNormal(h)
	}
	albedo := vec{0.3, 0.29, 0.27}
	if m.Colors != nil {
		table := linear()
		at := func(i uint32) vec { return vec{table[m.Colors[i].R], table[m.Colors[i].G], table[m.Colors[i].B]} }
		albedo = blend(at(t[0]), at(t[1]), at(t[2]))
	}
	return albedo.mul(s.light.on(normal.unit(), 1, 1))
}

func (s *shader) faceNormal(h hit) vec {
	t := s.triangles[h.triangle]
	a := vecOf(s.positions[t[0]])
	return vecOf(s.positions[t[1]]).sub(a).cross(vecOf(s.positions[t[2]]).sub(a))
}

// shadeSide draws a block's side as a section through beds of rock.
func (s *shader) shadeSide(p vec, h hit) vec {
	buried := (s.heightAt(p.x, p.y) - p.z) / s.span
	bed := float64((p.z - s.floor) / s.span)
	tone := float32(1 + 0.1*math.Sin(bed*310) + 0.07*math.Sin(bed*830+1) + 0.05*math.Sin(bed*1970))
	albedo := vec{0.17, 0.125, 0.09}.scale(tone).mix(vec{0.05, 0.038, 0.028}, decay(abs(buried)*500))
	return albedo.mul(s.light.on(s.faceNormal(h).unit(), 0.8, 1).add(vec{0.16, 0.15, 0.14}))
}

// throughAir veils a colour seen at the given depth along a ray.
func (s *shader) throughAir(c vec, r ray, depth float32) vec {
	if s.sky == nil || s.density == 0 {
		return c
	}
	length := r.along.length()
	distance := max(depth*length-s.camera.clearAir, 0)
	if s.camera.orthographic {
		distance = s.span / 2
	}
	// Haze pools in the valleys, and scatters blue most.
	p, far := r.at(depth), saturate(distance/s.span)
	height := saturate((p.z - s.lo.z) / (s.hi.z - s.lo.z + 0.02*s.span))
	thickness := s.density * distance * (1 - 0.55*height) * (0.4 + 1.1*far)
	if !s.camera.openSea {
		thickness *= 1 + 1.5*far*smoothstep(0.1*s.span, 0, s.inset(p)) // veils the cut edge
	}
	air := s.sky.air(r.along.scale(1 / length))
	through := vec{decay(0.5 * thickness), decay(0.68 * thickness), decay(thickness)}
	return air.add(c.sub(air).mul(through))
}

// distantRanges paints hazy skylines over the sky's colour c, so that the terrain
// does not end in a void.
func (s *shader) distantRanges(c, toward vec) vec {
	const ranges, spacing = 6, 0.016
	rise, tallest := s.camera.rise(toward), min(0.012+0.3*(s.hi.z-s.lo.z)/s.span, 0.05)
	if rise > tallest {
		return c
	}
	air := s.sky.air(toward)
	for i := range ranges {
		nearness := float32(i+1) / ranges
		k := 700 - 400*nearness
		below := tallest*s.sky.wisp(toward.x*k+float32(97*i), toward.y*k) - spacing*float32(i)*(0.5+nearness) - rise
		// Each stands in mist, and is darkest along its crest.
		shown := (0.25 + 0.55*nearness) * (0.75 + 0.25*decay(abs(below)*60))
		land := air.add(s.meanGround.sub(air).mul(vec{shown * 1.15, shown, shown * 0.8}))
		c = c.mix(land, saturate(below*s.camera.zoom))
	}
	return c
}

// backdrop returns what lies behind the terrain, at row y of the picture.
func (s *shader) backdrop(r ray, y float32) vec {
	if s.sky != nil {
		toward := r.along.unit()
		c := s.sky.cloudy(toward, s.camera.rise(toward))
		if s.camera.openSea || s.light.airless {
			return c
		}
		return s.distantRanges(c, toward)
	}
	c := vec{0.028, 0.033, 0.043}.mix(vec{0.075, 0.082, 0.095}, y/s.rows)
	if s.view == Block && r.along.z < 0 {
		// The block darkens the table that it stands on.
		p := r.at((s.floor - r.from.z) / r.along.z)
		middle := s.lo.mix(s.hi, 0.5)
		dx, dy := abs(p.x-middle.x)-(s.hi.x-middle.x), abs(p.y-middle.y)-(s.hi.y-middle.y)
		dx, dy = dx+abs(dx), dy+abs(dy) // twice the distance outside, or 0
		c = c.scale(1 - 0.75*decay(sqrt(dx*dx+dy*dy)*9/s.span))
	}
	return c
}
