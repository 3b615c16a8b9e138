package render

import (
	"github.com/terrain/terrain/internal/asset/water"
	"github.com/terrain/terrain/internal/base/exact"
)

const (
	// studioSky is the light that water mirrors in a studio, as a multiple of the sky's light on the ground.
	studioSky = 1.4
	// Gusts are two octaves of the sky's noise, with this many of its texels across the terrain.
	broadGusts, fineGusts, fineGustShare = 900, 8100, 0.7
	// A mirrored ray rises by at least this share of the eye's ray's fall. A lower one would hit the next ripple.
	leastBounce = 0.3
	// Ripples too small to see turn their faces to the eye, and so mirror a higher part of the sky: by this gradient,
	// more in a gust, and only grazingTilt of it at the horizon.
	hiddenTilt, gustTilt, grazingTilt, tiltGrowth = 0.09, 0.07, 0.4, 4
	// In the mirror, that tilt lifts the reflection by one share, and smears it by another.
	mirrorLift, mirrorSmear, leastSmear = 0.12, 0.3, 0.004
	// The sea is too rough to mirror more than this share of anything from afar.
	farSeaMirror = 0.15
	// gustLift is how much a gust raises the ray that is traced to the land.
	gustLift = 0.25
)

// reflect adds the mirrored sky, land and sun to the water's own colour, at a depth along a ray.
func (s *shader) reflect(body vec, r ray, depth float32) vec {
	p, along := r.at(depth), r.along.unit()
	if s.sky == nil {
		return body.mix(s.light.sky.scale(studioSky), water.Reflectance(-along.z))
	}
	x, y := p.x/s.span, p.y/s.span
	wind := s.sky.wisps.at(x*broadGusts, y*broadGusts) + fineGustShare*s.sky.wisps.at(x*fineGusts, y*fineGusts)
	normal, blur := s.ripples(p, s.camera.footprint(depth)/sqrt(exact.Abs(along.z)+tiny), wind)
	facing := positive(-along.dot(normal))
	up := along.add(normal.scale(2 * facing))
	up.z = max(up.z, leastBounce*exact.Abs(along.z))
	tilt := blur * (hiddenTilt + gustTilt*wind) * saturate(grazingTilt+tiltGrowth*up.z)
	mirrored := s.sky.clear(up.level(), up.z+tilt)
	var confidence float32
	var seen vec
	if s.mirror != nil {
		seen, confidence = s.mirror().seen(p, up.add(vec{z: mirrorLift * tilt}), leastSmear+mirrorSmear*tilt)
		if s.isSea(p) {
			confidence *= lerp(1, farSeaMirror, blur)
		}
	}
	if confidence < 1 {
		land, cover := s.trace(p, vec{up.x, up.y, up.z * (1 + gustLift*wind)})
		mirrored = mirrored.mix(land, cover)
	}
	return body.mix(mirrored.mix(seen, confidence), water.Reflectance(facing+tilt)).add(s.glint(p, up, blur))
}

// A traced ray starts at a share of the span, and each step is traceGrowth times as far. Ripples widen it into a cone.
const traceStart, traceGrowth, traceCone = 1.0 / 300, 1.2, 1.0 / 6

// trace follows a rising ray, and returns the land that it meets and the share of its cone that land covers.
func (s *shader) trace(from, along vec) (land vec, cover float32) {
	if s.ground == nil {
		return land, 0
	}
	for t := traceStart * s.span; t < s.span && cover < 1; t *= traceGrowth {
		p := from.add(along.scale(t))
		if p.z > s.hi.z {
			break
		}
		if p.x < s.lo.x || p.x > s.hi.x || p.y < s.lo.y || p.y > s.hi.y {
			continue
		}
		// Each step that blocks more of the cone adds its colour, which hides the steps.
		if c := saturate(0.5 + (s.heightAt(p.x, p.y)-p.z)/(traceCone*t)); c > cover {
			under, x, y := s.ground.under(p)
			seen, _ := under.texture.sample(x, y, under.perMetre.x*traceCone*t)
			land, cover = land.mix(seen, (c-cover)/c), c
		}
	}
	return land, cover
}
