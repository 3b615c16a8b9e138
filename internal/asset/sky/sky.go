// Package sky defines the sun, the air and the weather of a level, as plain data.
// Previews, the live page and the targets all light a level from it.
package sky

import "github.com/terrain/terrain/internal/base/exact"

// A Color is linear RGB. White ground that faces a high sun comes out near 2.
type Color [3]float32

// Options are what a preset says about the sky. Angles are degrees, and azimuths run clockwise from north.
type Options struct {
	SunAzimuth, SunAltitude float64
	// Haze is how thick the air is, up to 1. At 0 there is none, and the sky is black.
	Haze float64
	// Seed picks the weather.
	Seed uint64
}

// A Sky is one day's light and weather.
type Sky struct {
	// ToSun is the unit vector toward the sun: east, north and up.
	ToSun [3]float32 `json:"to_sun"`
	// Sun is the direct light on a surface that faces the sun. Ambient is the sky's light
	// on level ground, and Bounce is the light from sunlit slopes nearby.
	Sun     Color `json:"sun"`
	Ambient Color `json:"ambient"`
	Bounce  Color `json:"bounce"`
	// Airless says that the sky is black. All the fields below are then zero.
	Airless bool `json:"airless"`

	// Zenith and Horizon are the colours of the clear sky. Horizon is also the colour of haze.
	// At a gradient g above the horizon, Horizon's share is about exp(-Falloff·g).
	Zenith  Color   `json:"zenith"`
	Horizon Color   `json:"horizon"`
	Falloff float32 `json:"falloff"`
	// Glow is added to Horizon, times ((1 + cos a) / 2)⁸ at an angle a from the sun.
	Glow Color `json:"glow"`
	// Cumulus and Cirrus are the amounts of each kind of cloud, up to 1.
	Cumulus float32 `json:"cumulus"`
	Cirrus  float32 `json:"cirrus"`
	// Wind is the azimuth that the wind blows toward.
	Wind float64 `json:"wind"`
	// Haze is the optical depth, for blue light, of the air across the level. See [Sky.Density].
	Haze float32 `json:"haze"`
}

// The sun's light. Heights of the sun are sines of its altitude.
const (
	sunStrength = 2.05
	// The air that sunlight crosses is 1 / (height + earthCurve) times the air straight up.
	earthCurve = 0.12
	// The eye adapts to the dim ground under a low sun, by 1 / sqrt(height + leastLight).
	leastLight = 0.25
	// Dusk's colours set in between these heights.
	duskBegins, duskEnds = 0.36, 0.04
)

var (
	// sunExtinction is the optical depth of the air straight up. A low sun loses its blue first.
	sunExtinction = Color{0, 0.065, 0.17}
	ambient       = Color{0.216, 0.296, 0.448}
	// bounceShare is the share of sunlight that comes back from ground of a usual colour.
	bounceShare = Color{0.085, 0.07, 0.05}

	airlessSun, airlessAmbient, airlessBounce = Color{1.9, 1.88, 1.84}, Color{0.02, 0.02, 0.024}, Color{0.05, 0.05, 0.05}

	// A day's zenith lies between deep and light blue.
	deepBlue, lightBlue    = Color{0.045, 0.19, 0.6}, Color{0.06, 0.27, 0.64}
	hazyZenith, duskZenith = Color{0.3, 0.42, 0.66}, Color{0.06, 0.15, 0.34}
	dayHorizon             = Color{0.5, 0.78, 1.1}
	duskHorizon            = Color{0.8, 0.68, 0.55}
	dayGlow, duskGlow      = Color{0.3, 0.36, 0.3}, Color{0.75, 0.52, 0.2} // shares of the sun's light
)

// The ranges from which the seed picks a day's weather.
var (
	horizonWarmth = [2]float32{0.1, 0.26}
	falloffs      = [2]float32{4.2, 6.5}
	cumulusAmount = [2]float32{0.1, 0.9}
	cirrusAmount  = [2]float32{0, 1.1}
)

// How haze, dusk and cloud change the day.
const (
	zenithAtDusk, horizonAtDusk = 0.7, 0.8   // shares of dusk's colours
	sunOnHorizon                = 0.4        // the share of the sun's light that warms the horizon
	clearFalloff, hazyFalloff   = 1.15, 0.55 // haze widens the pale band
	cumulusPerHaze              = 0.4
	cirrusPerCumulus            = -0.5 // few days have much of both
	depthPerHaze                = 1.1
)

// New returns the sky that the options describe.
func New(o Options) Sky {
	east, north := exact.SinCos(o.SunAzimuth)
	up, level := exact.SinCos(o.SunAltitude)
	s := Sky{ToSun: [3]float32{float32(east * level), float32(north * level), float32(up)}, Airless: o.Haze == 0}
	height := max(s.ToSun[2], 0)
	gain := 1 / exact.Sqrt(height+leastLight)
	if s.Airless {
		s.Sun, s.Ambient, s.Bounce = airlessSun.scale(gain), airlessAmbient, airlessBounce
		return s
	}
	for i, depth := range sunExtinction {
		s.Sun[i] = float32(exact.Exp(float64(-depth/(height+earthCurve)))) * sunStrength * gain
	}
	s.Ambient, s.Bounce = ambient.scale(gain), s.Sun.times(bounceShare)
	s.pickWeather(o.Seed, float32(o.Haze))
	return s
}

func (s *Sky) pickWeather(seed uint64, haze float32) {
	state := exact.Seed(seed, 0)
	pick := func(within [2]float32) float32 {
		state = exact.Seed(state, 1)
		return exact.Lerp(within[0], within[1], float32(float32(state>>40)/(1<<24)))
	}
	dusk, anyShare := exact.Smoothstep(duskBegins, duskEnds, s.ToSun[2]), [2]float32{0, 1}
	s.Zenith = deepBlue.mix(lightBlue, pick(anyShare)).mix(hazyZenith, haze*haze).mix(duskZenith, zenithAtDusk*dusk)
	s.Horizon = dayHorizon.mix(s.Sun.scale(sunOnHorizon), pick(horizonWarmth)).mix(duskHorizon, horizonAtDusk*dusk)
	s.Glow = s.Sun.times(dayGlow.mix(duskGlow, dusk))
	s.Falloff = pick(falloffs) * exact.Lerp(clearFalloff, hazyFalloff, haze)
	s.Cumulus = exact.Clamp(pick(cumulusAmount)+float32(cumulusPerHaze*haze), 0, 1)
	s.Cirrus = exact.Clamp(pick(cirrusAmount)+float32(cirrusPerCumulus*s.Cumulus), 0, 1)
	s.Wind, s.Haze = 360*float64(pick(anyShare)), depthPerHaze*haze
}

// LeastHazeSpan is in metres. It keeps the air of a small level from being fog.
const LeastHazeSpan = 2200

// HazeExtinction is how strongly haze scatters red, green and blue, as shares of [Sky.Density].
var HazeExtinction = Color{0.5, 0.68, 1}

// Density returns the haze's optical depth per metre on a level whose longer side is span metres.
func (s Sky) Density(span float32) float32 { return s.Haze / max(span, LeastHazeSpan) }

func (c Color) scale(k float32) Color { return c.times(Color{k, k, k}) }

func (c Color) times(d Color) Color {
	return Color{float32(c[0] * d[0]), float32(c[1] * d[1]), float32(c[2] * d[2])}
}

func (c Color) mix(d Color, t float32) Color {
	return Color{exact.Lerp(c[0], d[0], t), exact.Lerp(c[1], d[1], t), exact.Lerp(c[2], d[2], t)}
}
