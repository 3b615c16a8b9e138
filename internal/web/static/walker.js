import { along, Camera, clamp, degree, direction } from "./camera.js";
import { rounded } from "./sheet.js";

/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./land.js").Land} Land
 */

/** The walking speed in metres a second, which is usual for games, and its factor while Shift is held. */
const pace = 6;
const sprint = 6;
/** How fast the arrow keys turn, in degrees a second. */
const turning = 80;
/** The tangent of half the angle of view along the longer side, as in the preview from the ground. */
const halfView = 0.65;

/** @type {Record<string, [number, number, number]>} forward, rightward and turning, by KeyboardEvent.code */
const moves = {
  KeyW: [1, 0, 0], KeyS: [-1, 0, 0], KeyA: [0, -1, 0], KeyD: [0, 1, 0],
  ArrowUp: [1, 0, 0], ArrowDown: [-1, 0, 0], ArrowLeft: [0, 0, -1], ArrowRight: [0, 0, 1],
};

/** A camera at a player's eye. */
export class Walker {
  /** @type {Place} */
  #place = [0, 0];
  /** @type {Place} */
  #extent = [0, 0];
  #heading = 0;
  #pitch = 0;
  /** @type {Set<string>} */
  #held = new Set();
  #sprinting = false;
  #frame = 0;
  #moved;
  /** Metres above the ground. */
  eye = 1.7;

  /** @param {() => void} moved */
  constructor(moved) {
    this.#moved = moved;
    addEventListener("keyup", (event) => {
      this.#held.delete(event.code);
      this.#sprinting = event.shiftKey;
    });
    addEventListener("blur", () => this.#held.clear());
  }

  get place() {
    return this.#place;
  }

  /** @param {Place} extent the terrain's extent, which the walker cannot leave */
  keepWithin(extent) {
    this.#extent = extent;
    this.#place = [clamp(this.#place[0], 0, extent[0]), clamp(this.#place[1], 0, extent[1])];
  }

  /**
   * @param {Place} place
   * @param {Place} [facing]
   */
  standAt(place, facing) {
    this.#place = place;
    this.keepWithin(this.#extent);
    if (facing) this.#heading = Math.atan2(facing[0] - place[0], place[1] - facing[1]) / degree;
    this.#moved();
  }

  /**
   * @param {Land} land
   * @param {number} aspect the screen's width over its height
   */
  camera(land, aspect) {
    const lens = Math.max(1, 1 / aspect) / halfView;
    /** @type {import("./camera.js").Vector} */
    const eye = [...this.#place, land.zScale * land.footingAt(this.#place) + this.eye];
    const depths = /** @type {[number, number]} */ ([this.eye / 6, 2 * land.whole.span + this.eye]);
    return new Camera(eye, [this.#heading + 180, -this.#pitch], [lens, lens * aspect], depths);
  }

  /**
   * Returns the keys of a preview that looks the same way. A preview's focus must be on the ground, so this
   * picks the ground ahead that is nearest to the middle of the picture.
   * @param {Land} land
   */
  previewKeys(land) {
    const { whole, zScale } = land;
    const [eye, ahead] = [this.camera(land, 1).eye, direction(this.#heading, 0)];
    let [focus, least] = [along(eye, ahead, whole.span / 50), Infinity];
    for (let far = whole.span / 100; far < 1.5 * whole.span; far *= 1.03) {
      const [east, south] = along(eye, ahead, far);
      const miss = Math.abs((zScale * whole.heightAt([east, south]) - eye[2]) / far - Math.tan(this.#pitch * degree));
      if (whole.inset([east, south]) >= 0 && miss < least) [focus, least] = [[east, south, 0], miss];
    }
    /** @param {number} metres */
    const finely = (metres) => rounded(metres, Math.min(whole.span, 100));
    const position = this.#place.map((metres, axis) => Math.min(finely(metres), Math.floor(whole.extent[axis] ?? 0)));
    return { view: "ground", position, focus: focus.slice(0, 2).map(finely), zoom: 1 };
  }

  /** @type {(dx: number, dy: number) => void} */
  drag(dx, dy) {
    this.#heading -= 0.12 * dx;
    this.#pitch = clamp(this.#pitch + 0.12 * dy, -80, 80);
    this.#moved();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.#step(-40 * Math.log(factor), 0);
  }

  reset() {
    this.#pitch = 0;
    this.#moved();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    this.#sprinting = event.shiftKey;
    if (!(event.code in moves)) return false;
    this.#held.add(event.code);
    if (!this.#frame) this.#advance(performance.now() - 50); // even a tap is a step
    return true;
  }

  /** @param {number} since */
  #advance(since) {
    const now = performance.now();
    const seconds = Math.min((now - since) / 1000, 0.25);
    const metres = seconds * pace * (this.#sprinting ? sprint : 1);
    for (const key of this.#held) {
      const [forward, rightward, turn] = moves[key] ?? [0, 0, 0];
      this.#heading += turn * turning * seconds;
      this.#step(forward * metres, rightward * metres);
    }
    this.#frame = this.#held.size && requestAnimationFrame(() => this.#advance(now));
  }

  /** @type {(forward: number, rightward: number) => void} */
  #step(forward, rightward) {
    const ahead = along([...this.#place, 0], direction(this.#heading, 0), forward);
    const [east, south] = along(ahead, direction(this.#heading + 90, 0), rightward);
    this.standAt([east, south]);
  }
}
