// The ground. It bends a flat patch to the heights, and morphs it into coarser patches with distance.
shader_type spatial;
render_mode world_vertex_coords;

#include "sheet.gdshaderinc"
#include "materials.gdshaderinc"

uniform mat4 from_level = mat4(1.0);
// The place for which sheet.gd chose the patches. Its y is its height above the ground.
uniform vec3 eye;
uniform float full_detail;
uniform int coarsest;
uniform float skirt;
uniform float sink;

// The normal's x and z, and the cover of crowns.
uniform sampler2D relief : filter_linear_mipmap, repeat_disable;
uniform sampler2D weights_0 : filter_linear_mipmap, repeat_disable, hint_default_transparent;
uniform sampler2D weights_1 : filter_linear_mipmap, repeat_disable, hint_default_transparent;
// A sheet beyond the overview has its own shade.
uniform bool has_shade;
uniform sampler2D shade : filter_nearest, repeat_disable;
uniform float crown_height;
uniform float wet_albedo = 1.0;
uniform float sea_level;
uniform bool has_sea;

vec3 ground_at(ivec2 sample_at) {
	sample_at = min(sample_at, textureSize(heights, 0) - 1);
	vec2 at = origin + vec2(sample_at) * cell;
	return vec3(at.x, texelFetch(heights, sample_at, 0).r * cell.x - sink * max(into_hole(at), 0.0), at.y);
}

// A vertex slides onto the next coarser grid as it nears the end of its own grid's range. Where it ends up
// depends only on its sample, and not on its patch, so patches of different sizes meet without a crack.
void vertex() {
	vec3 flat_place = (to_level * vec4(VERTEX, 1.0)).xyz;
	ivec2 fine = ivec2(round((flat_place.xz - origin) / cell));
	ivec2 coarse = fine;
	float slide = 0.0;
	int level = 0;
	for (; level <= coarsest; level++) {
		fine = coarse;
		coarse = (fine >> (level + 1)) << (level + 1);
		float range = length(vec3(origin + vec2(fine) * cell - eye.xz, eye.y)) / (full_detail * float(1 << level));
		slide = clamp((range - 0.7) / 0.29, 0.0, 1.0);
		if (slide < 1.0) {
			break;
		}
	}
	place = mix(ground_at(fine), ground_at(coarse), slide);
	// A skirt closes the gap to the next sheet, whose grid is another.
	if (flat_place.y < -0.5) {
		place.y -= skirt + cell.x * float(1 << level);
	}
	VERTEX = (from_level * vec4(place, 1.0)).xyz;
}

// Stands in for the shadows of trees, by looking for crowns along the way to the sun.
float sun_through_crowns(vec3 normal, float blur) {
	float climb = max(dot(to_sun, normal) / max(normal.y, 0.2), 0.2);
	float left = 1.0;
	for (int i = 0; i < 4; i++) {
		vec2 at = place.xz + to_sun.xz * crown_height * (0.2 + 0.18 * float(i)) / climb;
		left *= 1.0 - 0.8 * textureLod(relief, map_uv(at), blur).b;
	}
	return left;
}

void fragment() {
	vec2 uv = map_uv(place.xz);
	vec2 slope = (texture(relief, uv).rg * 255.0 - 128.0) / 127.0;
	vec3 normal = normalize(vec3(slope.x, sqrt(max(1.0 - dot(slope, slope), 0.001)), slope.y));
	vec3 albedo = from_srgb(texture(colors, uv).rgb);
	vec4 water = texture(water_colors, uv);
	vec4 first = texture(weights_0, uv);
	vec4 second = texture(weights_1, uv);

	Pixel px = Pixel(place, normal, dFdx(place), dFdy(place), 0.0);
	vec2 steps = vec2(length(px.right), length(px.down));
	px.width = max(min(steps.x, steps.y), max(steps.x, steps.y) / 6.0);
	Finish finish = blend_layers(first, second, px);
	albedo *= finish.color;

	float damp = smoothstep(0.0, 0.25, water.a) * fade(1.0, 4.0, map_cell.x);
	if (has_sea) {
		damp = max(damp * step(sea_level + 0.5, place.y), fade(0.0, 0.2, place.y - sea_level + 0.14 * finish.height));
	}
	const float COVERED = 0.3; // the metres of fresh water at which its alpha is 1
	// The colour map has darkened the bed already.
	float depth = max(water.a * COVERED, has_sea ? sea_level - place.y : 0.0);
	albedo *= mix(1.0, wet_albedo, damp * fade(0.1, COVERED, depth));
	// Coarse patches bury narrow rivers, so from afar the ground takes the water's colour.
	float range = length(VERTEX);
	albedo = mix(albedo, 0.7 * from_srgb(water.rgb), water.a * smoothstep(1.5, 3.0, range / full_detail));

	float far = beyond_shadows(range);
	float sunlit = smoothstep(-0.12, 0.0, own_sky ? dot(normal, to_sun) : 1.0);
	if (far > 0.0) {
		float hills = has_shade ? above_shade(place.y, bilinear(shade, (place.xz - origin) / cell), 0.25 * cell.x) : sun_over_hills(place);
		sunlit *= mix(1.0, hills * sun_through_crowns(normal, log2(max(px.width / map_cell.x, 1.0))), far);
	}
	normal = normalize(normal + 1.25 * (finish.tilt - normal * dot(finish.tilt, normal)));
	float crowns = textureLod(relief, uv, log2(max(4.0 / map_cell.x, 1.0))).b;
	float open = sky_on(normal) * mix(0.65, 1.35, clamp(finish.height, 0.0, 1.0)) * (1.0 - 0.5 * crowns);

	float veil = veil_at(place.xz);
	vec3 air = veil * air_toward(normalize(place - (to_level * INV_VIEW_MATRIX[3]).xyz), to_sun);
	albedo = min(albedo, 1.0) * (1.0 - veil);
	ALBEDO = for_renderer(albedo);
	EMISSION = for_renderer(air);
	NORMAL = level_to_view(VIEW_MATRIX, normal);
	ROUGHNESS = mix(finish.roughness, 0.5, damp * (1.0 - water.a));
	SPECULAR = 0.2;
	AO = open;
	unlit = vec4(albedo * ambient_color * open + air, haze_at(range));
	sunning = vec2(sunlit, 0.0);
}

#include "light.gdshaderinc"
