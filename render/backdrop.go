package render

// scenery returns what lies behind a landscape.
func (s *shader) scenery(toward vec) vec {
	c := s.sky.cloudy(toward, s.camera.rise(toward))
	if s.camera.openSea || s.light.airless {
		return c
	}
	return s.distantRanges(c, toward)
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
		below := tallest*s.sky.wisps.at(toward.x*k+float32(97*i), toward.y*k) - spacing*float32(i)*(0.5+nearness) - rise
		// Each stands in mist, and is darkest along its crest.
		shown := (0.25 + 0.55*nearness) * (0.75 + 0.25*decay(abs(below)*60))
		land := air.add(s.meanGround.sub(air).mul(vec{shown * 1.15, shown, shown * 0.8}))
		c = c.mix(land, saturate(below*s.camera.zoom))
	}
	return c
}

// studio returns what lies behind a block or a map, at row y of the picture.
func (s *shader) studio(r ray, y float32) vec {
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
