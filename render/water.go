package render

// shadeSea colours a ray that drops to sea level, at depth surface, before it
// meets the mesh at depth solid. It reports false if the ray passes the sea by.
func (s *shader) shadeSea(r ray, surface, solid float32, h hit) (vec, bool) {
	p := r.at(surface)
	inset := s.inset(p)
	if inset < 0 && !s.camera.openSea {
		if h == 0 || s.isSide(h.triangle()) || s.sky != nil {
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
	toward := r.along.unit()
	c = s.throughAir(c.mix(s.reflect(c, p, toward), wet), r, surface)
	if rise := s.camera.rise(toward); s.camera.openSea && !s.camera.orthographic && rise > -0.06 {
		c = c.mix(s.sky.cloudy(toward, rise), max(0.55*smoothstep(-0.06, 0, rise), smoothstep(-0.004, 0, rise)))
	}
	return c, true
}

// reflect adds the sky and the land, mirrored in the water at p, to the water's
// own colour.
func (s *shader) reflect(body, p, along vec) vec {
	up := vec{along.x, along.y, -along.z}
	if s.sky == nil {
		return body.mix(s.light.sky.scale(1.4), fresnel(up.z))
	}
	// Wind roughens the water in patches, which then mirror a higher part of the sky.
	k := 900 / s.span
	wind := s.sky.wisps.at(p.x*k, p.y*k) + 0.7*s.sky.wisps.at(p.x*k*9, p.y*k*9)
	tilt := (0.09 + 0.07*wind) * saturate(0.4+4*up.z)
	mirrored := s.sky.clear(up, up.z+tilt)
	if land, cover := s.trace(p, vec{up.x, up.y, up.z * (1 + 0.25*wind)}); cover > 0 {
		mirrored = mirrored.mix(land, cover)
	}
	return body.mix(mirrored, fresnel(up.z+tilt))
}

// fresnel is the share of light that water reflects: Schlick's approximation,
// raised a little for the facets of ripples.
func fresnel(cosine float32) float32 {
	g := saturate(1 - cosine)
	return 0.04 + 0.96*g*g*g*g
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
			x, y := (p.x-s.lo.x)*s.texelsPerMetre.x, (s.hi.y-p.y)*s.texelsPerMetre.y
			seen, _ := s.ground.sample(x, y, s.texelsPerMetre.x*t/6)
			land, cover = land.mix(seen, (c-cover)/c), c
		}
	}
	return land, cover
}
