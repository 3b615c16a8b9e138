import { clamp } from "./camera.js";
import { rounded } from "./sheet.js";

/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./api.js").Surroundings & {at: Place, assets: import("./assets.js").Assets}} Near
 */

/** A terrain, with the finer ground and the scatter that have been fetched around the walker. */
export class Land {
  /**
   * @param {import("./api.js").Terrain} terrain
   * @param {number} zScale the exaggeration of heights
   * @param {Near} [near]
   */
  constructor(terrain, zScale, near) {
    this.whole = terrain.sheet;
    this.extent = terrain.extent;
    this.lowest = terrain.lowest;
    this.highest = terrain.highest;
    this.zScale = zScale;
    this.stands = near?.stands ?? [];
    this.assets = near?.assets;
    /** Where the walker stood when the rings were fetched. */
    this.middle = near?.at ?? [0, 0];
    /** The whole terrain, followed by ever finer rings around the walker. */
    this.sheets = [this.whole, ...(near?.rings ?? [])];
  }

  /** @param {Place} place */
  sheetAt(place) {
    return this.sheets.findLast((sheet) => sheet.inset(place) >= 0) ?? this.whole;
  }

  /**
   * Rounds a place under the pointer to coordinates that are fit to write in a preset.
   * @param {Place} place
   * @param {boolean} isBound also clamps it to the map, as features require
   * @returns {Place}
   */
  snap([east, south], isBound) {
    /** @type {(metres: number, edge: number) => number} */
    const aimed = (metres, edge) => {
      const round = rounded(metres, this.whole.span);
      return isBound ? clamp(round, 0, Math.floor(edge * 1000) / 1000) : round;
    };
    return [aimed(east, this.extent[0]), aimed(south, this.extent[1])];
  }

  /**
   * Returns the height of what a walker stands on: the ground, water or a bridge.
   * @param {Place} place
   */
  footingAt(place) {
    const planks = this.stands.find((stand) => stand.form === "plank")?.instances ?? new Float32Array();
    let [deck, nearest] = [-Infinity, Infinity];
    for (let i = 0; i < planks.length; i += 5) {
      const [east = 0, south = 0, height = 0, , width = 0] = planks.subarray(i, i + 5);
      const far = Math.hypot(east - place[0], south - place[1]);
      if (far < Math.min(nearest, width / 2)) [deck, nearest] = [height, far];
    }
    return Math.max(deck, this.sheetAt(place).heightAt(place));
  }
}
