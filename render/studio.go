package render

import "slices"

// backdrop sets a row to the studio, wherever that may show. It is so smooth that a few samples of it will do.
func (s *shader) backdrop(out []tone, hits []hit, rays *fan) {
	const run = 16
	// The bits that are dropped let one division serve all three lanes.
	at := func(i int) tone { return s.film.develop(s.studio(rays.at(i), rays.y)) &^ (white * (run - 1)) }
	var next tone
	known := -1
	for start := 0; start < len(out); start += run {
		end := min(start+run, len(out))
		if !slices.Contains(hits[start:end], 0) {
			continue
		}
		if known != start {
			next = at(start)
		}
		c := next
		next, known = at(start+run), start+run
		step := (next - c) / run
		for i := start; i < end; i++ {
			out[i], c = c, c+step
		}
	}
}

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
