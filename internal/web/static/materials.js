import { repeatingTexture } from "./gpu.js";

/** The GPU's copy of the ground's materials. */
export class Materials {
  #gl;
  /** @type {import("./assets.js").Assets | undefined} */
  #assets;
  /** @type {WebGLTexture[]} */
  #textures = [];
  /** @type {Record<string, any>} */
  uniforms = {};

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    this.#gl = gl;
    this.#upload([], 1); // a shader's samplers need textures even while it does not read them
  }

  /** @param {import("./assets.js").Assets | undefined} assets */
  load(assets) {
    if (!assets || assets === this.#assets) return;
    this.#assets = assets;
    this.#upload(assets.materials, assets.materials.length > 0 ? assets.materialSize : 1);
  }

  /**
   * @param {import("./assets.js").Material[]} materials
   * @param {number} size
   */
  #upload(materials, size) {
    const gl = this.#gl;
    /** @type {(format: number, name: "colors" | "normals") => WebGLTexture} */
    const layers = (format, name) => repeatingTexture(gl, gl.TEXTURE_2D_ARRAY, () => {
      const texels = new Uint8Array(4 * size * size * Math.max(materials.length, 1));
      materials.forEach((material, i) => texels.set(material[name], 4 * size * size * i));
      gl.texImage3D(gl.TEXTURE_2D_ARRAY, 0, format, size, size, texels.length / (4 * size * size), 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
    });
    for (const texture of this.#textures) gl.deleteTexture(texture);
    this.#textures = [layers(gl.SRGB8_ALPHA8, "colors"), layers(gl.RGBA8, "normals")];
    this.uniforms = { materialColors: this.#textures[0], materialNormals: this.#textures[1], materialCount: materials.length };
    if (materials.length === 0) return;
    this.uniforms["meanAndTile[0]"] = materials.flatMap(({ mean, tile }) => [...mean, tile]);
    this.uniforms["nearColor[0]"] = materials.flatMap(({ color }) => color);
  }
}
