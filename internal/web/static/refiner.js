import { fetchTerrain } from "./api.js";

/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./history.js").Version & {preset: Values}} Wanted
 *
 * @typedef {object} Screen
 * @property {(terrain: import("./api.js").Terrain) => void} show
 * @property {(request: import("./api.js").Request, signal?: AbortSignal) => Promise<void>} complete
 * @property {(error?: unknown) => void} settled
 */

/** The sizes at which a terrain is shown, in turn. The draft's valleys are not the final ones. */
const [draft, medium, finest] = [129, 513, 1025];

/** Keys that change neither heights nor colours, and then all the keys that do not change the layers and steps. */
const outputKeys = ["description", "normals", "height_range", "mesh", "preview", "texture"];
const laterKeys = [...outputKeys, "features", "palette", "surfaces", "paint", "scatter"];

/** @type {(preset: Values, keys: string[]) => string} */
const without = (preset, keys) => JSON.stringify(Object.entries(preset).filter(([key]) => !keys.includes(key)));

/**
 * Fetches the terrain at ever finer sizes, with no more work than a change needs. The terrain on the screen stays
 * until the next is ready. A draft replaces it only while a slider is held.
 */
export class Refiner {
  #screen;
  /** @type {Wanted | undefined} */
  #wanted;
  /** @type {{land: string, ground: string, side: number, isFinal: boolean} | undefined} */
  #shown;
  #fetching = new AbortController();
  #outdated = false;
  #running = false;

  /** @param {Screen} screen */
  constructor(screen) {
    this.#screen = screen;
  }

  /** Makes the next terrain start from a draft, because it is unrelated to the one on the screen. */
  forget() {
    this.#shown = undefined;
  }

  /** Makes the next restart fetch the terrain again, because a file that it imports may have changed. */
  invalidate() {
    if (this.#shown) this.#shown.ground = "";
  }

  /** @param {Wanted} [wanted] defaults to the current preset, for when only the view has changed */
  async restart(wanted = this.#wanted) {
    this.#wanted = wanted;
    this.#outdated = true;
    this.#fetching.abort();
    if (this.#running) return;
    this.#running = true;
    while (this.#outdated && this.#wanted) {
      this.#outdated = false;
      this.#fetching = new AbortController();
      const error = await this.#refine(this.#wanted, this.#fetching.signal).catch((/** @type {unknown} */ why) => why);
      if (!this.#outdated) this.#screen.settled(error);
    }
    this.#running = false;
  }

  /** @type {(wanted: Wanted, signal: AbortSignal) => Promise<void>} */
  async #refine({ text, name, preset }, signal) {
    const [land, ground] = [without(preset, laterKeys), without(preset, outputKeys)];
    // A held slider would cancel every request, so the first one is always left to finish.
    let isHeld = Boolean(document.querySelector("input[type=range]:active"));
    while (this.#shown?.ground !== ground || !this.#shown.isFinal) {
      const side = this.#nextSide(land, ground, isHeld);
      const terrain = await fetchTerrain({ text, name, side }, isHeld ? undefined : signal);
      const isFinal = side === finest || Math.max(terrain.width, terrain.height) < side;
      this.#shown = { land, ground, side, isFinal };
      this.#screen.show(terrain);
      if (side === draft && !isFinal) await this.#screen.complete({ text, name, side }, isHeld ? undefined : signal);
      signal.throwIfAborted();
      isHeld = false;
    }
    await this.#screen.complete({ text, name, side: this.#shown.side }, isHeld ? undefined : signal);
  }

  /** @type {(land: string, ground: string, isHeld: boolean) => number} */
  #nextSide(land, ground, isHeld) {
    const shown = this.#shown;
    if (!shown) return draft;
    if (shown.land !== land) return isHeld ? draft : medium;
    if (shown.ground !== ground) return shown.side;
    return shown.side === draft ? medium : finest;
  }
}
