/** @typedef {[number, number, number]} Vector east, south and up */

export const degree = Math.PI / 180;

/** @type {(value: number, lo: number, hi: number) => number} */
export const clamp = (value, lo, hi) => Math.min(Math.max(value, lo), hi);

/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(from: Vector, toward: Vector, far: number) => Vector} */
export const along = (from, toward, far) => [
  from[0] + far * toward[0],
  from[1] + far * toward[1],
  from[2] + far * toward[2],
];

/**
 * Returns the unit vector toward an azimuth, clockwise from north, and an altitude.
 * @param {number} azimuth degrees
 * @param {number} altitude degrees
 * @returns {Vector}
 */
export function direction(azimuth, altitude) {
  const [around, up] = [azimuth * degree, altitude * degree];
  return [Math.sin(around) * Math.cos(up), -Math.cos(around) * Math.cos(up), Math.sin(up)];
}

/** Maps metres to a screen that runs from -1 to 1, rightward and upward. */
export class Camera {
  /**
   * @param {Vector} eye
   * @param {[number, number]} behind the azimuth and the altitude of the direction opposite to the view
   * @param {[number, number]} lens the magnification across and up
   * @param {[number, number]} depths the distances of the near and far clipping planes
   */
  constructor(eye, [azimuth, altitude], lens, depths) {
    this.eye = eye;
    this.back = direction(azimuth, altitude);
    this.right = direction(azimuth - 90, 0);
    this.up = direction(azimuth, altitude + 90);
    this.lens = lens;
    this.depths = depths;
  }

  /** The matrix from the world to the screen. */
  get rows() {
    const [near, far] = this.depths;
    /** @type {(axis: Vector, scale: number, shift?: number) => number[]} */
    const row = (axis, scale, shift = 0) => [...axis.map((v) => v * scale), shift - dot(axis, this.eye) * scale];
    const depth = row(this.back, (far + near) / (near - far), (2 * far * near) / (near - far));
    return [...row(this.right, this.lens[0]), ...row(this.up, this.lens[1]), ...depth, ...row(this.back, -1)];
  }

  /**
   * @param {Vector} point
   * @returns {[number, number] | undefined} nothing if it is behind the eye
   */
  project(point) {
    const offset = along(point, this.eye, -1);
    const depth = -dot(offset, this.back);
    if (depth < this.depths[0]) return undefined;
    return [(dot(offset, this.right) * this.lens[0]) / depth, (dot(offset, this.up) * this.lens[1]) / depth];
  }

  /**
   * Returns the direction of the ray through a point of the screen.
   * @param {number} x
   * @param {number} y
   */
  ray(x, y) {
    return along(along(along([0, 0, 0], this.back, -1), this.right, x / this.lens[0]), this.up, y / this.lens[1]);
  }
}
