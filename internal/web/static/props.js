import { degree } from "./camera.js";
import { models } from "./models.js";

/** Draws simple models for the scatter and the bridges around a walker. */
export class Props {
  #gl;
  /** @type {Map<string, {array: WebGLVertexArrayObject, instances: WebGLBuffer, corners: number, count: number}>} */
  #forms = new Map();

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
    for (const [form, { vertices, indices }] of Object.entries(models)) {
      const [array, shape, instances] = [gl.createVertexArray(), gl.createBuffer(), gl.createBuffer()];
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
   * Uploads the instances, each standing on the finest ground that has been fetched.
   * @param {import("./land.js").Land} land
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
          const keepsHeight = form === "plank" || sheet.isWaterAt([east, south]);
          const z = land.zScale * (keepsHeight ? height : sheet.heightAt([east, south]));
          const isShaded = land.whole.hit([east, south, land.zScale * height + size], toSun, land.zScale, 0.5);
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
