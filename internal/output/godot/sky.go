package godot

import (
	"fmt"
	"maps"
	"slices"

	"github.com/terrain/terrain/internal/asset/sky"
	"github.com/terrain/terrain/internal/base/exact"
)

const (
	// shadowDistance is how far, in metres, the sun's shadow map reaches. Beyond it shadows come from baked maps.
	shadowDistance = 180
	// Reinhard's curve with this exposure and white point is close to the previews' film.
	filmSpeed, filmWhite = 1.38, 2.0
	// Godot's depth fog follows the previews' haze if it is opaque at hazeDepth over the density, with this curve.
	hazeDepth, hazeCurve = 1.3, 0.9
	// bounceOnLevel is the share of the light from other slopes that level ground gets.
	bounceOnLevel = 0.45
	// hazeBlueness is how far the haze's one colour leans to the blue that thin haze has.
	hazeBlueness = 0.25
)

// shadeAdaptation brightens and warms the sky's light, since a player's eye adapts to the shade.
var shadeAdaptation = vec3{1.3, 1.2, 1.05}

func (p *Project) day() sky.Sky {
	view := p.land.Preset.Preview
	return sky.New(sky.Options{
		SunAzimuth: view.Sun.Azimuth, SunAltitude: view.Sun.Altitude, Haze: view.Haze, Seed: uint64(p.land.Preset.Seed),
	})
}

// hazeEnd returns the metres at which the haze is opaque, or false if there is no air.
func (p *Project) hazeEnd() (metres float64, ok bool) {
	day := p.day()
	if day.Airless {
		return 0, false
	}
	return hazeDepth / float64(day.Density(float32(p.span()))), true
}

// horizonDistance returns how far a camera has to see, in metres.
func (p *Project) horizonDistance() float64 {
	const leastSpans, mostSpans = 5, 15
	end, _ := p.hazeEnd()
	return exact.Clamp(end, leastSpans*p.span(), mostSpans*max(p.span(), sky.LeastHazeSpan))
}

func (p *Project) exposure() float64 { return filmSpeed * exact.Pow(2, p.land.Preset.Preview.Exposure) }

func ambientOf(day sky.Sky) (c vec3) {
	for i := range c {
		c[i] = float32(shadeAdaptation[i]*day.Ambient[i]) + float32(bounceOnLevel*day.Bounce[i])
	}
	return c
}

func hazeColorOf(day sky.Sky) (c vec3) {
	for i := range c {
		c[i] = day.Horizon[i] * exact.Lerp(1, sky.HazeExtinction[i]/sky.HazeExtinction[1], hazeBlueness)
	}
	return c
}

// airUniforms returns the uniforms that the sky's shader shares with the others.
func airUniforms(day sky.Sky) dict {
	east, north := exact.SinCos(day.Wind)
	return dict{
		"zenith_color": vec3(day.Zenith), "horizon_color": vec3(day.Horizon), "glow_color": vec3(day.Glow),
		"sun_color": vec3(day.Sun), "sky_falloff": day.Falloff, "wind": vec2Of([2]float64{east, -north}),
	}
}

// skyUniforms tells the shaders of surfaces what sky.tscn holds.
func (p *Project) skyUniforms() dict {
	day := p.day()
	end, _ := p.hazeEnd()
	u := airUniforms(day)
	u["to_sun"], u["ambient_color"] = vec3{day.ToSun[0], day.ToSun[2], -day.ToSun[1]}, ambientOf(day)
	u["haze"], u["haze_color"] = vec2{float32(end), hazeCurve}, hazeColorOf(day)
	u["film"], u["shadow_distance"] = vec2{float32(p.exposure()), filmWhite}, float32(shadowDistance)
	return u
}

func (p *Project) skyScene() []byte {
	const backgroundSky, ambientColor, reflectionsOff, reinhard, depthFog, radiance32 = 2, 2, 1, 1, 1, 0
	day, sun := p.day(), p.land.Preset.Preview.Sun
	s := newScene()
	s.section(`ext_resource type="Shader" path="sky.gdshader" id="sky"`)
	s.section(`sub_resource type="ShaderMaterial" id="material"`)
	s.set("shader", code(`ExtResource("sky")`))
	uniforms := airUniforms(day)
	uniforms["cumulus"], uniforms["cirrus"] = day.Cumulus, day.Cirrus
	for _, name := range slices.Sorted(maps.Keys(uniforms)) {
		s.set("shader_parameter/"+name, uniforms[name])
	}
	s.section(`sub_resource type="Sky" id="sky"`)
	s.set("sky_material", code(`SubResource("material")`))
	s.set("radiance_size", radiance32)

	s.section(`sub_resource type="Environment" id="environment"`)
	s.set("background_mode", backgroundSky)
	s.set("sky", code(`SubResource("sky")`))
	s.set("ambient_light_source", ambientColor)
	s.setLight("ambient_light_", ambientOf(day))
	s.set("reflected_light_source", reflectionsOff) // the water's shader mirrors the sky itself
	s.set("tonemap_mode", reinhard)
	s.set("tonemap_exposure", p.exposure())
	s.set("tonemap_white", filmWhite)
	if end, ok := p.hazeEnd(); ok {
		const sunInHaze = 0.04
		s.set("fog_enabled", true)
		s.set("fog_mode", depthFog)
		s.setLight("fog_light_", hazeColorOf(day))
		s.set("fog_sun_scatter", sunInHaze)
		s.set("fog_density", 1.0)
		s.set("fog_sky_affect", 0.0)
		s.set("fog_depth_curve", hazeCurve)
		s.set("fog_depth_begin", 0.0)
		s.set("fog_depth_end", end)
	}

	s.node("Sky", "WorldEnvironment", "")
	s.set("environment", code(`SubResource("environment")`))
	s.node("Sun", "DirectionalLight3D", ".")
	s.set("rotation_degrees", vec3Of([3]float64{-sun.Altitude, 180 - sun.Azimuth, 0}))
	s.setLight("light_", day.Sun)
	s.set("shadow_enabled", true)
	for i, share := range []float64{0.06, 0.17, 0.45} {
		s.set(fmt.Sprint("directional_shadow_split_", i+1), share)
	}
	s.set("directional_shadow_max_distance", float64(shadowDistance))
	return s.Bytes()
}

// setLight sets the properties PREFIXcolor, in sRGB, and PREFIXenergy.
func (s *scene) setLight(prefix string, light vec3) {
	const slope, knee, offset, gamma = 12.92, 0.0031308, 0.055, 2.4 // IEC 61966-2-1
	energy := max(light[0], light[1], light[2], 1e-6)
	var color rgba
	for i, v := range light {
		if color[i] = v / energy * slope; v/energy > knee {
			color[i] = float32(float64((1+offset)*exact.Pow(float64(v/energy), 1/gamma)) - offset)
		}
	}
	color[3] = 1
	s.set(prefix+"color", color)
	s.set(prefix+"energy", energy)
}
