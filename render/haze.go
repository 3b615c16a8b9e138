package render

import "github.com/terrain/terrain/internal/asset/sky"

const (
	// Haze pools in the valleys. At the summits it has this share of its density.
	hazeAtSummits = 0.45
	// leastRelief, as a share of the span, keeps flat land from having both valleys and summits.
	leastRelief = 0.02
	// Haze is thinned nearby and thickened far away, which keeps the foreground crisp.
	hazeNearby, hazeFarAway = 0.4, 1.5
	// veilDepth is the optical depth that hides the outer edge of the backdrop.
	veilDepth = 4
	// Without a backdrop, haze thickens by edgeHaze within edgeWidth of a span from the terrain's cut edge.
	edgeHaze, edgeWidth = 1.5, 0.1
)

// throughAir adds haze to a colour seen at the given depth along a ray.
func (s *shader) throughAir(c vec, r ray, depth float32) vec {
	if s.density == 0 {
		return c
	}
	length := r.along.length()
	distance := positive(depth*length - s.camera.clearAir)
	if s.camera.orthographic {
		distance = s.span / 2
	}
	p, far := r.at(depth), saturate(distance/s.hazeSpan)
	height := saturate((p.z - s.lo.z) / (s.hi.z - s.lo.z + leastRelief*s.span))
	thickness := s.density * distance * lerp(1, hazeAtSummits, height) * lerp(hazeNearby, hazeFarAway, far)
	switch inset := s.inset(p); {
	case s.hasLand && inset < 0:
		veil := s.veil(p)
		thickness += veilDepth * veil * veil
	case !s.hasLand && !s.camera.openSea:
		thickness *= 1 + edgeHaze*far*smoothstep(edgeWidth*s.span, 0, inset)
	}
	air := s.sky.air(r.along.scale(1 / length))
	return air.add(c.sub(air).mul(vecOf(sky.HazeExtinction).scale(thickness).decay()))
}
