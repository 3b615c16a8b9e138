import { call, unpack } from "./api.js";

/**
 * @typedef {import("./camera.js").Vector} Vector
 * @typedef {{tile: number, mean: Vector, color: Vector, colors: Uint8Array, normals: Uint8Array}} Material
 *   The alpha of its colours is its height.
 * @typedef {{skin: number, vertices: Float32Array, indices: Uint32Array}} Part
 * @typedef {{levels: Part[][], origin: Vector}} Model
 * @typedef {object} Skin
 * @property {number} width
 * @property {number} height
 * @property {Vector} factor
 * @property {number} cutoff
 * @property {boolean} doubleSided
 * @property {boolean} translucent
 * @property {Uint8Array} texels
 *
 * @typedef {object} Assets The materials and models of a level, as previews and targets have them.
 * @property {string} key changes whenever they do
 * @property {number} materialSize
 * @property {Material[]} materials
 * @property {Model[][]} entries the variants of each scatter entry
 * @property {Model[]} bridges
 * @property {Skin[]} skins
 */

/** A vertex has a position, a normal, a colour and a UV. */
export const floatsPerVertex = 11;

/**
 * @param {import("./api.js").Request} request
 * @param {string} key
 * @param {AbortSignal} [signal]
 * @returns {Promise<Assets>}
 */
export async function fetchAssets(request, key, signal) {
  const { header, floats, bytes } = await unpack(await call("assets", request, signal));
  const pictureBytes = 4 * header.materialSize ** 2;
  /** @type {(sent: {skin: number, vertices: number, triangles: number}) => Part} */
  function part(sent) {
    const [vertices, { buffer, byteOffset, length }] = [floats(floatsPerVertex * sent.vertices), floats(3 * sent.triangles)];
    return { skin: sent.skin, vertices, indices: new Uint32Array(buffer, byteOffset, length) };
  }
  /** @type {(sent: {levels: any[][], origin: Vector}) => Model} */
  const model = ({ levels, origin }) => ({ levels: levels.map((parts) => parts.map(part)), origin });
  // The arrays come in this order.
  return {
    key,
    materialSize: header.materialSize,
    materials: header.materials.map((/** @type {Material} */ sent) =>
      ({ ...sent, colors: bytes(pictureBytes), normals: bytes(pictureBytes) })),
    entries: header.entries.map((/** @type {any[]} */ variants) => variants.map(model)),
    bridges: header.bridges.map(model),
    skins: header.skins.map((/** @type {Skin} */ sent) => ({ ...sent, texels: bytes(4 * sent.width * sent.height) })),
  };
}
