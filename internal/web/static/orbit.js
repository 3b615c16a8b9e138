/** @typedef {[number, number, number]} Vector east, south and up */

/**
 * Returns the unit vector toward an azimuth, clockwise from north, and an altitude.
 * @param {number} azimuth degrees
 * @param {number} altitude degrees
 * @returns {Vector}
 */
export function direction(azimuth, altitude) {
  const [around, up] = [(azimuth * Math.PI) / 180, (altitude * Math.PI) / 180];
  return [Math.sin(around) * Math.cos(up), -Math.cos(around) * Math.cos(up), Math.sin(up)];
}

/** @type {(value: number, lo: number, hi: number) => number} */
const clamp = (value, lo, hi) => Math.min(Math.max(value, lo), hi);

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const start = { azimuth: 150, altitude: 33, distance: 2.25, east: 0, south: 0 };

/** A camera that circles a point, by pointer, wheel, pinch and keys. */
export class Orbit {
  #view = { ...start };
  #moved;
  /** @type {Map<number, PointerEvent>} */
  #pointers = new Map();

  /**
   * @param {HTMLElement} surface
   * @param {() => void} moved
   */
  constructor(surface, moved) {
    this.#moved = moved;
    surface.addEventListener("pointerdown", (event) => {
      surface.setPointerCapture(event.pointerId);
      this.#pointers.set(event.pointerId, event);
    });
    surface.addEventListener("lostpointercapture", (event) => this.#pointers.delete(event.pointerId));
    surface.addEventListener("pointermove", (event) => this.#drag(event));
    surface.addEventListener("contextmenu", (event) => event.preventDefault());
    surface.addEventListener("keydown", (event) => this.#press(event));
    surface.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.#zoom(Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 700));
    });
  }

  /**
   * Returns the eye, and the matrix from the world to the screen.
   * @param {number} aspect the screen's width over its height
   * @param {number} level the height to look at
   */
  camera(aspect, level) {
    const { azimuth, altitude, distance, east, south } = this.#view;
    const [back, right, up] = [direction(azimuth, altitude), direction(azimuth - 90, 0), direction(azimuth, altitude + 90)];
    /** @type {Vector} */
    const eye = [east + back[0] * distance, south + back[1] * distance, level + back[2] * distance];
    const [lens, near, far] = [2.8 * Math.min(1, 1.4 / aspect), distance / 50, distance + 3];
    const depth = (far + near) / (near - far);
    /** @type {(axis: Vector, scale: number, shift?: number) => number[]} */
    const row = (axis, scale, shift = 0) => [...axis.map((v) => v * scale), shift - dot(axis, eye) * scale];
    return { eye, rows: [...row(right, lens), ...row(up, lens * aspect), ...row(back, depth, (2 * far * near) / (near - far)), ...row(back, -1)] };
  }

  /** @param {PointerEvent} event */
  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    this.#pointers.set(event.pointerId, event);
    const other = [...this.#pointers.values()].find((pointer) => pointer !== event);
    /** @type {(a: PointerEvent, b: PointerEvent) => number} */
    const gap = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) + 1;
    if (other) this.#zoom(gap(last, other) / gap(event, other));
    this.#move(event.clientX - last.clientX, event.clientY - last.clientY, Boolean(other) || event.shiftKey || event.buttons > 1);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const arrow = { ArrowLeft: [20, 0], ArrowRight: [-20, 0], ArrowUp: [0, 20], ArrowDown: [0, -20] }[event.key];
    const zoom = { "+": 0.85, "=": 0.85, "-": 1 / 0.85, 0: 1 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || zoom)) return;
    event.preventDefault();
    if (event.key === "0") this.#view = { ...start };
    if (arrow) this.#move(arrow[0] ?? 0, arrow[1] ?? 0, event.shiftKey);
    if (zoom) this.#zoom(zoom);
  }

  /**
   * @param {number} dx pixels
   * @param {number} dy pixels
   * @param {boolean} pan
   */
  #move(dx, dy, pan) {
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
  #zoom(factor) {
    this.#view.distance = clamp(this.#view.distance * factor, 0.2, 5);
    this.#moved();
  }
}
