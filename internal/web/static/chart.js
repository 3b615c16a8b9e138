import { clamp, direction } from "./camera.js";
import { find } from "./dom.js";

/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./gestures.js").Pixel} Pixel
 */

/** The share of the stage that the whole map takes, which leaves room for points beyond its edge. */
const fill = 0.92;

/** The map, which zooms and pans. */
export class Chart {
  #canvas = find("map", HTMLCanvasElement);
  /** @type {HTMLCanvasElement | ImageBitmap | undefined} */
  #picture;
  /** @type {Place} */
  extent = [1, 1];
  #zoom = 1;
  /** The middle of the stage, as shares of the extent. */
  #middle = { x: 0.5, y: 0.5 };
  #moved;

  /** @param {() => void} moved */
  constructor(moved) {
    this.#moved = moved;
  }

  /** Pixels per metre. */
  get #scale() {
    const { clientWidth, clientHeight } = this.#canvas;
    return this.#zoom * fill * Math.min(clientWidth / this.extent[0], clientHeight / this.extent[1]);
  }

  /** @param {HTMLCanvasElement | ImageBitmap} picture with a pixel for each sample */
  show(picture) {
    if (this.#picture instanceof ImageBitmap) this.#picture.close();
    this.#picture = picture;
    this.#moved();
  }

  draw() {
    const [canvas, picture, context] = [this.#canvas, this.#picture, this.#canvas.getContext("2d")];
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    if (!picture || !context) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.imageSmoothingQuality = "high";
    const [width, height] = [this.extent[0] * this.#scale, this.extent[1] * this.#scale];
    // The outermost samples lie on the edge.
    context.drawImage(picture, 0.5, 0.5, picture.width - 1, picture.height - 1, ...this.toPixel([0, 0]), width, height);
  }

  /** @type {(place: Place) => Pixel} */
  toPixel([east, south]) {
    const scale = this.#scale;
    return [
      this.#canvas.clientWidth / 2 + (east - this.#middle.x * this.extent[0]) * scale,
      this.#canvas.clientHeight / 2 + (south - this.#middle.y * this.extent[1]) * scale,
    ];
  }

  /** @type {(at: Pixel) => Place} */
  toPlace([x, y]) {
    const [left, top] = this.toPixel([0, 0]);
    return [(x - left) / this.#scale, (y - top) / this.#scale];
  }

  /** @type {(dx: number, dy: number) => void} */
  drag(dx, dy) {
    this.#middle.x = clamp(this.#middle.x - dx / this.#scale / this.extent[0], -0.2, 1.2);
    this.#middle.y = clamp(this.#middle.y - dy / this.#scale / this.extent[1], -0.2, 1.2);
    this.#moved();
  }

  /** @type {(factor: number, at: Pixel) => void} */
  zoom(factor, at) {
    const place = this.toPlace(at);
    this.#zoom = clamp(this.#zoom / factor, 0.4, 64);
    const [x, y] = this.toPixel(place);
    this.drag(at[0] - x, at[1] - y);
  }

  reset() {
    [this.#zoom, this.#middle] = [1, { x: 0.5, y: 0.5 }];
    this.#moved();
  }
}

/**
 * Draws a terrain's colours, lit from the north-west as on any map, with contours.
 * @param {import("./api.js").Terrain} terrain
 */
export function relief({ sheet: { width, height, heights, texels, cells }, lowest, highest }) {
  const [picture, toSun] = [new ImageData(width, height), direction(315, 45)];
  const interval = contourInterval(highest - lowest);
  for (let y = 0, i = 0; y < height; y++) {
    for (let x = 0; x < width; x++, i++) {
      const z = heights[i] ?? 0;
      const east = heights[x + 1 < width ? i + 1 : i] ?? z;
      const south = heights[y + 1 < height ? i + width : i] ?? z;
      const [dx, dy] = [(z - east) / cells[0], (z - south) / cells[1]];
      const direct = Math.max(dx * toSun[0] + dy * toSun[1] + toSun[2], 0) / Math.sqrt(dx * dx + dy * dy + 1);
      const level = Math.floor(z / interval);
      const crosses = level !== Math.floor(east / interval) || level !== Math.floor(south / interval);
      const isWater = (texels[4 * i + 3] ?? 0) & 1;
      const light = (0.42 + 0.9 * direct) * (crosses && !isWater ? 0.8 : 1);
      for (let k = 0; k < 3; k++) picture.data[4 * i + k] = (texels[4 * i + k] ?? 0) * light;
      picture.data[4 * i + 3] = 255;
    }
  }
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  return canvas;
}

/**
 * Returns a round interval in metres that gives from 8 to 20 contours over a range of heights.
 * @param {number} range
 */
function contourInterval(range) {
  const least = Math.max(range, 1e-3) / 20;
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}
