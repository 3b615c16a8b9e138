import { degree } from "./camera.js";
import { triangles } from "./gpu.js";

/**
 * @typedef {object} Part An outline that is turned about an upright axis. Lengths are shares of the whole height.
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

/** @type {Record<string, Part[]>} */
const forms = {
  conifer: [trunk(0.016, 0.3), {
    color: needles,
    outline: [[0, 0.22], [0.2, 0.16], [0.08, 0.38], [0.16, 0.35], [0.055, 0.57], [0.115, 0.54], [0.03, 0.76],
      [0.07, 0.73], [0, 1]],
  }],
  broadleaf: [
    trunk(0.025, 0.5),
    lump(leaves, 0.24, 0.45, 1),
    lump(leaves, 0.2, 0.3, 0.7, [0.17, 0.05]),
    lump(leaves, 0.22, 0.33, 0.78, [-0.14, -0.09]),
  ],
  palm: [trunk(0.016, 0.92), { color: leaves, outline: [[0, 0.9], [0.3, 0.8], [0.17, 0.98], [0, 0.94]] }],
  bush: [lump(leaves, 0.55, -0.15, 1), lump(leaves, 0.42, -0.15, 0.65, [0.4, 0.15])],
  rock: [lump([0.52, 0.5, 0.47], 0.75, -0.4, 0.85)],
};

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

/** Stand-ins for the scatter around a walker. */
export class Props {
  #gl;
  /** @type {Map<string, {array: WebGLVertexArrayObject, instances: WebGLBuffer, corners: number, count: number}>} */
  #forms = new Map();

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
    for (const [form, parts] of Object.entries(forms)) {
      const [array, shape, instances] = [gl.createVertexArray(), gl.createBuffer(), gl.createBuffer()];
      const { vertices, indices } = model(parts);
      gl.bindVertexArray(array);
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
      gl.bindBuffer(gl.ARRAY_BUFFER, shape);
      gl.bufferData(gl.ARRAY_BUFFER, vertices, gl.STATIC_DRAW);
      // Each buffer holds two vectors of three floats.
      for (const [location, buffer] of [shape, shape, instances, instances].entries()) {
        gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
        gl.enableVertexAttribArray(location);
        gl.vertexAttribPointer(location, 3, gl.FLOAT, false, 24, 12 * (location % 2));
        gl.vertexAttribDivisor(location, Number(buffer === instances));
      }
      this.#forms.set(form, { array, instances, corners: indices.length, count: 0 });
    }
    gl.bindVertexArray(null);
  }

  /**
   * Stands the instances on the finest ground that there is.
   * @param {import("./scene.js").Land} land
   * @param {import("./camera.js").Vector} toSun
   */
  load(land, toSun) {
    const gl = this.#gl;
    for (const [form, buffers] of this.#forms) {
      const values = [];
      for (const { instances } of land.stands.filter((stand) => stand.form === form)) {
        for (let i = 0; i < instances.length; i += 5) {
          const [east = 0, south = 0, height = 0, yaw = 0, size = 0] = instances.subarray(i, i + 5);
          const sheet = land.sheetAt([east, south]);
          const z = land.lift * (sheet.isWaterAt([east, south]) ? height : sheet.heightAt([east, south]));
          const isShaded = land.whole.hit([east, south, land.lift * height + size], toSun, land.lift, 0.5);
          values.push(east, south, z, yaw * degree, size, Number(!isShaded));
        }
      }
      gl.bindBuffer(gl.ARRAY_BUFFER, buffers.instances);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.DYNAMIC_DRAW);
      buffers.count = values.length / 6;
    }
  }

  draw() {
    const gl = this.#gl;
    for (const { array, corners, count } of this.#forms.values()) {
      gl.bindVertexArray(array);
      if (count) gl.drawElementsInstanced(gl.TRIANGLES, corners, gl.UNSIGNED_SHORT, 0, count);
    }
    gl.bindVertexArray(null);
  }
}
