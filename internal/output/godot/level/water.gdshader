// The sea, lakes and rivers. Depth comes from the heights, and reflections from the overview, so it reads no screen buffer.
// A vertex's red is 1 on a river, its green is how much it foams, and its blue is 1 on the sea. UVs are in metres.
shader_type spatial;
render_mode cull_disabled, depth_draw_never;

#include "sheet.gdshaderinc"

uniform sampler2D overview_heights : filter_nearest, repeat_disable;
uniform sampler2D overview_colors : filter_linear_mipmap, repeat_disable;

// For fresh water, then the sea: the optical depth of a metre; and brightness, choppiness and the depth of surf.
uniform vec3 extinctions[2];
uniform vec3 bodies[2];
// A wavelength and a slope each.
uniform vec2 ripples[4];
uniform float crest_length;
uniform float water_ior;
uniform float water_roughness;
uniform float foam_albedo;
// In metres a second.
uniform float river_speed = 0.9;

void vertex() {
	place = (to_level * MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz;
}

// Returns the slope of the waves. Each scale is two trains that cross, so that it changes and does not just slide.
vec2 waves(vec2 p, float width) {
	vec2 slope = vec2(0.0);
	for (int i = 0; i < 4; i++) {
		float shown = fade(0.25 * ripples[i].x, ripples[i].x, width);
		if (shown > 0.0) {
			vec2 q = p / (ripples[i].x * vec2(1.0, crest_length));
			float travel = 0.5 * TIME / sqrt(ripples[i].x); // long waves are faster
			vec2 ahead = q - vec2(travel, 0.2 * travel);
			vec2 behind = 13.5 - q - vec2(0.6 * travel, 0.3 * travel);
			slope += shown * ripples[i].y * vec2(lumps(ahead) + 0.5 * lumps(behind), lumps(behind + 7.0) + 0.5 * lumps(ahead + 3.5));
		}
	}
	return slope;
}

float foam_at(vec2 p, float share, float width) {
	if (share <= 0.0) {
		return 0.0;
	}
	float flecks = 0.5 + 0.55 * lumps(1.7 * p) + 0.45 * fade(0.0, 0.17, width) * lumps(6.0 * p + TIME) + 0.3 * fade(0.0, 0.04, width) * lumps(23.0 * p);
	return mix(fade(-0.2, 0.2, flecks - share) * min(5.0 * share, 1.0), share * share, smoothstep(0.08, 0.5, width));
}

// Returns what a mirrored ray meets: a hill of the overview, or the sky.
vec3 mirrored(vec3 toward) {
	vec3 sky = clear_sky(toward, to_sun);
	float travelled = 1.5 * overview_cell.x;
	float hidden = 0.0;
	vec2 hit = vec2(0.0);
	for (int i = 0; i < 12 && hidden < 1.0; i++) {
		vec3 p = place + toward * travelled;
		vec2 at = (p.xz - overview_origin) / overview_cell;
		float under = smoothstep(0.0, 0.03, (bilinear(overview_heights, at) * overview_cell.x - p.y) / travelled);
		if (under > hidden) {
			hidden = under;
			hit = at;
		}
		travelled *= 1.55;
	}
	vec3 land = from_srgb(textureLod(overview_colors, (hit + 0.5) / vec2(textureSize(overview_colors, 0)), 2.5).rgb);
	// Slopes and trees, which are what water mirrors, get about half the light of level ground.
	return mix(sky, 0.5 * land * (ambient_color + sun_color * max(to_sun.y, 0.0)) + 0.04 * horizon_color, hidden);
}

void fragment() {
	vec2 steps = vec2(length(dFdx(place)), length(dFdy(place)));
	float width = sqrt(steps.x * steps.y);
	vec3 bed = from_srgb(texture(colors, map_uv(place.xz)).rgb);
	vec3 own = from_srgb(texture(water_colors, map_uv(place.xz)).rgb);
	if (into_hole(place.xz) > 0.0) {
		discard;
	}
	int kind = COLOR.b > 0.5 ? 1 : 0;
	vec3 body = bodies[kind];
	float depth = max(place.y - bilinear(heights, (place.xz - origin) / cell) * cell.x, 0.0);
	vec3 along = normalize(place - (to_level * INV_VIEW_MATRIX[3]).xyz);

	vec2 downwind = vec2(dot(UV, wind), dot(UV, vec2(-wind.y, wind.x)));
	vec2 drifting = COLOR.r > 0.5 ? UV - vec2(river_speed * TIME, 0.0) : downwind;
	float gusts = mix(0.4, 2.0, smoothstep(-0.15, 0.35, lumps(downwind / vec2(90.0, 35.0) - vec2(0.02 * TIME, 0.0))));
	vec2 slope = waves(drifting, width) * (body.y + bodies[0].y * (gusts - 1.0) + COLOR.r * (1.2 + 3.0 * COLOR.g));
	vec3 normal = normalize(vec3(slope.x, 1.0, slope.y));
	float blur = smoothstep(0.05, 4.0, width);

	// Light goes down to the bed, and comes back along the refracted ray.
	vec2 aside = along.xz / water_ior;
	vec3 through = exp(-extinctions[kind] * depth * (1.0 + inversesqrt(1.0 - dot(aside, aside))));
	// Blending can keep only one share of the bed, so the colour map adds the colours that pass more easily.
	float kept = min(through.r, min(through.g, through.b));
	vec3 albedo = bed * (through - kept) + own * body.x * (1.0 - through);

	// Waves that are too small to draw still turn their faces to the eye.
	vec3 toward = reflect(along, normal);
	toward = normalize(vec3(toward.x, abs(toward.y) + 0.03 * blur * body.y, toward.z));
	float reflectance = 0.04 + 0.96 * pow(1.0 - clamp(abs(dot(along, normal)) + 0.04 * blur * body.y, 0.0, 1.0), 4.0);
	vec3 emitted = own_sky ? reflectance * mirrored(toward) : vec3(0.0);
	albedo *= 1.0 - reflectance;
	float alpha = 1.0 - (1.0 - reflectance) * kept;

	float lapping = body.z * (1.0 + 0.6 * sin(0.9 * TIME + 6.0 * lumps(place.xz / 14.0)));
	float foam = foam_at(drifting, max(0.75 * COLOR.g, body.z > 0.0 ? 0.6 * fade(0.0, lapping, depth) : 0.0), width);
	alpha = mix(alpha, 1.0, foam);
	float veil = veil_at(place.xz);
	albedo = mix(albedo, vec3(foam_albedo), foam) / alpha * (1.0 - veil);
	emitted = mix(emitted * (1.0 - foam) / alpha, air_toward(along, to_sun), veil);

	float range = length(VERTEX);
	ALBEDO = for_renderer(albedo);
	EMISSION = for_renderer(emitted);
	ALPHA = alpha * smoothstep(0.0, 0.03, depth);
	NORMAL = level_to_view(VIEW_MATRIX, normal);
	ROUGHNESS = mix(mix(2.0 * water_roughness, 0.33, blur), 1.0, max(foam, veil));
	SPECULAR = 0.35;
	unlit = vec4(albedo * ambient_color + emitted, haze_at(range));
	sunning = vec2(mix(1.0, sun_over_hills(place), beyond_shadows(range)), 0.0);
}

#include "light.gdshaderinc"
