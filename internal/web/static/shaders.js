// Places are metres east and south. Heights are metres too, and are multiplied by zScale, the exaggeration.
const common = `#version 300 es
precision highp float;
precision highp int;
uniform vec3 toSun, eye;
uniform vec2 corner, extent;
uniform float zScale, haze;
uniform mat4 toScreen;

float heightAt(highp sampler2D sheet, ivec2 at) {
  return zScale * texelFetch(sheet, clamp(at, ivec2(0), textureSize(sheet, 0) - 1), 0).r;
}
float heightBetween(highp sampler2D sheet, vec2 at) {
  ivec2 first = ivec2(floor(at));
  vec2 t = fract(at);
  float north = mix(heightAt(sheet, first), heightAt(sheet, first + ivec2(1, 0)), t.x);
  return mix(north, mix(heightAt(sheet, first + ivec2(0, 1)), heightAt(sheet, first + 1), t.x), t.y);
}

// Lights a colour by its shares of direct sun and of open sky, and tone-maps it for the screen.
vec3 exposed(vec3 color, float direct, float open) {
  vec3 sun = 2.05 * exp(-vec3(0, 0.065, 0.17) / (toSun.z + 0.12));
  vec3 light = sun * direct + vec3(0.25, 0.33, 0.48) * open * (0.4 + 0.6 * open);
  return pow(1.0 - exp(-1.25 * pow(color, vec3(2.2)) * light / sqrt(toSun.z + 0.25)), vec3(1.0 / 2.2));
}
vec3 sky(vec3 toward) {
  vec3 horizon = mix(vec3(0.93, 0.78, 0.64), vec3(0.78, 0.85, 0.92), smoothstep(0.0, 0.35, toSun.z));
  vec3 color = mix(vec3(0.3, 0.5, 0.82), horizon, pow(1.0 - max(toward.z, 0.0), 4.0));
  return color + vec3(0.3, 0.24, 0.14) * pow(max(dot(toward, toSun), 0.0), 12.0);
}
vec3 hazed(vec3 color, vec3 position) {
  vec3 away = position - eye;
  return mix(sky(normalize(vec3(away.xy, 1e-3))), color, exp(-haze * length(away) / 3000.0));
}
float hash(vec2 at) { return fract(sin(dot(mod(at, 289.0), vec2(12.9898, 78.233))) * 43758.5453); }
float grain(vec2 at) {
  vec2 first = floor(at), t = smoothstep(0.0, 1.0, fract(at));
  float north = mix(hash(first), hash(first + vec2(1, 0)), t.x);
  return mix(north, mix(hash(first + vec2(0, 1)), hash(first + 1.0), t.x), t.y) - 0.5;
}
`;

const fullScreen = `#version 300 es
out vec2 screen;
void main() {
  screen = vec2(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1);
  gl_Position = vec4(screen, 0, 1);
}`;

/**
 * Bakes a sheet's lighting into a texture, once for each terrain and sun.
 * Shadows and ambient occlusion come from the whole terrain's sheet, even for a ring.
 */
const lighting = {
  vertex: fullScreen,
  fragment: `${common}
uniform highp sampler2D heights, wholeHeights;
uniform sampler2D texels, wholeTexels, shade;
uniform float top, wholeCell;
uniform bool isRing;
out vec4 color;

float sunlit(vec2 at) {
  vec2 toward = normalize(toSun.xy), size = vec2(textureSize(wholeHeights, 0));
  float z = heightBetween(wholeHeights, at), rise = wholeCell * toSun.z / length(toSun.xy), lit = 1.0;
  for (float far = 1.5; z + far * rise < top && lit > 0.0; far = far * 1.13 + 0.6) {
    vec2 there = at + toward * far;
    if (any(lessThan(there, vec2(0))) || any(greaterThan(there, size))) break;
    float ground = isRing ? heightBetween(wholeHeights, there) : heightAt(wholeHeights, ivec2(there + 0.5));
    lit = min(lit, 0.5 + 14.0 * (z + far * rise - ground) / (far * wholeCell));
  }
  return smoothstep(0.0, 1.0, lit);
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy), east = ivec2(1, 0), south = ivec2(0, 1);
  vec2 size = vec2(textureSize(heights, 0)), cells = extent / (size - 1.0);
  vec2 onWhole = (corner + vec2(at) * cells) / wholeCell;
  vec2 fall = vec2(
    heightAt(heights, at - east) - heightAt(heights, at + east),
    heightAt(heights, at - south) - heightAt(heights, at + south));
  float direct = max(dot(normalize(vec3(fall / cells / 2.0, 1)), toSun), 0.0);
  if (direct > 0.0) direct *= sunlit(onWhole) * (1.0 - 0.8 * texture(shade, (vec2(at) + 0.8) / size).r);
  float open = texture(wholeTexels, (onWhole + 0.5) / vec2(textureSize(wholeTexels, 0))).a;
  vec4 texel = texelFetch(texels, at, 0);
  color = vec4(exposed(texel.rgb, direct, open), int(texel.a * 255.0 + 0.5) & 1);
}`,
};

/** Lays the materials over a sheet's baked colours. */
const materials = `
uniform mediump sampler2DArray materialColors, materialNormals;
uniform sampler2D firstWeights, lastWeights, texels;
uniform vec4 meanAndTile[8];
uniform vec3 nearColor[8];
uniform float materialCount, materialReach;

// A place on a plane of projection, in metres, and how it changes from pixel to pixel.
struct Projection { vec2 at, dx, dy; };

// Returns a material's colour over its mean, times the light on its bumps, and its height.
// Patches of ground shift the pictures along their rows, which hides the repeat and keeps beds level.
vec4 pattern(int i, Projection p, vec2 sunAlong) {
  float perTile = 1.0 / meanAndTile[i].w, patchIndex = 5.0 * grain(0.45 * perTile * p.at);
  vec4 sum = vec4(0);
  for (float k = 0.0; k < 2.0; k++) {
    float weight = smoothstep(0.35, 0.65, abs(1.0 - k - fract(patchIndex)));
    if (weight == 0.0) continue;
    vec3 uv = vec3(perTile * p.at + vec2(fract(0.618 * (floor(patchIndex) + k)), 0), i);
    vec4 texel = textureGrad(materialColors, uv, perTile * p.dx, perTile * p.dy);
    vec2 tilt = 2.0 * textureGrad(materialNormals, uv, perTile * p.dx, perTile * p.dy).xy - 1.0;
    sum += weight * vec4(texel.rgb / meanAndTile[i].rgb * max(1.0 + dot(tilt, sunAlong), 0.3), texel.a);
  }
  return sum;
}

// Returns what the materials multiply a place's light by. Where two meet, the higher one lies on top.
vec3 materialTint(vec2 uv, vec3 position, vec3 face, vec3 dx, vec3 dy) {
  Projection above = Projection(position.xy, dx.xy, dy.xy);
  vec3 along = abs(face.x) > abs(face.y) ? vec3(0, 1, 0) : vec3(1, 0, 0);
  Projection aside = Projection(
    vec2(dot(position, along), -position.z), vec2(dot(dx, along), -dx.z), vec2(dot(dy, along), -dy.z));
  float steep = smoothstep(0.72, 0.58, abs(face.z));
  vec4 first = textureLod(firstWeights, uv, 0.0), last = textureLod(lastWeights, uv, 0.0), sum = vec4(0);
  vec3 mapped = pow(textureLod(texels, uv, 0.0).rgb, vec3(2.2)) + 1e-3;
  for (int i = 0; i < int(materialCount); i++) {
    float weight = i < 4 ? first[i & 3] : last[i & 3];
    if (weight < 0.04) continue;
    vec4 found = vec4(0);
    if (steep < 1.0) found += (1.0 - steep) * pattern(i, above, vec2(toSun.x, -toSun.y));
    if (steep > 0.0) found += steep * pattern(i, aside, vec2(dot(toSun, along), toSun.z));
    float claim = pow(weight * (0.4 + found.a), 6.0) + 1e-12;
    sum += claim * vec4(found.rgb * mix(vec3(1), nearColor[i] / mapped, 0.55), 1);
  }
  return sum.a > 0.0 ? sum.rgb / sum.a : vec3(1);
}

// Multiplies the light of a colour that has been through exposed.
vec3 tinted(vec3 color, vec3 by) { return pow(1.0 - pow(max(1.0 - pow(color, vec3(2.2)), 1e-4), by), vec3(1.0 / 2.2)); }
`;

/** Draws a sheet as a grid. Its outermost vertices hang down, to form the block's sides or a ring's skirt. */
const ground = {
  vertex: `${common}
uniform highp sampler2D heights;
uniform vec2 grid;
uniform float base;
out vec2 share;
out vec3 position;
out float hanging;

void main() {
  vec2 at = vec2(gl_VertexID % (int(grid.x) + 3), gl_VertexID / (int(grid.x) + 3)) - 1.0;
  share = clamp(at / grid, 0.0, 1.0);
  hanging = float(any(lessThan(at, vec2(0))) || any(greaterThan(at, grid)));
  float z = heightBetween(heights, share * vec2(textureSize(heights, 0) - 1));
  position = vec3(corner + share * extent, mix(z, base, hanging));
  gl_Position = toScreen * vec4(position, 1);
}`,

  fragment: `${common}${materials}
uniform sampler2D lit;
uniform vec4 hole; // west, north, east and south of what a finer sheet draws
uniform bool isWalking;
in vec2 share;
in vec3 position;
in float hanging;
out vec4 color;

void main() {
  vec2 size = vec2(textureSize(lit, 0)), uv = (share * (size - 1.0) + 0.5) / size;
  vec4 ground = texture(lit, uv);
  vec3 dx = dFdx(position), dy = dFdy(position), toEye = normalize(eye - position), face = normalize(cross(dx, dy));
  if (all(greaterThan(position.xy, hole.xy)) && all(lessThan(position.xy, hole.zw))) discard;
  if (isWalking) {
    float near = 1.0 / (1.0 + distance(eye, position) / 25.0);
    vec2 ripple = vec2(grain(position.xy * 1.7), grain(position.yx * 2.3 + 7.0));
    vec3 mirrored = reflect(-toEye, normalize(vec3(0.12 * near * ripple, 1)));
    vec3 water = mix(ground.rgb, 0.9 * sky(mirrored), 0.08 + 0.6 * pow(1.0 - abs(toEye.z), 5.0));
    vec3 land = ground.rgb;
    float far = distance(eye, position);
    if (far < materialReach && ground.a < 0.7) {
      float faded = smoothstep(0.4 * materialReach, materialReach, far);
      land = tinted(land, mix(materialTint(uv, position, face, dx, dy), vec3(1), faded));
    }
    color = vec4(hazed(mix(land, water, smoothstep(0.3, 0.7, ground.a)), position), 1);
  } else if (hanging > 0.0) {
    float depth = position.z / max(extent.x, extent.y);
    float beds = 1.0 + 0.05 * sin(depth * 310.0) + 0.035 * sin(depth * 830.0);
    color = vec4(vec3(0.42, 0.35, 0.29) * beds * (0.75 + 0.3 * dot(face * sign(dot(face, toEye)), toSun)), 1);
  } else {
    float mirror = 0.5 * pow(1.0 - max(toEye.z, 0.0), 4.0), glint = pow(max(normalize(toEye + toSun).z, 0.0), 160.0);
    color = vec4(mix(ground.rgb, vec3(0.68, 0.78, 0.9), ground.a * mirror) + ground.a * 0.35 * glint, 1);
  }
}`,
};

const instanced = `${common}
layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 vertexNormal;
layout(location = 2) in vec3 vertexColor;
layout(location = 3) in vec2 vertexUV;
layout(location = 4) in vec3 foot;
layout(location = 5) in vec3 up;
layout(location = 6) in vec3 pose; // yaw in radians, size, and 1 if the sun reaches it
out vec2 uv;

// Turns a model's vector, which has y up, by the yaw, and then tips it the shortest way toward up.
vec3 posed(vec3 v) {
  float c = cos(pose.x), s = sin(pose.x);
  v = vec3(mat2(c, s, -s, c) * v.xz, v.y);
  vec3 axis = vec3(-up.y, up.x, 0);
  return v + cross(axis, v) + cross(axis, cross(axis, v)) / (1.0 + up.z);
}
`;

const skinned = `${common}
uniform sampler2D skin;
uniform float cutoff;
in vec2 uv;
out vec4 color;

vec3 skinColor() {
  vec4 texel = texture(skin, uv);
  // Mipmaps average leaves with the holes between them, which would thin distant crowns.
  float level = log2(max(length(fwidth(uv) * vec2(textureSize(skin, 0))), 1.0));
  if (texel.a * (1.0 + 0.15 * level) < cutoff) discard;
  return texel.rgb;
}
`;

/** Draws plants, rocks and bridges. */
const props = {
  vertex: `${instanced}
out vec3 position, normal, tint;
out float sunlit;
void main() {
  position = foot + pose.y * posed(vertex);
  normal = posed(vertexNormal);
  tint = vertexColor * (1.15 - 0.3 * fract(pose.x * 7.0));
  sunlit = pose.z;
  uv = vertexUV;
  gl_Position = toScreen * vec4(position, 1);
}`,

  fragment: `${skinned}
uniform vec3 factor;
uniform bool doubleSided, translucent;
in vec3 position, normal, tint;
in float sunlit;
void main() {
  vec3 albedo = skinColor() * tint * factor, facing = normalize(normal);
  if (!gl_FrontFacing && !doubleSided) discard;
  if (!gl_FrontFacing && !translucent) facing = -facing;
  float toward = dot(facing, toSun), direct = translucent ? 0.25 + 0.65 * max(toward, 0.0) : max(toward, 0.0);
  color = vec4(hazed(exposed(pow(albedo, vec3(1.0 / 2.2)), sunlit * direct, 0.95 + 0.15 * facing.z), position), 1);
}`,
};

/** Draws their shadows on a sheet, as if the ground around each were level. */
const propShadows = {
  vertex: `${instanced}
void main() {
  vec3 offset = pose.y * posed(vertex);
  vec2 place = foot.xy + offset.xy - toSun.xy * max(offset.z, 0.0) / max(toSun.z, 0.25);
  uv = vertexUV;
  gl_Position = vec4(2.0 * (place - corner) / extent - 1.0, 0, 1);
}`,
  fragment: `${skinned}
void main() {
  skinColor();
  color = vec4(1);
}`,
};

const skyDome = {
  vertex: fullScreen,
  fragment: `${common}
uniform mat3 toWorld;
in vec2 screen;
out vec4 color;
void main() {
  vec3 toward = normalize(toWorld * vec3(screen, 1));
  color = vec4(sky(toward) + smoothstep(0.9997, 0.9999, dot(toward, toSun)), 1);
}`,
};

export const shaders = { lighting, ground, props, propShadows, skyDome };
