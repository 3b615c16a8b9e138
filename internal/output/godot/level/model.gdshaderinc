// Plants, rocks and bridges. A shader that defines THIN gets holes, and draws both faces.

#include "level.gdshaderinc"

uniform sampler2D skin_color : filter_linear_mipmap, repeat_enable, hint_default_white;
uniform sampler2D skin_normal : filter_linear_mipmap, repeat_enable, hint_normal;
uniform bool has_normals;
uniform vec3 skin_factor = vec3(1.0);
uniform float skin_roughness = 1.0;
uniform float cutoff;
uniform float translucency;

// How much an instance's hue differs from its neighbours', and how far it is lit as the ground is.
uniform float variety;
uniform float turf;
// How far its top moves in the wind, as a share of its height.
uniform float sway;
// Instances shrink away as they near this many metres. At 0 they never do.
uniform float reach;

varying vec3 tint;
varying vec3 outward;
varying float over_hills;

void vertex() {
	vec3 root = (to_level * MODEL_MATRIX[3]).xyz;
	float luck = random(ivec2(root.xz * 16.0));
	float range = distance(MODEL_MATRIX[3].xyz, MAIN_CAM_INV_VIEW_MATRIX[3].xyz);
	if (reach > 0.0) {
		VERTEX *= fade(0.7, 0.85, range / reach + 0.3 * luck);
	}
	if (sway > 0.0) {
		float gust = sin(1.3 * TIME - 0.15 * dot(root.xz, wind) + 2.0 * luck) + 0.4 * sin(3.1 * TIME + 20.0 * luck + 5.0 * VERTEX.x);
		vec3 downwind = normalize(vec3(wind.x, 0.0, wind.y) * mat3(MODEL_MATRIX));
		VERTEX += downwind * sway * gust * VERTEX.y * VERTEX.y;
	}
	// Trees of one stand share a hue.
	float hue = 1.4 * luck + 1.4 * lumps(root.xz / 45.0);
	tint = COLOR.rgb * skin_factor * (1.0 + variety * hue * vec3(0.3, 0.13, -0.08)) * (1.0 + 0.4 * variety * random(ivec2(root.zx * 16.0)));
	NORMAL = normalize(mix(NORMAL, vec3(0.0, 1.0, 0.0), turf));
	outward = mat3(to_level) * mat3(MODEL_MATRIX) * NORMAL;
	place = (to_level * MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz;
	// Beyond the shadow map, the lower part of a crown is darkened in place of its neighbours' shadows.
	float far = beyond_shadows(range);
	over_hills = far > 0.0 ? mix(1.0, sun_over_hills(place) * mix(1.0, min(0.15 + 1.2 * VERTEX.y, 1.0), step(0.01, translucency)), far) : 1.0;
}

void fragment() {
	vec4 color = texture(skin_color, UV);
#ifdef THIN
	// Averaging would make leaves wither with distance, so alpha grows with the level of the mipmap.
	vec2 texels = vec2(textureSize(skin_color, 0));
	float blur = log2(max(max(length(dFdx(UV) * texels), length(dFdy(UV) * texels)), 1.0));
	ALPHA = color.a * (1.0 + 0.1 * blur);
	ALPHA_SCISSOR_THRESHOLD = cutoff;
#endif
	vec3 normal = normalize(outward);
	if (translucency > 0.0) { // the normals follow the whole crown, so they are not flipped on back faces
		NORMAL = level_to_view(VIEW_MATRIX, normal);
	}
	vec3 bump = 2.0 * texture(skin_normal, UV).rgb - 1.0;
	if (has_normals) {
		NORMAL = normalize(TANGENT * bump.x + BINORMAL * bump.y + NORMAL * bump.z);
	}
	vec3 albedo = min(from_srgb(color.rgb) * tint, 1.0);
	float open = sky_on(normal);
	ALBEDO = for_renderer(albedo);
	ROUGHNESS = translucency > 0.0 ? 1.0 : skin_roughness;
	SPECULAR = 0.1;
	AO = open;
	unlit = vec4(albedo * ambient_color * open, haze_at(length(VERTEX)));
	sunning = vec2(over_hills, translucency * (1.0 - turf));
}

#include "light.gdshaderinc"
