import { call } from "./api.js";
import { find, make, segments } from "./dom.js";
import { Scene } from "./scene.js";

/** The middle of the page: the terrain in 3D, the software preview, or a map. */
export class Viewport {
  #canvas = find("scene", HTMLCanvasElement);
  #picture = find("picture", HTMLImageElement);
  #kind = find("map-kind", HTMLSelectElement);
  #azimuth = find("sun-azimuth", HTMLInputElement);
  #altitude = find("sun-altitude", HTMLInputElement);
  #view = "";
  #presetSun = "";
  /** @type {Scene | undefined} */
  #scene;

  /**
   * @param {string[]} maps
   * @param {() => void} outdated is called when another picture is needed
   */
  constructor(maps, outdated) {
    this.#kind.append(...maps.map((name) => make("option", { selected: name === "color" }, name)));
    this.#kind.addEventListener("change", outdated);
    for (const slider of [this.#azimuth, this.#altitude]) {
      slider.addEventListener("input", () => (this.#view === "preview" ? outdated() : this.#moveSun()));
    }
    const [inScene, inPreview] = segments("#views button", (button) => {
      const first = !this.#view;
      this.#switchTo(button.dataset.view ?? "");
      if (!first && this.#view !== "scene") outdated();
    });
    const withoutWebGL = () => {
      this.#scene = undefined;
      Object.assign(inScene ?? {}, { disabled: true, title: "This browser has no WebGL 2" });
      inPreview?.click();
    };
    this.#canvas.addEventListener("webglcontextlost", withoutWebGL);
    const gl = this.#canvas.getContext("webgl2");
    try {
      this.#scene = gl ? new Scene(this.#canvas, gl) : undefined;
    } catch (error) {
      console.error(error);
    }
    if (this.#scene) inScene?.click();
    else withoutWebGL();
  }

  /**
   * @param {import("./api.js").Terrain} terrain
   * @param {{text: string, name: string, side: number}} request that gave it
   * @param {AbortSignal} [signal]
   */
  async show(terrain, request, signal) {
    const { azimuth, altitude } = terrain.preset.preview.sun;
    if (this.#presetSun !== `${azimuth} ${altitude}`) {
      this.#presetSun = `${azimuth} ${altitude}`;
      this.#azimuth.valueAsNumber = (azimuth + 360) % 360;
      this.#altitude.valueAsNumber = altitude;
      this.#moveSun();
    }
    this.#scene?.show(terrain);
    if (this.#view === "scene") return;

    const kind = this.#view === "map" ? this.#kind.value : "preview";
    const moved = kind === "preview" && this.#presetSun !== `${this.#azimuth.value} ${this.#altitude.value}`;
    const set = moved ? [`preview.sun={azimuth: ${this.#azimuth.value}, altitude: ${this.#altitude.value}}`] : [];
    const blob = await (await call("picture", { ...request, kind, set }, signal)).blob();
    URL.revokeObjectURL(this.#picture.src);
    Object.assign(this.#picture, { src: URL.createObjectURL(blob), alt: kind === "preview" ? "A picture of the terrain" : `The ${kind} map` });
  }

  /** @param {string} view */
  #switchTo(view) {
    this.#view = view;
    this.#canvas.hidden = view !== "scene";
    this.#picture.hidden = view === "scene";
    this.#kind.hidden = view !== "map";
    find("sun", HTMLElement).hidden = view === "map";
    this.#moveSun();
  }

  #moveSun() {
    this.#scene?.setSun(this.#azimuth.valueAsNumber, this.#altitude.valueAsNumber);
  }
}
