package render

import (
	"slices"

	"github.com/terrain/terrain/internal/base/exact"
)

// fillStudio draws the studio's background wherever it may show in a row. The background is smooth,
// so it is interpolated along runs of samples.
func (s *shader) fillStudio(out []tone, hits []hit, rays *fan) {
	const run = 16
	// Clearing each lane's low bits lets one division serve all three lanes.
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

var studioTop, studioBottom = vec{0.028, 0.033, 0.043}, vec{0.075, 0.082, 0.095}

// A block darkens the table by blockShadow at its foot. That falls off exponentially, by shadowFalloff in a span.
const blockShadow, shadowFalloff = 0.75, 18

// studio returns what lies behind a block or a map, at row y of the picture.
func (s *shader) studio(r ray, y float32) vec {
	c := studioTop.mix(studioBottom, y/s.camera.size.y)
	if s.view == Block && r.along.z < 0 {
		p := r.at((s.floor - r.from.z) / r.along.z)
		middle := s.lo.mix(s.hi, 0.5)
		dx, dy := exact.Abs(p.x-middle.x)-(s.hi.x-middle.x), exact.Abs(p.y-middle.y)-(s.hi.y-middle.y)
		dx, dy = positive(dx), positive(dy)
		c = c.scale(1 - blockShadow*decay(sqrt(dx*dx+dy*dy)*shadowFalloff/s.span))
	}
	return c
}
