package render

import (
	"context"

	"github.com/terrain/terrain/noise"
)

// A sky is the air over a landscape.
type sky struct {
	light                 light
	zenith, horizon, glow vec
	wisps                 *grain // clouds, and wind on water
}

func newSky(ctx context.Context, l light, o Options) (s *sky, err error) {
	s = &sky{light: l}
	if !l.airless {
		s.zenith = vec{0.06, 0.2, 0.6}.mix(vec{0.3, 0.42, 0.66}, float32(o.Haze*o.Haze))
		s.horizon = vec{0.56, 0.76, 1.05}.mix(l.sun.scale(0.4), 0.22)
		s.glow = l.sun.scale(0.4)
	}
	s.wisps, err = newGrain(ctx, noise.Options{
		Seed: o.Seed, Scale: grainSide / 4, Octaves: 6, Persistence: 0.58,
		Warp: noise.Warp{Strength: 40, Scale: grainSide / 4},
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
	return s.zenith.mix(s.air(toward), decay(7*saturate(rise)))
}

// cloudy adds a thin, high layer of cloud.
func (s *sky) cloudy(toward vec, rise float32) vec {
	c := s.clear(toward, rise)
	if rise <= 0.01 || s.light.airless {
		return c
	}
	k := 62 / (rise + 0.07)
	cover := smoothstep(0.02, 0.5, s.wisps.at(toward.x*k, toward.y*k)) * smoothstep(0.01, 0.12, rise)
	return c.mix(s.light.sun.scale(0.3).add(s.horizon.scale(0.6)), 0.8*cover)
}
