import { Sheet } from "./sheet.js";

/**
 * @typedef {Record<string, any>} Values A preset or a part of one, with its defaults spelled out.
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {{text: string, name: string, side: number}} Request
 * @typedef {{form: string, instances: Float32Array, poses: Float32Array}} Stand
 *   The instances of one scatter entry, as five floats each: east, south, height, yaw and size. Each has a pose
 *   of five floats too: its variant, its sink as a share of its size, and its up vector.
 * @typedef {{rings: Sheet[], stands: Stand[], assetsKey: string}} Surroundings
 * @typedef {{text: string, revision: string}} Snapshot
 * @typedef {{key: string, text: string}} Note The key is the path of the preset key that caused the note, or empty.
 *
 * @typedef {object} Setup
 * @property {string} name
 * @property {string} id
 * @property {string} path
 * @property {string[]} heightmaps the heightmap files in the preset's folder
 * @property {string[]} stamps ready-made heightmaps that the server can write into that folder
 * @property {boolean} builtIn
 * @property {boolean} canSave
 * @property {Snapshot} file
 * @property {Record<string, string>} presets
 * @property {import("./fields.js").Schema} schema
 * @property {string[]} maps
 * @property {{group: string, name: string}[]} downloads
 *
 * @typedef {object} Terrain
 * @property {number} width
 * @property {number} height
 * @property {number} cell
 * @property {Place} extent
 * @property {number} lowest
 * @property {number} highest
 * @property {Note[]} notes
 * @property {string[]} surfaces
 * @property {{kind: string, points: Place[]}[]} lines
 * @property {Sheet} sheet
 */

/** An error from the server, with the key and line of the preset that caused it. */
export class Fault extends Error {
  /** @param {{message: string, key?: string, line?: number, status?: number}} fault */
  constructor({ message, key = "", line = 0, status = 0 }) {
    super(key ? `${key}: ${message}` : message);
    this.key = key;
    this.line = line;
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {object} [body] makes it a POST
 * @param {AbortSignal} [signal]
 */
export async function call(route, body, signal) {
  const headers = { "Content-Type": "application/json" };
  const options = body && { method: "POST", body: JSON.stringify(body), headers };
  const response = await fetch(`api/${route}`, { ...options, signal }).catch((error) => {
    const message = "The server does not answer. Is `terrain serve` still running?";
    throw signal?.aborted ? error : new Fault({ message });
  });
  if (!response.ok) throw new Fault({ ...(await response.json()), status: response.status });
  return response;
}

/**
 * Has the server parse a preset's text. A seed with too many digits for a JavaScript number comes back as a string.
 * @param {import("./history.js").Version} version
 * @returns {Promise<Values>}
 */
export async function fetchPreset(version) {
  const json = await (await call("preset", version)).text();
  return JSON.parse(json.replace(/"seed":(\d{16,})/g, '"seed":"$1"'));
}

/** @type {() => Promise<Setup>} */
export const fetchSetup = async () => (await call("setup")).json();

/**
 * Returns the JSON header of a binary reply, and functions that read the arrays after it in order.
 * @param {Response} response
 */
export async function unpack(response) {
  const buffer = await response.arrayBuffer();
  let end = 4 + new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(buffer.slice(4, end)));
  /** @param {number} count */
  function floats(count) {
    end += 4 * count;
    return new Float32Array(buffer, end - 4 * count, count);
  }
  /** @param {number} count a multiple of 4 */
  const bytes = (count) => new Uint8Array(buffer, floats(count / 4).byteOffset, count);
  /** @param {import("./sheet.js").Window} where */
  function sheet(where) {
    const samples = where.width * where.height;
    return new Sheet(where, floats(samples), bytes(4 * samples));
  }
  return { header, floats, bytes, sheet };
}

/**
 * @param {Request} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Terrain>}
 */
export async function fetchTerrain(request, signal) {
  const { header, sheet } = await unpack(await call("terrain", request, signal));
  /** @type {{notes: string[], causes: string[]}} */
  const { notes: texts, causes } = header;
  const notes = texts.map((text, i) => ({ text, key: causes[i] ?? "" }));
  return { ...header, notes, sheet: sheet({ ...header, corner: [0, 0], cells: [header.cell, header.cell] }) };
}

/**
 * @param {Request & {at: Place}} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Surroundings>}
 */
export async function fetchSurroundings(request, signal) {
  const { header, floats, bytes, sheet } = await unpack(await call("surroundings", request, signal));
  /** @type {Sheet[]} */
  const rings = header.rings.map(sheet);
  /** @type {{form: string, count: number}[]} */
  const listed = header.stands;
  const stands = listed.map(({ form, count }) => ({ form, instances: floats(5 * count), poses: new Float32Array() }));
  for (const ring of rings) ring.weights = bytes(8 * ring.width * ring.height);
  // The last stand is the bridges' decks, which are walked on and not drawn.
  for (const stand of stands.slice(0, -1)) stand.poses = floats(stand.instances.length);
  return { rings, stands, assetsKey: header.assets };
}
