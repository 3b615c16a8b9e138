// The ground's materials, blended as terrain's previews blend them. They only vary the colour map, so from afar it is all that shows.

// sRGB colour with height in alpha, and an OpenGL normal with roughness in alpha.
uniform sampler2DArray layer_colors : filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2DArray layer_normals : filter_linear_mipmap_anisotropic, repeat_enable;
// The mean of each picture, and the colour map's mean where the material lies alone.
uniform vec3 layer_means[8];
uniform vec3 layer_tints[8];
// The metres of one repeat; 1 if its beds must stay level; and 1 if it is rock, which looks alike at every scale.
uniform vec3 layer_traits[8];

// How materials change the ground at one pixel. The colour multiplies the albedo, and the tilt is added to the normal.
struct Finish {
	vec3 color;
	vec3 tilt;
	float height;
	float roughness;
};

// The ground that one pixel covers: its middle, its normal, the steps to the next pixels, and the least size that shows.
struct Pixel {
	vec3 at;
	vec3 normal;
	vec3 right;
	vec3 down;
	float width;
};

Finish plain_finish() {
	return Finish(vec3(1.0), vec3(0.0), 0.5, 1.0);
}

Finish mix_finishes(Finish a, Finish b, float t) {
	return Finish(mix(a.color, b.color, t), mix(a.tilt, b.tilt, t), mix(a.height, b.height, t), mix(a.roughness, b.roughness, t));
}

// Hides the repeat by shifting the picture in each band of a slow noise, and letting the higher picture win
// where bands meet (after Quilez, "Texture repetition"). The shifts are Roberts's R2 sequence.
Finish scrambled(int layer, Pixel px, vec3 right, vec3 up, float tile, bool keeps_level) {
	const float SEAM = 0.3;
	vec3 u = right / tile;
	vec3 v = -up / tile;
	vec2 uv = vec2(dot(px.at, u), dot(px.at, v));
	vec2 dx = vec2(dot(px.right, u), dot(px.right, v));
	vec2 dy = vec2(dot(px.down, u), dot(px.down, v));
	vec2 shift = vec2(0.7548777, keeps_level ? 0.0 : 0.5698403);
	float band = 7.0 * lumps(0.55 * uv);
	vec3 at = vec3(uv + floor(band) * shift, float(layer));
	vec4 color = textureGrad(layer_colors, at, dx, dy);
	vec4 normal = textureGrad(layer_normals, at, dx, dy);
	float share = (fract(band) - 1.0 + SEAM) / SEAM;
	if (share > 0.0) {
		at.xy += shift;
		vec4 next = textureGrad(layer_colors, at, dx, dy);
		share = smoothstep(0.0, 1.0, share + 4.8 * share * (1.0 - share) * (next.a - color.a));
		color = mix(color, next, share);
		normal = mix(normal, textureGrad(layer_normals, at, dx, dy), share);
	}
	vec2 tilt = 2.0 * normal.xy - 1.0;
	return Finish(from_srgb(color.rgb) / layer_means[layer], tilt.x * right + tilt.y * up, color.a, normal.a);
}

// Projects a material from above, and on cliffs from the sides.
Finish triplanar(int layer, Pixel px, float tile) {
	bool is_bedded = layer_traits[layer].y > 0.5;
	vec3 parts = abs(px.normal) * vec3(1.0, is_bedded ? 0.55 : 1.0, 1.0);
	parts = max(parts - 0.8 * max(parts.x, max(parts.y, parts.z)), 0.0);
	parts *= parts;
	Finish result = plain_finish();
	float sum = 0.0;
	for (int axis = parts.x > 0.0 ? 0 : 1; axis < (parts.z > 0.0 ? 3 : 2); axis++) {
		if (parts[axis] > 0.0) {
			vec3 right = axis == 0 ? vec3(0.0, 0.0, -1.0) : vec3(1.0, 0.0, 0.0);
			vec3 up = axis == 1 ? vec3(0.0, 0.0, -1.0) : vec3(0.0, 1.0, 0.0);
			sum += parts[axis];
			result = mix_finishes(result, scrambled(layer, px, right, up, tile, is_bedded && axis != 1), parts[axis] / sum);
		}
	}
	return result;
}

// From afar a material would blur to its mean, so it is drawn again at two larger scales.
// Rock always has those octaves. Other materials have them only where leaves and pebbles cannot be made out.
Finish finish_of(int layer, Pixel px) {
	vec3 tiles = layer_traits[layer].x * vec3(1.0, 6.3, 39.7);
	vec3 shares = px.width / tiles;
	vec3 strengths = 1.0 - smoothstep(1.0 / 24.0, 1.0 / 8.0, shares);
	bool is_rock = layer_traits[layer].z > 0.5;
	strengths.yz *= is_rock ? 0.75 * smoothstep(1.0 / 8000.0, 1.0 / 1000.0, shares.yz) : 0.45 * smoothstep(1.0 / 500.0, 1.0 / 130.0, shares.yz);
	// The octaves that show are always neighbours.
	ivec3 shows = ivec3(greaterThan(strengths, vec3(0.0)));
	int first = (1 - shows.x) * (2 - shows.y);
	Finish result = plain_finish();
	for (int octave = first; octave < first + shows.x + shows.y + shows.z; octave++) {
		Finish f = triplanar(layer, px, tiles[octave]);
		float strength = strengths[octave];
		result.color *= mix(vec3(1.0), f.color, strength);
		result.tilt += strength * f.tilt;
		result.height += strength * (f.height - 0.5);
		result.roughness = octave == 0 ? mix(1.0, f.roughness, strength) : result.roughness;
	}
	return result;
}

// Adds blotches that are larger than a repeat.
vec3 mottled(vec3 color, Pixel px) {
	vec2 p = px.at.xz + 0.7 * px.at.y;
	color *= 1.0 + vec3(0.3, 0.26, 0.22) * fade(0.3, 1.15, px.width) * lumps(p / 2.3);
	return color * (1.0 + vec3(0.3, 0.2, 0.12) * fade(1.1, 4.5, px.width) * lumps(p / 9.0));
}

float greatest_of(vec4 first, vec4 second) {
	vec4 greater = max(first, second);
	return max(max(greater.r, greater.g), max(greater.b, greater.a));
}

// Lays the materials over each other, from the heaviest. Where they meet, the higher one wins, so that sand lies between
// stones and a road's edge is crisp. The colour also trades the colour map's blurred mix of their tints for the crisp one.
Finish blend_layers(vec4 first, vec4 second, Pixel px) {
	const float FAINTEST = 0.12; // of the greatest weight; a fainter material is not worth its pattern
	const float PATCH_SIZE = 1.7;
	const vec4 CHANNELS = vec4(0.0, 1.0, 2.0, 3.0);
	// The blend softens as pixels grow, until it leaves the weights as they are.
	float softness = mix(0.22, 1.0, clamp((px.width - 0.02) / 2.0, 0.0, 1.0));
	float patchiness = 0.7 * fade(0.25 * PATCH_SIZE, PATCH_SIZE, px.width);
	float weight = greatest_of(first, second);
	float faintest = FAINTEST * weight;
	Finish result = plain_finish();
	vec3 blurred = vec3(0.0);
	float laid = 0.0;
	float top = 0.0;
	while (weight > faintest) {
		int layer = int(greatest_of(step(weight, first) * CHANNELS, step(weight, second) * (CHANNELS + 4.0)));
		first *= vec4(notEqual(CHANNELS, vec4(float(layer))));
		second *= vec4(notEqual(CHANNELS + 4.0, vec4(float(layer))));
		weight *= smoothstep(faintest, 2.0 * faintest, weight);

		Finish f = finish_of(layer, px);
		f.color *= layer_tints[layer];
		float height = 0.3 + clamp(f.height + patchiness * lumps((px.at.xz + px.at.y) / PATCH_SIZE + 37.0 * float(layer)), 0.0, 1.0);
		vec2 claims = vec2(laid * top, weight * height);
		claims = max(claims - (1.0 - softness) * max(claims.x, claims.y), 0.0);
		float share = claims.y / (claims.x + claims.y);
		result = mix_finishes(result, f, share);
		top = mix(top, height, share);
		blurred += weight * layer_tints[layer];
		laid += weight;
		weight = greatest_of(first, second);
	}
	if (laid > 0.0) {
		result.color = mottled(result.color * laid / blurred, px);
	}
	return result;
}
