const common = `#version 300 es
precision highp float;
precision highp int;
// Heights are in units of the terrain's longer side, up from its lowest point.
uniform highp sampler2D heights;
float heightAt(ivec2 at) { return texelFetch(heights, clamp(at, ivec2(0), textureSize(heights, 0) - 1), 0).r; }
float heightBetween(vec2 at) {
  ivec2 corner = ivec2(floor(at));
  vec2 t = fract(at);
  return mix(mix(heightAt(corner), heightAt(corner + ivec2(1, 0)), t.x), mix(heightAt(corner + ivec2(0, 1)), heightAt(corner + 1), t.x), t.y);
}
`;

/** Lights the ground into a texture, once for each terrain and sun. */
export const lighting = {
  vertex: `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`,

  fragment: `${common}
uniform sampler2D texels;
uniform vec3 toSun; // east, south, up
uniform float top;
out vec4 color;

float sunlit(vec2 at, float z, float cells) {
  vec2 toward = normalize(toSun.xy), size = vec2(textureSize(heights, 0));
  float rise = toSun.z / length(toSun.xy) / cells, lit = 1.0;
  for (float far = 1.5; z + far * rise < top && lit > 0.0; far = far * 1.13 + 0.6) {
    vec2 there = at + toward * far;
    if (any(lessThan(there, vec2(0))) || any(greaterThan(there, size))) break;
    lit = min(lit, 0.5 + 14.0 * cells * (z + far * rise - heightAt(ivec2(there + 0.5))) / far);
  }
  return smoothstep(0.0, 1.0, lit);
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy), size = textureSize(heights, 0);
  float cells = float(max(size.x, size.y) - 1);
  vec2 fall = vec2(heightAt(at - ivec2(1, 0)) - heightAt(at + ivec2(1, 0)), heightAt(at - ivec2(0, 1)) - heightAt(at + ivec2(0, 1)));
  vec3 normal = normalize(vec3(fall * cells / 2.0, 1));
  vec4 texel = texelFetch(texels, at, 0);
  float direct = max(dot(normal, toSun), 0.0), air = 1.0 / (toSun.z + 0.12);
  if (direct > 0.0) direct *= sunlit(vec2(at), heightAt(at), cells);
  vec3 light = 2.05 * exp(-air * vec3(0, 0.065, 0.17)) * direct + vec3(0.25, 0.33, 0.48) * texel.a * (0.4 + 0.6 * texel.a);
  vec3 leaving = pow(texel.rgb, vec3(2.2)) * light / sqrt(toSun.z + 0.25);
  color = vec4(pow(1.0 - exp(-1.25 * leaving), vec3(1.0 / 2.2)), int(texel.a * 255.0 + 0.5) & 1);
}`,
};

/** Draws a grid of vertices, whose outermost ring hangs down as the block's sides. */
export const drawing = {
  vertex: `${common}
uniform mat4 toScreen;
uniform vec2 grid, extent;
out vec2 share;
out vec3 position;
out float hanging;

void main() {
  vec2 at = vec2(gl_VertexID % (int(grid.x) + 3), gl_VertexID / (int(grid.x) + 3)) - 1.0;
  share = clamp(at / grid, 0.0, 1.0);
  hanging = float(any(lessThan(at, vec2(0))) || any(greaterThan(at, grid)));
  position = vec3((share - 0.5) * extent, mix(heightBetween(share * vec2(textureSize(heights, 0) - 1)), -0.03, hanging));
  gl_Position = toScreen * vec4(position, 1);
}`,

  fragment: `${common}
uniform sampler2D lit;
uniform vec3 toSun, eye;
in vec2 share;
in vec3 position;
in float hanging;
out vec4 color;

void main() {
  vec2 size = vec2(textureSize(lit, 0));
  vec4 ground = texture(lit, (share * (size - 1.0) + 0.5) / size);
  vec3 toEye = normalize(eye - position);
  vec3 face = normalize(cross(dFdx(position), dFdy(position)));
  if (hanging > 0.0) {
    float beds = 1.0 + 0.05 * sin(position.z * 310.0) + 0.035 * sin(position.z * 830.0);
    color = vec4(vec3(0.42, 0.35, 0.29) * beds * (0.75 + 0.3 * dot(face * sign(dot(face, toEye)), toSun)), 1);
    return;
  }
  float mirror = 0.5 * pow(1.0 - max(toEye.z, 0.0), 4.0), glint = pow(max(normalize(toEye + toSun).z, 0.0), 160.0);
  color = vec4(mix(ground.rgb, vec3(0.68, 0.78, 0.9), ground.a * mirror) + ground.a * 0.35 * glint, 1);
}`,
};
