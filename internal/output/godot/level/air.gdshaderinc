// What every shader needs: colour spaces, noise and the clear sky. Colours are linear.

uniform vec3 zenith_color;
uniform vec3 horizon_color;
uniform vec3 glow_color;
uniform float sky_falloff;
uniform vec2 wind = vec2(1.0, 0.0);

vec3 from_srgb(vec3 c) {
	return mix(c / 12.92, pow((max(c, 0.0) + 0.055) / 1.055, vec3(2.4)), step(0.04045, c));
}

vec3 to_srgb(vec3 c) {
	return mix(c * 12.92, 1.055 * pow(max(c, 0.0), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c));
}

// The Compatibility renderer takes colours in sRGB, and the others in linear light.
vec3 for_renderer(vec3 c) {
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	return to_srgb(c);
#else
	return c;
#endif
}

// Falls from 1 at whole to 0 at gone. GLSL leaves smoothstep undefined for falling edges.
float fade(float whole, float gone, float v) {
	return 1.0 - smoothstep(whole, gone, v);
}

float random(ivec2 at) {
	uint h = uint(at.x) * 2654435761u ^ uint(at.y) * 2246822519u;
	h = (h ^ (h >> 15u)) * 3266489917u;
	return float((h ^ (h >> 13u)) & 65535u) / 65535.0 - 0.5;
}

// Value noise, from -0.5 to 0.5.
float lumps(vec2 p) {
	ivec2 i = ivec2(floor(p));
	vec2 t = smoothstep(0.0, 1.0, fract(p));
	return mix(mix(random(i), random(i + ivec2(1, 0)), t.x), mix(random(i + ivec2(0, 1)), random(i + ivec2(1, 1)), t.x), t.y);
}

vec3 air_toward(vec3 toward, vec3 sun) {
	return horizon_color + glow_color * pow(max(0.5 + 0.5 * dot(toward, sun), 0.0), 8.0);
}

vec3 clear_sky(vec3 toward, vec3 sun) {
	float rise = clamp(toward.y / max(length(toward.xz), 0.001), 0.0, 1.0);
	return mix(zenith_color, air_toward(toward, sun), exp(-sky_falloff * rise));
}
