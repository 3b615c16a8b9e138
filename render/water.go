package render

import (
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
)

// shadeSea colours a ray that drops to sea level, at depth surface, before it
// meets the mesh at depth solid. It reports false if the ray passes the sea by.
func (s *shader) shadeSea(r ray, surface, solid float32, h hit) (vec, bool) {
	p := r.at(surface)
	inset := s.inset(p)
	if inset < 0 && !s.camera.openSea {
		if h == 0 || s.isSide(h) || s.sky != nil {
			return vec{}, false
		}
		// The ray enters by the block's side, and sees the bed through the water.
		bed := s.deep
		if s.ground != nil {
			bed, _ = s.groundAt(r.at(solid), solid)
		}
		return bed.mix(s.deep, 0.6).scale(0.75), true
	}
	// Refraction bends rays steeply down, so the bed seen is the one right below.
	c, wet := s.deep, float32(1)
	if s.ground != nil && inset >= 0 {
		c, wet = s.groundAt(p, surface)
		if s.camera.openSea {
			c = c.mix(s.deep, wet*smoothstep(0.05*s.span, 0, inset))
		}
	}
	c = s.throughAir(c.mix(s.reflect(c, r, surface), wet), r, surface)
	if !s.camera.openSea || s.camera.orthographic || s.view == Ground {
		return c, true
	}
	toward := r.along.unit()
	if rise := s.camera.rise(toward); rise > -0.06 {
		c = c.mix(s.skyToward(toward), max(0.55*smoothstep(-0.06, 0, rise), smoothstep(-0.004, 0, rise)))
	}
	return c, true
}

// reflect adds the sky, the land and the sun, mirrored in the water at a depth along a ray, to the water's own colour.
func (s *shader) reflect(body vec, r ray, depth float32) vec {
	p, along := r.at(depth), r.along.unit()
	if s.sky == nil {
		return body.mix(s.light.sky.scale(1.4), water.Reflectance(-along.z))
	}
	// Wind roughens the water in patches.
	k := 900 / s.span
	wind := s.sky.wisps.at(p.x*k, p.y*k) + 0.7*s.sky.wisps.at(p.x*k*9, p.y*k*9)
	normal, blur := s.ripples(p, s.camera.footprint(depth)/sqrt(exact.Abs(along.z)+1e-3), wind)
	facing := positive(-along.dot(normal))
	up := along.add(normal.scale(2 * facing))
	up.z = max(up.z, 0.3*exact.Abs(along.z))
	// Ripples too small to see turn their faces to the eye, and so mirror a higher part of the sky.
	tilt := blur * (0.09 + 0.07*wind) * saturate(0.4+4*up.z)
	mirrored := s.sky.clear(up.level(), up.z+tilt)
	var sure float32
	var seen vec
	if s.mirror != nil {
		seen, sure = s.mirror().seen(p, vec{up.x, up.y, up.z + 0.12*tilt}, 0.004+0.3*tilt)
		if s.isSea(p) { // it is too rough to mirror anything from afar
			sure *= 1 - 0.85*blur
		}
	}
	if sure < 1 {
		land, cover := s.trace(p, vec{up.x, up.y, up.z * (1 + 0.25*wind)})
		mirrored = mirrored.mix(land, cover)
	}
	return body.mix(mirrored.mix(seen, sure), water.Reflectance(facing+tilt)).add(s.glint(p, up, blur))
}

// trace follows a rising ray in ever longer steps, and returns the land that it
// meets and how surely it does.
func (s *shader) trace(from, along vec) (land vec, cover float32) {
	if s.ground == nil {
		return land, 0
	}
	for t := s.span / 300; t < s.span && cover < 1; t *= 1.2 {
		p := from.add(along.scale(t))
		if p.z > s.hi.z {
			break
		}
		if p.x < s.lo.x || p.x > s.hi.x || p.y < s.lo.y || p.y > s.hi.y {
			continue
		}
		// The ray is a cone, as ripples make it. Each step that blocks more of
		// it adds its colour, which hides the steps.
		if c := saturate(0.5 + 6*(s.heightAt(p.x, p.y)-p.z)/t); c > cover {
			under, x, y := s.ground.under(p)
			seen, _ := under.texture.sample(x, y, under.perMetre.x*t/6)
			land, cover = land.mix(seen, (c-cover)/c), c
		}
	}
	return land, cover
}
