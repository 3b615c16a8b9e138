// The sky: a gradient, the sun, and flat layers of cumulus and cirrus.
shader_type sky;

#include "air.gdshaderinc"

uniform vec3 sun_color;
uniform float cumulus : hint_range(0.0, 1.0);
uniform float cirrus : hint_range(0.0, 1.0);

float billows(vec2 p, int octaves) {
	float sum = 0.0;
	float amplitude = 0.6;
	for (int i = 0; i < octaves; i++) {
		sum += amplitude * lumps(p);
		p = mat2(vec2(1.7, 1.2), vec2(-1.2, 1.7)) * p + 7.3;
		amplitude *= 0.55;
	}
	return sum;
}

vec3 with_clouds(vec3 sky, vec3 toward, vec3 sun) {
	// The layers bend down to the horizon, and haze hides them there.
	vec2 p = toward.xz / (toward.y + 0.14);
	float clearness = smoothstep(0.0, 0.16, toward.y);
	vec3 white = 0.42 * sun_color + 0.55 * air_toward(toward, sun);

	vec2 streaks = vec2(dot(p, wind) * 0.45, dot(p, vec2(-wind.y, wind.x)) * 1.6);
	float wisps = smoothstep(0.0, 0.45, billows(streaks + 0.8 * lumps(p) + 31.0, 5));
	sky = mix(sky, white, 0.4 * cirrus * wisps * clearness);

	float threshold = mix(0.26, 0.04, cumulus);
	float thickness = billows(p * 2.2, 6) - threshold;
	if (thickness <= 0.0) {
		return sky;
	}
	// A cloud is dark where more of it lies toward the sun, and on its base.
	float sunward = billows(p * 2.2 + 0.12 * sun.xz + 0.14 * normalize(p), 4) - threshold;
	float lit = exp(-7.0 * max(sunward, 0.0));
	vec3 cloud = mix(0.55 * horizon_color + 0.08 * sun_color, 1.15 * white, lit);
	return mix(sky, cloud, smoothstep(0.0, 0.12, thickness) * clearness);
}

void sky() {
	vec3 color = clear_sky(EYEDIR, LIGHT0_DIRECTION);
	if (EYEDIR.y > 0.0) {
		// Angles from the sun are 1 - cos. The aureole is a wide, faint ring and a tight, strong one.
		float off = 1.0 - dot(EYEDIR, LIGHT0_DIRECTION);
		color += glow_color * (0.35 * exp(-25.0 * off) + 2.0 * exp(-700.0 * off)) * fade(0.0, 0.2, off);
		color += sun_color * 20.0 * fade(0.00001, 0.00002, off);
		if (cumulus + cirrus > 0.0) {
			color = with_clouds(color, EYEDIR, LIGHT0_DIRECTION);
		}
	}
	COLOR = for_renderer(color);
}
