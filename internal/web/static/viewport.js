import { call } from "./api.js";
import { Chart, relief } from "./chart.js";
import { find, make, segments } from "./dom.js";
import { flow } from "./edits.js";
import { Land } from "./land.js";
import { Nearby } from "./nearby.js";
import { Orbit } from "./orbit.js";
import { Scene } from "./scene.js";
import { Sun } from "./sun.js";
import { Walker } from "./walker.js";

/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./gestures.js").Pixel} Pixel
 */

/** The middle of the page: the terrain in 3D, as a map, from a walker's eye, or as the software preview. */
export class Viewport {
  #canvas = find("scene", HTMLCanvasElement);
  #picture = find("picture", HTMLImageElement);
  #kind = find("map-kind", HTMLSelectElement);
  #sun = new Sun(() => (this.#view === "preview" ? this.#outdated() : this.#redraw()));
  #orbit = new Orbit(() => this.#redraw());
  #chart = new Chart(() => this.#redraw());
  #walker = new Walker(() => this.#walked());
  #nearby = new Nearby(this.#walker);
  /** @type {Orbit | Walker | undefined} the camera that the software preview copies */
  #posed;
  /** @type {Scene | undefined} */
  #scene;
  /** @type {import("./api.js").Terrain | undefined} */
  #terrain;
  /** @type {import("./api.js").Terrain | undefined} the terrain whose relief the map shows */
  #charted;
  /** @type {Land | undefined} */
  #land;
  /** @type {Values | undefined} */
  #preset;
  #view = "";
  #hasWalked = false;
  #frame = 0;
  #outdated;
  #drawn;

  /**
   * @param {string[]} maps
   * @param {() => void} outdated is called when something is needed from the server
   * @param {() => void} drawn is called when places may have moved on the screen
   */
  constructor(maps, outdated, drawn) {
    this.#outdated = outdated;
    this.#drawn = drawn;
    this.#kind.append(...["relief", ...maps].map((name) => make("option", {}, name)));
    this.#kind.addEventListener("change", outdated);
    const [inScene, , inWalk, inPreview] = segments("#views button", (button) => this.#switchTo(button.dataset.view));
    const withoutWebGL = () => {
      this.#scene = undefined;
      for (const button of [inScene, inWalk]) {
        Object.assign(button ?? {}, { disabled: true, title: "This browser has no WebGL 2" });
      }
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
    new ResizeObserver(() => this.#redraw()).observe(find("stage", HTMLElement));
  }

  get view() {
    return this.#view;
  }

  get land() {
    return this.#land;
  }

  get navigator() {
    return { scene: this.#orbit, map: this.#chart, walk: this.#walker }[this.#view];
  }

  get showsFigures() {
    return this.#view === "scene" || this.#view === "map";
  }

  /** @param {Land} land */
  #camera(land) {
    const aspect = this.#canvas.clientWidth / this.#canvas.clientHeight;
    return (this.#view === "walk" ? this.#walker : this.#orbit).camera(land, aspect);
  }

  /** @returns {(place: Place) => Pixel | undefined} */
  projector() {
    const land = this.#land;
    if (this.#view === "map" || !land) return (place) => this.#chart.toPixel(place);
    const [camera, { clientWidth, clientHeight }] = [this.#camera(land), this.#canvas];
    return (place) => {
      const at = camera.project([...place, land.zScale * land.whole.heightAt(place)]);
      return at && [((1 + at[0]) / 2) * clientWidth, ((1 - at[1]) / 2) * clientHeight];
    };
  }

  /** @type {(at: Pixel) => Place | undefined} */
  toPlace([x, y]) {
    const land = this.#land;
    if (!land || this.#view === "preview") return undefined;
    if (this.#view === "map") return this.#chart.toPlace([x, y]);
    const camera = this.#camera(land);
    const ray = camera.ray((2 * x) / this.#canvas.clientWidth - 1, 1 - (2 * y) / this.#canvas.clientHeight);
    return land.whole.hit(camera.eye, ray, land.zScale);
  }

  /** @param {Place} place */
  walkAt(place) {
    if (!this.#scene || !this.#land || this.#land.whole.inset(place) < 0) return;
    const [width, depth] = this.#land.whole.extent;
    this.#hasWalked = true;
    this.#walker.standAt(place, this.#view === "walk" ? undefined : [width / 2, depth / 2]);
    if (this.#view !== "walk") find("walk", HTMLElement).click();
  }

  /** Returns the preview keys, with YAML values, in which the page's sun and camera differ from the preset. */
  previewKeys() {
    const preview = this.#preset?.preview;
    const camera = Object.entries((this.#land && this.#posed?.previewKeys(this.#land)) ?? {});
    return [
      ...camera.filter(([key, value]) => flow(value) !== flow(preview?.[key])),
      ...this.#sun.previewKeys,
    ].map(([key, value]) => ({ path: `preview.${key}`, value: flow(value) }));
  }

  previewOverrides() {
    return this.previewKeys().map(({ path, value }) => `${path}=${value}`);
  }

  /**
   * Applies the parts of a preset that need nothing from the server: sun, eye height and exaggeration.
   * @param {Values} preset
   */
  showPreset(preset) {
    const [old, now] = [this.#preset?.preview ?? {}, preset.preview];
    /** @param {string} key */
    const differs = (key) => flow(old[key]) !== flow(now[key]);
    this.#sun.show(now.sun);
    // A camera that was just edited in the preset wins over the one on the page.
    const isAimed = ["view", "azimuth", "altitude", "zoom", "focus", "position"].some(differs);
    if (isAimed && this.#view === "preview") this.#posed = undefined;
    this.#preset = preset;
    this.#walker.eye = now.eye;
    if (preset.mesh.exaggeration !== this.#land?.zScale) this.#assemble();
    this.#redraw();
  }

  /** @param {import("./api.js").Terrain} terrain */
  showTerrain(terrain) {
    const [old, here] = [this.#terrain?.sheet, this.#walker.place];
    const isElsewhere = !old || Math.abs(terrain.sheet.span / old.span - 1) > 0.01;
    if (isElsewhere) this.#hasWalked = false;
    // The old rings stay until new ones come, unless they no longer match the ground under the walker.
    const hasLeft = isElsewhere || Math.abs(old.heightAt(here) - terrain.sheet.heightAt(here)) > 1;
    if (hasLeft) this.#nearby.known = undefined;
    this.#terrain = terrain;
    this.#chart.extent = terrain.sheet.extent;
    this.#walker.keepWithin(terrain.sheet.extent);
    this.#assemble();
    if (this.#view === "walk") this.#startWalking();
  }

  /**
   * Fetches what the present view needs besides the terrain.
   * @param {import("./api.js").Request} request the request that fetched the terrain
   * @param {AbortSignal} [signal]
   */
  async complete(request, signal) {
    if (this.#view === "walk" && this.#terrain) {
      await this.#nearby.fetch(request, this.#terrain.sheet, () => this.#assemble(), signal);
    } else if (this.#view === "preview") {
      const set = [...this.previewOverrides(), `preview.size=${flow(this.#renderSize())}`];
      const blob = await (await call("picture", { ...request, kind: "preview", set }, signal)).blob();
      URL.revokeObjectURL(this.#picture.src);
      this.#picture.src = URL.createObjectURL(blob);
    } else if (this.#view === "map" && this.#kind.value !== "relief") {
      const blob = await (await call("picture", { ...request, kind: this.#kind.value }, signal)).blob();
      this.#chart.show(await createImageBitmap(blob));
      this.#charted = undefined;
    }
  }

  /** Returns the preview's size, scaled down to fit the screen. */
  #renderSize() {
    const [width = 2, height = 2] = this.#preset?.preview.size ?? [];
    const { clientWidth, clientHeight } = find("stage", HTMLElement);
    const share = Math.min(devicePixelRatio * Math.min(clientWidth / width, clientHeight / height), 1);
    return [width, height].map((pixels) => Math.max(Math.round(pixels * share), 2));
  }

  #walked() {
    if (this.#view === "walk" && this.#nearby.isOutdated) this.#outdated();
    this.#redraw();
  }

  /** The first walk begins where the preview stands, or on a pad, or else in the middle. */
  #startWalking() {
    if (this.#hasWalked || !this.#land || !this.#preset) return;
    const { preview, features = [] } = this.#preset;
    const [width, depth] = this.#land.whole.extent;
    const pad = features.find((/** @type {Values} */ feature) => feature.pad?.center)?.pad.center;
    this.#hasWalked = true;
    this.#walker.standAt(preview.position ?? pad ?? [width / 2, depth / 2], preview.focus ?? [width / 4, depth / 2]);
  }

  #assemble() {
    const near = this.#view === "walk" ? this.#nearby.known : undefined;
    if (this.#terrain) this.#land = new Land(this.#terrain, this.#preset?.mesh.exaggeration ?? 1, near);
    this.#redraw();
  }

  #switchTo(view = "") {
    const last = this.#view;
    this.#view = document.body.dataset.view = view;
    this.#posed = { scene: this.#orbit, walk: this.#walker }[view] ?? this.#posed;
    this.#nearby.known = undefined;
    if (view === "walk") this.#startWalking();
    if (last === "walk") this.#assemble();
    this.#redraw();
    if (!last) return;
    find("stage", HTMLElement).focus();
    this.#outdated();
  }

  #redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
      this.#drawn();
    });
  }

  #draw() {
    if (!this.#land || !this.#terrain) return;
    if (this.#view === "map") {
      if (this.#kind.value === "relief" && this.#charted !== this.#terrain) {
        this.#charted = this.#terrain;
        this.#chart.show(relief(this.#terrain));
      }
      this.#chart.draw();
    } else if (this.#canvas.clientWidth > 0) {
      const air = { sun: this.#sun.angles, haze: this.#preset?.preview.haze, isWalking: this.#view === "walk" };
      this.#scene?.draw(this.#land, this.#camera(this.#land), air);
    }
  }
}
