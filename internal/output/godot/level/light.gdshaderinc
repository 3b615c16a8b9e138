// The light function of every surface. Include it last.

uniform vec3 haze_color;
// The exposure and white point of the Environment's Reinhard curve.
uniform vec2 film = vec2(1.0);

#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
vec3 develop(vec3 c) {
	c *= film.x;
	return to_srgb(c * (1.0 + c / (film.y * film.y)) / (1.0 + c));
}

vec3 undevelop(vec3 shown) {
	vec3 y = from_srgb(shown);
	float white = film.y * film.y;
	return 0.5 * white * (sqrt((1.0 - y) * (1.0 - y) + 4.0 * y / white) - (1.0 - y)) / film.x;
}

// This renderer tone-maps a light with shadows on its own, and adds it in sRGB, which makes sunlit ground
// far too bright. This returns the factor that brings the sum back to what the other renderers draw.
vec3 added_in_srgb(vec3 reflected, vec4 rest) {
	vec3 base = mix(rest.rgb, haze_color, rest.a);
	vec3 added = reflected * (1.0 - rest.a);
	return undevelop(max(develop(base + added) - develop(base), 0.0)) / max(added, 0.00001);
}
#endif

void light() {
	vec3 arriving = LIGHT_COLOR / PI * ATTENUATION * (LIGHT_IS_DIRECTIONAL ? sunning.x : 1.0);
	float facing = dot(NORMAL, LIGHT);
	// Leaves scatter light round the crown, and glow against the sun.
	float through = 0.45 + 0.25 * facing + 0.5 * pow(max(-dot(VIEW, LIGHT), 0.0), 4.0);
	vec3 diffuse = arriving * mix(max(facing, 0.0), through, sunning.y);

	// The GGX distribution with Kelemen's visibility, less what a wholly rough surface would mirror.
	vec3 halfway = normalize(LIGHT + VIEW);
	float alpha = max(ROUGHNESS * ROUGHNESS, 0.002);
	float aligned = max(dot(NORMAL, halfway), 0.0);
	float spread = alpha / (aligned * aligned * (alpha * alpha - 1.0) + 1.0);
	float turn = dot(halfway, LIGHT);
	vec3 shine = arriving * min(0.03 * max(spread * spread - 1.0, 0.0) * max(facing, 0.0) / (4.0 * turn * turn + 0.001), 8.0);

	vec3 factor = vec3(1.0);
#if CURRENT_RENDERER == RENDERER_COMPATIBILITY
	if (own_sky && LIGHT_IS_DIRECTIONAL) {
		factor = added_in_srgb(ALBEDO * diffuse + shine, unlit);
	}
#endif
	DIFFUSE_LIGHT += diffuse * factor;
	SPECULAR_LIGHT += shine * factor;
}
