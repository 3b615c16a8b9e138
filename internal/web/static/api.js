/**
 * @typedef {{text: string, revision: string}} Snapshot
 *
 * @typedef {object} Setup
 * @property {string} name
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
 * @property {number} lowest
 * @property {number} highest
 * @property {Record<string, any>} preset
 * @property {string[]} notes
 * @property {Float32Array} heights
 * @property {Uint8Array} texels
 */

/** What the server refused, and where in the preset. */
export class Fault extends Error {
  /** @param {{message: string, key?: string, line?: number, status?: number}} fault */
  constructor({ message, key = "", line = 0, status = 0 }) {
    super(key ? `${key}: ${message}` : message);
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
  const options = body && { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } };
  const response = await fetch(`api/${route}`, { ...options, signal }).catch((error) => {
    throw signal?.aborted ? error : new Fault({ message: "The server does not answer. Is `terrain serve` still running?" });
  });
  if (!response.ok) throw new Fault({ ...(await response.json()), status: response.status });
  return response;
}

/**
 * @param {{text: string, name: string, side: number}} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Terrain>}
 */
export async function fetchTerrain(request, signal) {
  const buffer = await (await call("terrain", request, signal)).arrayBuffer();
  const start = 4 + new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(buffer.slice(4, start)));
  const samples = header.width * header.height;
  return { ...header, heights: new Float32Array(buffer, start, samples), texels: new Uint8Array(buffer, start + 4 * samples) };
}
