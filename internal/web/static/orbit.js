import { along, Camera, clamp, direction } from "./camera.js";
import { rounded } from "./sheet.js";

/** Lengths are shares of the terrain's longer side, from its middle. */
const start = { azimuth: 150, altitude: 33, distance: 2.25, east: 0, south: 0 };

/** A camera that circles a point of the terrain. */
export class Orbit {
  #view = { ...start };
  #moved;

  /** @param {() => void} moved */
  constructor(moved) {
    this.#moved = moved;
  }

  /**
   * @param {import("./sheet.js").Sheet} whole
   * @returns {import("./sheet.js").Place}
   */
  #focus({ extent, span }) {
    return [extent[0] / 2 + this.#view.east * span, extent[1] / 2 + this.#view.south * span];
  }

  /**
   * @param {import("./land.js").Land} land
   * @param {number} aspect the screen's width over its height
   */
  camera({ whole, lowest, highest, zScale }, aspect) {
    const { azimuth, altitude, distance } = this.#view;
    const [focus, far] = [this.#focus(whole), distance * whole.span];
    // From far away the camera aims at the block's middle, and from nearby at the ground's surface.
    const block = zScale * (lowest + (highest - lowest) / 3) - 0.03 * whole.span;
    const level = block + (zScale * whole.heightAt(focus) - block) * clamp(1.5 - distance, 0, 1);
    const eye = along([...focus, level], direction(azimuth, altitude), far);
    const lens = 2.8 * Math.min(1, 1.4 / aspect);
    return new Camera(eye, [azimuth, altitude], [lens, lens * aspect], [far / 50, far + 3 * whole.span]);
  }

  /**
   * Returns the keys of a preview that looks the same way, unless the camera is where it began.
   * @param {import("./land.js").Land} land
   */
  previewKeys({ whole }) {
    const { azimuth, altitude, distance } = this.#view;
    if (String(Object.values(this.#view)) === String(Object.values(start))) return undefined;
    return {
      view: "block",
      azimuth: ((Math.round(azimuth) % 360) + 360) % 360,
      altitude: Math.round(altitude),
      zoom: Number((start.distance / distance).toPrecision(3)),
      focus: this.#focus(whole).map((metres) => rounded(metres, whole.span)),
    };
  }

  /** @type {(dx: number, dy: number, pan: boolean) => void} */
  drag(dx, dy, pan) {
    const view = this.#view;
    if (pan) {
      const [right, back, k] = [direction(view.azimuth - 90, 0), direction(view.azimuth, 0), view.distance / 1000];
      view.east = clamp(view.east - k * (dx * right[0] + dy * back[0]), -0.5, 0.5);
      view.south = clamp(view.south - k * (dx * right[1] + dy * back[1]), -0.5, 0.5);
    } else {
      view.azimuth += 0.3 * dx;
      view.altitude = clamp(view.altitude + 0.3 * dy, 4, 90);
    }
    this.#moved();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#view.distance = clamp(this.#view.distance * factor, 0.1, 5);
    this.#moved();
  }

  reset() {
    this.#view = { ...start };
    this.#moved();
  }
}
