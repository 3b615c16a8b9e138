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
const [draft, middling, finest] = [129, 513, 1025];

/** The keys that change neither heights nor colours, and those that leave the layers and steps alone. */
const picturing = ["description", "normals", "height_range", "mesh", "preview", "texture"];
const dressing = [...picturing, "features", "palette", "surfaces", "paint", "scatter"];

/** @type {(preset: Values, keys: string[]) => string} */
const without = (preset, keys) => JSON.stringify(Object.entries(preset).filter(([key]) => !keys.includes(key)));

/**
 * Brings the screen up to date with no more work than a change needs. What is there stays until its successor is
 * ready, and gives way to a draft only while a slider is held.
 */
export class Refiner {
  #screen;
  /** @type {Wanted | undefined} */
  #wanted;
  /** @type {{land: string, ground: string, side: number, isFinal: boolean} | undefined} */
  #shown;
  #work = new AbortController();
  #outdated = false;
  #running = false;

  /** @param {Screen} screen */
  constructor(screen) {
    this.#screen = screen;
  }

  /** Begins the next terrain with a draft, as what is on the screen has nothing to do with it. */
  forget() {
    this.#shown = undefined;
  }

  /** Fetches the terrain again, as a file that it reads may have changed. */
  doubt() {
    if (this.#shown) this.#shown.ground = "";
  }

  /** @param {Wanted} [wanted] by default the same as before, for another view of it */
  async restart(wanted = this.#wanted) {
    this.#wanted = wanted;
    this.#outdated = true;
    this.#work.abort();
    if (this.#running) return;
    this.#running = true;
    while (this.#outdated && this.#wanted) {
      this.#outdated = false;
      this.#work = new AbortController();
      const error = await this.#refine(this.#wanted, this.#work.signal).catch((/** @type {unknown} */ why) => why);
      if (!this.#outdated) this.#screen.settled(error);
    }
    this.#running = false;
  }

  /** @type {(wanted: Wanted, signal: AbortSignal) => Promise<void>} */
  async #refine({ text, name, preset }, signal) {
    const [land, ground] = [without(preset, dressing), without(preset, picturing)];
    // A held slider would cancel every picture, so its first is always finished.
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
    if (shown.land !== land) return isHeld ? draft : middling;
    if (shown.ground !== ground) return shown.side;
    return shown.side === draft ? middling : finest;
  }
}
