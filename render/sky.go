package render

import (
	"context"
	"image"
	"math"

	"github.com/terrain/terrain/noise"
)

// A sky is the air over a landscape.
type sky struct {
	light                 light
	zenith, horizon, glow vec
	// wisps is a square of noise that wraps. It makes clouds, and wind on water.
	wisps []float32
}

const wispSide = 512

func newSky(ctx context.Context, l light, o Options) (*sky, error) {
	s := &sky{light: l, wisps: make([]float32, wispSide*wispSide)}
	if l.airless {
		return s, nil
	}
	s.zenith = vec{0.06, 0.2, 0.6}.mix(vec{0.3, 0.42, 0.66}, float32(o.Haze*o.Haze))
	s.horizon = vec{0.56, 0.76, 1.05}.mix(l.sun.scale(0.4), 0.22)
	s.glow = l.sun.scale(0.4)
	n, err := noise.New(noise.Options{
		Seed: o.Seed, Scale: wispSide / 4, Octaves: 6, Persistence: 0.58, Period: [2]float64{wispSide, wispSide},
		Warp: noise.Warp{Strength: 40, Scale: wispSide / 4},
	})
	if err != nil {
		return nil, err
	}
	return s, n.Fill(ctx, s.wisps, noise.Window{Step: [2]float64{1, 1}, Rect: image.Rect(0, 0, wispSide, wispSide)})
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
	cover := smoothstep(0.02, 0.5, s.wisp(toward.x*k, toward.y*k)) * smoothstep(0.01, 0.12, rise)
	return c.mix(s.light.sun.scale(0.3).add(s.horizon.scale(0.6)), 0.8*cover)
}

func (s *sky) wisp(x, y float32) float32 {
	fx, fy := float32(math.Floor(float64(x))), float32(math.Floor(float64(y)))
	at := func(i, j int) float32 { return s.wisps[(int(fy)+j)&(wispSide-1)*wispSide+(int(fx)+i)&(wispSide-1)] }
	u, v := x-fx, y-fy
	return (at(0, 0)*(1-u)+at(1, 0)*u)*(1-v) + (at(0, 1)*(1-u)+at(1, 1)*u)*v
}
