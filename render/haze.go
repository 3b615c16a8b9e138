package render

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
	p, far := r.at(depth), saturate(distance/s.hazeSpan)
	height := saturate((p.z - s.lo.z) / (s.hi.z - s.lo.z + 0.02*s.span))
	thickness := s.density * distance * (1 - 0.55*height) * (0.4 + 1.1*far)
	switch inset := s.inset(p); {
	case s.hasLand && inset < 0:
		veil := s.veil(p)
		thickness += 4 * veil * veil
	case !s.hasLand && !s.camera.openSea:
		thickness *= 1 + 1.5*far*smoothstep(0.1*s.span, 0, inset) // veils the cut edge
	}
	air := s.sky.air(r.along.scale(1 / length))
	through := vec{decay(0.5 * thickness), decay(0.68 * thickness), decay(thickness)}
	return air.add(c.sub(air).mul(through))
}
