// What ground, water and models share. Places are in metres from the level's north-west corner: x east, y up, z south.

#include "air.gdshaderinc"

uniform mat4 to_level = mat4(1.0);
// False if the game lights the level, in which case nothing here may assume the colours of sky.tscn.
uniform bool own_sky;
uniform vec3 to_sun;
uniform vec3 sun_color;
uniform vec3 ambient_color;
uniform float shadow_distance;
// Where the haze is opaque, in metres, and the power of its curve. They are the Environment's.
uniform vec2 haze;
uniform vec2 extent;

// The overview is a coarse grid of the whole level and the land near it. Its shade is the height below which hills hide the sun.
uniform bool baked_shade;
uniform vec2 overview_origin;
uniform vec2 overview_cell = vec2(1.0);
uniform sampler2D overview_shade : filter_nearest, repeat_disable;

varying vec3 place;
// The fragment function sets these for light(): the colour without the sun, then the share of haze;
// and the share of the sun that is left by shadows too far for the shadow map, then the translucency.
varying vec4 unlit;
varying vec2 sunning;

// Interpolates by hand, because not every device can filter floats.
float bilinear(sampler2D grid, vec2 at) {
	ivec2 last = textureSize(grid, 0) - 1;
	at = clamp(at, vec2(0.0), vec2(last));
	ivec2 i = min(ivec2(at), last - 1);
	vec2 t = at - vec2(i);
	float north = mix(texelFetch(grid, i, 0).r, texelFetch(grid, i + ivec2(1, 0), 0).r, t.x);
	return mix(north, mix(texelFetch(grid, i + ivec2(0, 1), 0).r, texelFetch(grid, i + 1, 0).r, t.x), t.y);
}

// Rises from 0 to 1 as the shadow map ends.
float beyond_shadows(float range) {
	return own_sky ? smoothstep(0.6 * shadow_distance, 0.95 * shadow_distance, range) : 0.0;
}

float above_shade(float height, float shade_height, float blur) {
	return baked_shade ? smoothstep(-blur, 0.3 * blur, height - shade_height) : 1.0;
}

float sun_over_hills(vec3 p) {
	return above_shade(p.y, bilinear(overview_shade, (p.xz - overview_origin) / overview_cell), 0.25 * overview_cell.x);
}

float haze_at(float range) {
	return haze.x > 0.0 ? pow(smoothstep(0.0, haze.x, range), haze.y) : 0.0;
}

// The share of the sky's light that falls on a surface. A wall gets less than level ground.
float sky_on(vec3 normal) {
	return mix(0.72, 1.0, max(normal.y, -0.5));
}

vec3 level_to_view(mat4 view, vec3 direction) {
	return normalize(mat3(view) * (direction * mat3(to_level)));
}
