package render

import (
	"context"

	"github.com/terrain/terrain/internal/base/exact"
	"github.com/terrain/terrain/noise"
)

// A sky is the air over the land, on a day that the seed picks.
type sky struct {
	light                   light
	overhead, horizon, glow vec
	// fade is how quickly the horizon's colour gives way to the one overhead.
	fade float32
	// cumulus and cirrus are how much there is of each, up to 1, and wind is where they drift.
	cumulus, cirrus float32
	wind            vec
	wisps           *pattern // clouds, and wind on water
}

func newSky(ctx context.Context, l light, o Options) (s *sky, err error) {
	s = &sky{light: l}
	day, haze := dice(exact.Seed(o.Seed, 0)), float32(o.Haze)
	if !l.airless {
		dusk := smoothstep(0.36, 0.04, l.toSun.z)
		blue := vec{0.045, 0.19, 0.6}.mix(vec{0.06, 0.27, 0.64}, day.between(0, 1))
		s.overhead = blue.mix(vec{0.3, 0.42, 0.66}, haze*haze).mix(vec{0.06, 0.15, 0.34}, 0.7*dusk)
		s.horizon = vec{0.5, 0.78, 1.1}.mix(l.sun.scale(0.4), day.between(0.1, 0.26))
		s.horizon = s.horizon.mix(vec{0.8, 0.68, 0.55}, 0.8*dusk)
		s.glow = l.sun.mul(vec{0.3, 0.36, 0.3}.mix(vec{0.75, 0.52, 0.2}, dusk))
		s.fade = day.between(4.2, 6.5) * (1.15 - 0.6*haze)
		s.cumulus = saturate(day.between(0.1, 0.9) + 0.4*haze)
		s.cirrus = saturate(day.between(0, 1.1) - 0.5*s.cumulus)
		s.wind = compass(day.between(0, 1))
	}
	s.wisps, err = newPattern(ctx, noise.Options{
		Seed: o.Seed, Scale: patternSide / 4, Octaves: 6, Persistence: 0.58,
		Warp: noise.Warp{Strength: 40, Scale: patternSide / 4},
	})
	return s, err
}

// air returns the colour of the haze in a direction.
func (s *sky) air(toward vec) vec {
	g := saturate(0.5 + 0.5*toward.dot(s.light.toSun))
	g *= g
	g *= g
	return s.horizon.add(s.glow.scale(g * g))
}

// clear returns the cloudless sky in a direction that is rise above the horizon.
func (s *sky) clear(toward vec, rise float32) vec {
	c := s.overhead.mix(s.air(toward), decay(s.fade*saturate(rise)))
	// The sun is half a degree wide, and lights up the air around it.
	if off := 1 - toward.dot(s.light.toSun); off < 0.2 && rise > 0 {
		aureole := smoothstep(0.2, 0, off) * (0.35*decay(25*off) + 2*decay(700*off))
		c = c.add(s.glow.scale(aureole)).add(s.light.sun.scale(20 * smoothstep(2e-5, 1e-5, off)))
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
