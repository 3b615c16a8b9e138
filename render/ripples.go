package render

import "github.com/terrain/terrain/internal/asset/water"

const (
	// Ripples are calmest times their usual slope in a lull, and gustiest times it in a gust.
	calmest, gustiest = 0.4, 2
	// Gusts begin and are at their height between these values of the wind's noise.
	lull, gust = -0.1, 0.5
	// A river's ripples grow by riverChop as its gradient grows between these.
	riverChop, stillRiver, swiftRiver = 2, 0.0005, 0.03
)

// ripples returns the water's normal at p, and the share of its roughness that is finer than the footprint.
func (s *shader) ripples(p vec, footprint, wind float32) (normal vec, blur float32) {
	strength := water.Fresh.Choppiness*(lerp(calmest, gustiest, smoothstep(lull, gust, wind))-1) + s.bodyAt(p).Choppiness
	if s.view == Ground && s.ground != nil {
		under, x, y := s.ground.under(p)
		strength += riverChop * smoothstep(stillRiver, swiftRiver, under.fallAt(int(x+0.5), int(y+0.5)))
	}
	normal = zenith
	along, across := s.sky.downwind(p)
	for _, wave := range water.Ripples {
		shown := smoothstep(wave.Length, wave.Length/4, footprint)
		blur += (1 - shown) / float32(len(water.Ripples))
		if shown > 0 {
			u, v := along/wave.Length, across/wave.Length/water.CrestLength
			slope := vec{flatLumps(u, v), flatLumps(0.5-u, 0.5-v), 0}
			normal = normal.add(slope.scale(shown * strength * wave.Slope))
		}
	}
	return normal.unit(), blur * blur
}

// The sun's glint. Its angles are measured as 1 - cos.
const (
	// It is narrow on ripples that show, and wide on those that are blurred.
	narrowGlint, wideGlint = 0.0006, 0.02
	// It fades out between these multiples of its width.
	glintFades, glintGone = 4, 12
	// It has the same energy at any width, up to brightestGlint times the sun.
	glintEnergy, brightestGlint = 0.016, 8
)

// glint returns the sun's light that water at p sends back along a mirrored ray.
func (s *shader) glint(p, up vec, blur float32) vec {
	width := lerp(narrowGlint, wideGlint, blur)
	off := (1 - up.unit().dot(s.light.toSun)) / width
	if off > glintGone {
		return vec{}
	}
	strength := decay(off) * smoothstep(glintGone, glintFades, off) * min(glintEnergy/width, brightestGlint)
	if s.ground != nil {
		strength *= s.ground.sunlightOnProp(p, zenith, 0)
	}
	return s.light.sun.scale(strength * water.Reflectance(up.z))
}
