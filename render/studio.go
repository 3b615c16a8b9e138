package render

// studio returns what lies behind a block or a map, at row y of the picture.
func (s *shader) studio(r ray, y float32) vec {
	c := vec{0.028, 0.033, 0.043}.mix(vec{0.075, 0.082, 0.095}, y/s.camera.size.y)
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
