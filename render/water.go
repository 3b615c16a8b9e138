package render

const (
	// Through a block's side, the bed is mixed with this share of the deep sea's colour, and dimmed.
	deepThroughSide, dimThroughSide = 0.6, 0.75
	// The terrain's own sea blends into the open sea within this share of the span from the edge.
	seaBlend = 0.05
	// The open sea takes on horizonSheen of the sky's colour below this gradient, and all of it within horizonEdge.
	horizonBand, horizonSheen, horizonEdge = 0.06, 0.55, 0.004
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
		return bed.mix(s.deep, deepThroughSide).scale(dimThroughSide), true
	}
	// Refraction bends rays steeply down, so the bed seen is the one right below.
	var c vec
	switch {
	case s.ground == nil || inset < 0:
		c = s.reflect(s.deep, r, surface)
	case s.camera.openSea && inset < seaBlend*s.span:
		own, wet := s.groundAt(p, surface)
		c = own.mix(s.deep, wet*smoothstep(seaBlend*s.span, 0, inset))
		c = c.mix(s.reflect(c, r, surface), wet)
	default:
		c = s.shadeGround(r, surface, vec{})
	}
	c = s.throughAir(c, r, surface)
	if !s.camera.openSea || s.camera.orthographic || s.view == Ground {
		return c, true
	}
	toward := r.along.unit()
	if rise := s.camera.rise(toward); rise > -horizonBand {
		c = c.mix(s.skyToward(toward), max(horizonSheen*smoothstep(-horizonBand, 0, rise), smoothstep(-horizonEdge, 0, rise)))
	}
	return c, true
}
