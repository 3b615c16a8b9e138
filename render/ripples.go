package render

import "github.com/terrain/terrain/internal/asset/water"

// ripples returns the water's normal at p, and the share of its roughness that is finer than the footprint.
func (s *shader) ripples(p vec, footprint, wind float32) (normal vec, blur float32) {
	strength := 0.25 + smoothstep(-0.1, 0.5, wind)
	if s.isSea(p) {
		strength += 2
	}
	normal = zenith
	if s.view == Ground && s.ground != nil { // a river is rougher the faster it falls
		under, x, y := s.ground.under(p)
		strength += 2 * smoothstep(0.0005, 0.03, under.fallAt(int(x+0.5), int(y+0.5)))
	}
	for _, wave := range [...]struct{ length, slope float32 }{{0.1, 0.03}, {0.33, 0.03}, {1.2, 0.014}, {5, 0.005}} {
		shown := smoothstep(wave.length, wave.length/4, footprint)
		blur += (1 - shown) / 4
		if shown > 0 {
			// Crests lie across the wind.
			u, v := p.dot(s.sky.wind)/wave.length, (p.x*s.sky.wind.y-p.y*s.sky.wind.x)/wave.length/2.5
			slope := vec{lumps(vec{u, v, wave.length}), lumps(vec{u + 0.5, v + 0.5, 20 + wave.length}), 0}
			normal = normal.add(slope.scale(shown * strength * wave.slope))
		}
	}
	return normal.unit(), blur * blur
}

func (w *world) isSea(p vec) bool { return w.hasSea && p.z < w.sea+0.05 }

// glint returns the sun's light that water at p sends back along a mirrored ray.
func (s *shader) glint(p, up vec, blur float32) vec {
	width := lerp(0.0006, 0.02, blur)
	off := (1 - up.unit().dot(s.light.toSun)) / width
	if off > 12 {
		return vec{}
	}
	strength := decay(off) * smoothstep(12, 4, off) * min(0.008/width, 4) * water.Reflectance(up.z) * 2
	if s.ground != nil {
		strength *= s.ground.sunlightOnProp(p, zenith)
	}
	return s.light.sun.scale(strength)
}

// murk returns how much darker water is than its colour on the map, which stands for the sky
// that it mirrors too. From the ground that is added for real, and a wet bed is darker than a dry one.
func (w *world) murk(depth, surface float32) float32 {
	switch {
	case w.view != Ground:
		return 0
	case w.hasSea && surface <= w.sea: // clear, over a bright bed
		return 0.3
	}
	return 0.74 - 0.3*decay(3*depth)
}

// foamAt returns how white the water is at a sample: in rapids, and where the sea laps its shore.
func (w *world) foamAt(s *sheet, x, y int, depth float32) float32 {
	p := s.point(x, y)
	churn := 0.75 * smoothstep(0.04, 0.22, s.fallAt(x, y))
	if w.isSea(p) {
		churn = 0.7 * smoothstep(0.12, 0.02, depth)
	}
	if churn == 0 {
		return 0
	}
	flecks := 0.5 + 0.6*lumps(p.scale(1.7)) + 0.5*lumps(p.scale(6))
	return lerp(smoothstep(0.25, -0.1, flecks-churn), 0.5*churn, smoothstep(0.15, 0.6, s.cell.x)) * min(4*churn, 1)
}
