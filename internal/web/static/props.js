import { floatsPerVertex } from "./assets.js";
import { degree } from "./camera.js";
import { repeatingTexture } from "./gpu.js";

/**
 * @typedef {import("./assets.js").Assets} Assets
 * @typedef {{array: WebGLVertexArrayObject, skin: number, corners: number}} LoadedPart
 * @typedef {{parts: LoadedPart[], instances: WebGLBuffer, values: number[]}} Batch One level of detail of one model.
 */

/** An instance takes the first level of detail whose figure its height over its distance passes, or else the last. */
const finerLevels = [0.3, 0.07];
/** An instance has its foot, its up vector, and its yaw, size and share of the sun. */
const floatsPerInstance = 9;

/** Draws the scatter and the bridges around a walker. */
export class Props {
  #gl;
  /** @type {Assets | undefined} */
  #assets;
  /** @type {Batch[][][]} by entry, variant and level */
  #entries = [];
  /** @type {Batch[]} */
  #batches = [];
  /** @type {WebGLTexture[]} */
  #skins = [];
  /** @type {WebGLBuffer[]} */
  #buffers = [];

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
  }

  /**
   * Uploads the instances, each standing on the finest ground that has been fetched.
   * @param {import("./land.js").Land} land
   * @param {import("./camera.js").Vector} toSun
   */
  load(land, toSun) {
    const gl = this.#gl;
    if (land.assets && land.assets !== this.#assets) this.#loadModels(land.assets);
    for (const batch of this.#batches) batch.values = [];
    for (const [entry, { instances, poses }] of land.stands.entries()) {
      for (let i = 0; i < poses.length; i += 5) {
        const [east = 0, south = 0, height = 0, yaw = 0, size = 0] = instances.subarray(i, i + 5);
        const [variant = 0, sink = 0, ...up] = poses.subarray(i, i + 5);
        const sheet = land.sheetAt([east, south]);
        const z = land.zScale * (sheet.isWaterAt([east, south]) ? height : sheet.heightAt([east, south])) - sink * size;
        const isShaded = land.whole.hit([east, south, land.zScale * height + size], toSun, land.zScale, 0.5);
        const far = Math.hypot(east - (land.middle[0] ?? 0), south - (land.middle[1] ?? 0));
        const level = finerLevels.filter((least) => size < least * far).length;
        this.#entries[entry]?.[variant]?.[level]?.values.push(east, south, z, ...up, yaw * degree, size, Number(!isShaded));
      }
    }
    const bridges = land.assets?.bridges ?? [];
    for (const [i, { origin: [east, z, south] }] of bridges.entries()) {
      this.#batches.at(i - bridges.length)?.values.push(east, south, z, 0, 0, 1, 0, 1, 1);
    }
    for (const { instances, values } of this.#batches) {
      gl.bindBuffer(gl.ARRAY_BUFFER, instances);
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(values), gl.DYNAMIC_DRAW);
    }
  }

  /**
   * @param {import("./gpu.js").Program} program
   * @param {Record<string, any>} uniforms
   */
  draw(program, uniforms) {
    const gl = this.#gl;
    for (const { parts, values } of this.#batches.filter((batch) => batch.values.length > 0)) {
      for (const { array, skin, corners } of parts) {
        program.use({ ...uniforms, ...this.#assets?.skins[skin], skin: this.#skins[skin] });
        gl.bindVertexArray(array);
        gl.drawElementsInstanced(gl.TRIANGLES, corners, gl.UNSIGNED_INT, 0, values.length / floatsPerInstance);
      }
    }
    gl.bindVertexArray(null);
  }

  /** @param {Assets} assets */
  #loadModels(assets) {
    const gl = this.#gl;
    for (const buffer of this.#buffers.splice(0)) gl.deleteBuffer(buffer);
    for (const { array } of this.#batches.splice(0).flatMap((batch) => batch.parts)) gl.deleteVertexArray(array);
    for (const skin of this.#skins) gl.deleteTexture(skin);
    this.#assets = assets;
    this.#skins = assets.skins.map(({ width, height, texels }) => repeatingTexture(gl, gl.TEXTURE_2D, () =>
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels)));
    this.#entries = assets.entries.map((variants) => variants.map(({ levels }) => levels.map((parts) => this.#addBatch(parts))));
    for (const { levels } of assets.bridges) this.#addBatch(levels[0] ?? []); // these are the last batches
  }

  /** @type {(parts: import("./assets.js").Part[]) => Batch} */
  #addBatch(parts) {
    const gl = this.#gl;
    /** @type {(target: number, data: ArrayBufferView) => WebGLBuffer} */
    const upload = (target, data) => {
      const buffer = gl.createBuffer();
      this.#buffers.push(buffer);
      gl.bindBuffer(target, buffer);
      gl.bufferData(target, data, gl.STATIC_DRAW);
      return buffer;
    };
    /** @type {(first: number, sizes: number[], stride: number, divisor: number) => void} */
    const describe = (first, sizes, stride, divisor) => sizes.forEach((size, i) => {
      gl.enableVertexAttribArray(first + i);
      gl.vertexAttribPointer(first + i, size, gl.FLOAT, false, 4 * stride, 12 * i);
      gl.vertexAttribDivisor(first + i, divisor);
    });
    const instances = upload(gl.ARRAY_BUFFER, new Float32Array());
    const loaded = parts.map(({ skin, vertices, indices }) => {
      const array = gl.createVertexArray();
      gl.bindVertexArray(array);
      upload(gl.ELEMENT_ARRAY_BUFFER, indices);
      upload(gl.ARRAY_BUFFER, vertices);
      describe(0, [3, 3, 3, 2], floatsPerVertex, 0);
      gl.bindBuffer(gl.ARRAY_BUFFER, instances);
      describe(4, [3, 3, 3], floatsPerInstance, 1);
      return { array, skin, corners: indices.length };
    });
    gl.bindVertexArray(null);
    const batch = { parts: loaded, instances, values: [] };
    this.#batches.push(batch);
    return batch;
  }
}
