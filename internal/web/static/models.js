import { triangles } from "./gpu.js";

/**
 * @typedef {object} Part A surface of revolution about an upright axis. Lengths are shares of the model's height.
 * @property {number[]} color
 * @property {[number, number][]} outline radius and height, from the bottom up
 * @property {[number, number]} [axis]
 */

const sides = 7;
const [bark, needles, leaves] = [[0.36, 0.29, 0.22], [0.2, 0.31, 0.19], [0.3, 0.42, 0.19]];

/** @type {(radius: number, top: number) => Part} */
const trunk = (radius, top) => ({ color: bark, outline: [[1.2 * radius, -0.08], [0.6 * radius, top]] });

/** @type {(color: number[], radius: number, bottom: number, top: number, axis?: [number, number]) => Part} */
function lump(color, radius, bottom, top, axis) {
  const outline = [[0, 0], [0.8, 0.14], [1, 0.48], [0.65, 0.85], [0, 1]];
  return { color, axis, outline: outline.map(([r = 0, z = 0]) => [r * radius, bottom + z * (top - bottom)]) };
}

/**
 * Returns each vertex's position and colour, and the triangles.
 * @param {Part[]} parts
 */
function model(parts) {
  /** @type {[number[], number[]]} */
  const [vertices, indices] = [[], []];
  for (const { color, outline, axis: [east, south] = [0, 0] } of parts) {
    const first = vertices.length / 6;
    indices.push(...triangles(sides, outline.length - 1).map((i) => first + i));
    for (const [level, [radius, z]] of outline.entries()) {
      for (let side = 0; side <= sides; side++) {
        const angle = (2 * Math.PI * (side + level / 2)) / sides;
        const uneven = radius * Math.sin(first + 5.3 * level + 12.9 * (side % sides));
        const reach = radius + 0.18 * uneven;
        vertices.push(east + reach * Math.cos(angle), south + reach * Math.sin(angle), z + 0.1 * uneven, ...color);
      }
    }
  }
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(indices) };
}

/** Returns the vertices and indices of a bridge's plank. It is 1 across the road, and an eighth of that along it. */
function plank() {
  const [halfLength, timber] = [0.066, [0.5, 0.41, 0.3]];
  /** @type {(size: number, z: number) => number[]} */
  const rim = (size, z) => [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].flatMap(([x = 0, y = 0]) =>
    [0.5 * size * x, halfLength * size * y, z, ...timber]);
  const vertices = [...rim(1, -0.07), ...rim(1, 0.005), ...rim(0, 0.005)];
  return { vertices: new Float32Array(vertices), indices: new Uint16Array(triangles(4, 2)) };
}

/** Returns the vertices and indices of a tuft of grass, whose blades lean outward. */
function tuft() {
  const [blades, root, tip] = [9, [0.28, 0.38, 0.18], [0.42, 0.51, 0.25]];
  const vertices = Array.from({ length: blades }, (_, i) => {
    const [x, y, out] = [Math.cos(2.4 * i), Math.sin(2.4 * i), 0.08 * i];
    const foot = [-0.035, 0.035].flatMap((aside) => [out * x - aside * y, out * y + aside * x, -0.1, ...root]);
    return [...foot, (out + 0.25) * x, (out + 0.25) * y, 1 - 0.05 * i, ...tip];
  });
  return { vertices: new Float32Array(vertices.flat()), indices: new Uint16Array(3 * blades).map((_, i) => i) };
}

/** The model for each form of scatter. */
export const models = {
  conifer: model([trunk(0.016, 0.3), {
    color: needles,
    outline: [[0, 0.22], [0.2, 0.16], [0.08, 0.38], [0.16, 0.35], [0.055, 0.57], [0.115, 0.54], [0.03, 0.76],
      [0.07, 0.73], [0, 1]],
  }]),
  broadleaf: model([
    trunk(0.025, 0.5),
    lump(leaves, 0.24, 0.45, 1),
    lump(leaves, 0.2, 0.3, 0.7, [0.17, 0.05]),
    lump(leaves, 0.22, 0.33, 0.78, [-0.14, -0.09]),
  ]),
  palm: model([trunk(0.016, 0.92), { color: leaves, outline: [[0, 0.9], [0.3, 0.8], [0.17, 0.98], [0, 0.94]] }]),
  bush: model([lump(leaves, 0.55, -0.15, 1), lump(leaves, 0.42, -0.15, 0.65, [0.4, 0.15])]),
  rock: model([lump([0.52, 0.5, 0.47], 0.75, -0.4, 0.85)]),
  grass: tuft(),
  birch: model([trunk(0.012, 0.5), lump(leaves, 0.22, 0.28, 1)]),
  cactus: model([{ color: leaves, outline: [[0.045, -0.08], [0.045, 0.96], [0, 1]] }]),
  dead_tree: model([trunk(0.022, 1)]),
  reed: tuft(),
  fern: tuft(),
  plank: plank(),
};
