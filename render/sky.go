package render

import (
	"context"

	"github.com/terrain/terrain/internal/asset/sky"
	"github.com/terrain/terrain/noise"
)

// A dome draws a sky.
type dome struct {
	sky.Sky
	light light
	wind  vec      // the level unit vector that it blows along
	wisps *pattern // shapes the clouds, and the gusts on water
}

// wispNoise is billowy and warped, as clouds are.
var wispNoise = noise.Options{
	Scale: patternSide / 4, Octaves: 6, Persistence: 0.58, Warp: noise.Warp{Strength: 40, Scale: patternSide / 4},
}

func (s *dome) makeWisps(ctx context.Context, seed uint64) (err error) {
	o := wispNoise
	o.Seed = seed
	s.wisps, err = newPattern(ctx, o)
	return err
}

// air returns the colour of the haze in a direction.
func (s *dome) air(toward vec) vec {
	g := (1 + toward.dot(s.light.toSun)) / 2
	g *= g
	g *= g
	return vecOf(s.Horizon).add(vecOf(s.Glow).scale(g * g))
}

// Angles from the sun are measured as 1 - cos.
const (
	// The sun's disc is half a degree wide, with a soft edge, and far brighter than sunlit ground.
	discCore, discEdge, discBrightness = 1e-5, 2e-5, 20
	// The aureole is the bright air around the sun: a wide, faint ring and a tight, strong one.
	aureoleReach               = 0.2
	wideAureole, wideFalloff   = 0.35, 25
	tightAureole, tightFalloff = 2, 700
)

// clear returns the cloudless sky in a direction whose gradient above the horizon is rise.
func (s *dome) clear(toward vec, rise float32) vec {
	c := vecOf(s.Zenith).mix(s.air(toward), decay(s.Falloff*saturate(rise)))
	if off := 1 - toward.dot(s.light.toSun); off < aureoleReach && rise > 0 {
		aureole := wideAureole*decay(wideFalloff*off) + tightAureole*decay(tightFalloff*off)
		c = c.add(vecOf(s.Glow).scale(aureole * smoothstep(aureoleReach, 0, off)))
		c = c.add(s.light.sun.scale(discBrightness * smoothstep(discEdge, discCore, off)))
	}
	return c
}

// skyToward returns the sky, with its clouds, in a direction that is in the picture.
func (s *shader) skyToward(toward vec) vec {
	c := s.sky.clear(toward, s.camera.rise(toward))
	if s.clouds == nil {
		return c
	}
	return s.clouds.over(c, toward)
}
