// The grids of one sheet, which its ground and its water both read.

#include "level.gdshaderinc"

// Heights are in cells, not metres.
uniform sampler2D heights : filter_nearest, repeat_disable;
uniform vec2 origin;
uniform vec2 cell = vec2(1.0);
// The west, north, east and south edges of a rectangle that a finer sheet covers.
uniform vec4 hole;
// True where haze has to hide the far edge of the land.
uniform bool veiled;

// The maps may be finer than the heights. Both hold sRGB: the ground or the bed, and the water with its cover in alpha.
uniform vec2 map_origin;
uniform vec2 map_cell = vec2(1.0);
uniform sampler2D colors : filter_linear_mipmap_anisotropic, repeat_disable;
uniform sampler2D water_colors : filter_linear_mipmap, repeat_disable, hint_default_transparent;

vec2 map_uv(vec2 at) {
	return ((at - map_origin) / map_cell + 0.5) / vec2(textureSize(colors, 0));
}

// Returns the metres from the hole's edge, which are negative outside it.
float into_hole(vec2 at) {
	vec2 inside = min(at - hole.xy, hole.zw - at);
	return min(inside.x, inside.y);
}

float veil_at(vec2 at) {
	float veil = smoothstep(2.0, 3.5, length(at / extent - 0.5));
	return veiled && own_sky ? min((1.0 - exp(-4.0 * veil * veil)) / 0.98, 1.0) : 0.0;
}
