import { along, clamp, degree } from "./camera.js";

/**
 * @typedef {[number, number]} Place metres east and south of the north-west corner
 * @typedef {{width: number, height: number, corner: Place, cells: [number, number]}} Window
 * @typedef {import("./camera.js").Vector} Vector
 */

/** A window of the terrain: the heights of the ground or the water over it, and their colours. */
export class Sheet {
  /** @type {Uint8Array | undefined} the weights of eight materials, as two RGBA pictures; only rings have them */
  weights;

  /**
   * @param {Window} where
   * @param {Float32Array} heights
   * @param {Uint8Array} texels
   */
  constructor({ width, height, corner, cells }, heights, texels) {
    this.width = width;
    this.height = height;
    this.corner = corner;
    this.cells = cells;
    this.heights = heights;
    this.texels = texels;
    /** @type {Place} */
    this.extent = [(width - 1) * cells[0], (height - 1) * cells[1]];
    this.span = Math.max(...this.extent);
  }

  /**
   * Returns how far inside the sheet's edge a place lies, in metres. It is negative outside.
   * @param {Place} place
   */
  inset([east, south]) {
    const [x, y] = [east - this.corner[0], south - this.corner[1]];
    return Math.min(x, y, this.extent[0] - x, this.extent[1] - y);
  }

  /**
   * Interpolates the height at a place. A place outside the sheet reads the nearest point of its edge.
   * @param {Place} place
   */
  heightAt([east, south]) {
    const x = clamp((east - this.corner[0]) / this.cells[0], 0, this.width - 1);
    const y = clamp((south - this.corner[1]) / this.cells[1], 0, this.height - 1);
    const [column, row] = [Math.min(Math.floor(x), this.width - 2), Math.min(Math.floor(y), this.height - 2)];
    /** @param {number} i */
    const across = (i) => (this.heights[i] ?? 0) * (1 - x + column) + (this.heights[i + 1] ?? 0) * (x - column);
    const first = row * this.width + column;
    return across(first) * (1 - y + row) + across(first + this.width) * (y - row);
  }

  /**
   * @param {Place} place
   * @returns {number} degrees
   */
  slopeAt([east, south]) {
    const [dx, dy] = [this.cells[0] / 2, this.cells[1] / 2];
    const eastward = (this.heightAt([east + dx, south]) - this.heightAt([east - dx, south])) / (2 * dx);
    const southward = (this.heightAt([east, south + dy]) - this.heightAt([east, south - dy])) / (2 * dy);
    return Math.atan(Math.hypot(eastward, southward)) / degree;
  }

  /** @param {Place} place */
  isWaterAt([east, south]) {
    const x = Math.round((east - this.corner[0]) / this.cells[0]);
    const y = Math.round((south - this.corner[1]) / this.cells[1]);
    return Boolean((this.texels[4 * (y * this.width + x) + 3] ?? 0) & 1);
  }

  /**
   * Blends the heights of the sheet's rim into a coarser sheet, so that no gap opens between them.
   * @param {Sheet} coarser
   * @param {Sheet} whole the whole terrain; the rim is not blended along its edge
   */
  easeInto(coarser, whole) {
    const rim = this.span / 10;
    this.heights.forEach((z, i) => {
      /** @type {Place} */
      const place = [
        this.corner[0] + (i % this.width) * this.cells[0],
        this.corner[1] + Math.floor(i / this.width) * this.cells[1],
      ];
      const inset = this.inset(place);
      if (inset > rim || whole.inset(place) < inset + this.cells[0]) return;
      this.heights[i] = z + (coarser.heightAt(place) - z) * (1 - inset / rim);
    });
  }

  /**
   * Returns where a ray first meets the sheet.
   * @param {Vector} from
   * @param {Vector} toward about a metre long
   * @param {number} zScale the exaggeration of heights
   * @param {number} [growth] how much the ray's step grows, as a share of the distance so far
   * @returns {Place | undefined}
   */
  hit(from, toward, zScale, growth = 0.002) {
    /** @param {number} far */
    const isUnder = (far) => {
      const [east, south, z] = along(from, toward, far);
      return this.inset([east, south]) >= 0 && z < zScale * this.heightAt([east, south]);
    };
    const reach = Math.hypot(from[0], from[1], from[2] - zScale * this.heightAt([0, 0])) + 2 * this.span;
    for (let near = 0, far = this.cells[0] / 4; far < reach; near = far, far += far * growth + this.cells[0] / 4) {
      if (!isUnder(far)) continue;
      for (let halvings = 0; halvings < 8; halvings++) {
        const middle = (near + far) / 2;
        [near, far] = isUnder(middle) ? [near, middle] : [middle, far];
      }
      const [east, south] = along(from, toward, far);
      return [east, south];
    }
    return undefined;
  }
}

/**
 * Rounds metres to the precision that a pointer can pick on a terrain: whole metres, or finer if it is small.
 * @param {number} metres
 * @param {number} span the terrain's longer side
 */
export function rounded(metres, span) {
  return Number(metres.toFixed(clamp(Math.ceil(Math.log10(500 / span)), 0, 9)));
}
