import { find } from "./dom.js";
import { figuresOf, itemOf } from "./figures.js";
import { followGestures, pixelOf } from "./gestures.js";
import { Selection } from "./selection.js";
import { Sketch } from "./sketch.js";
import { traceBuilt, traceFigure } from "./tracing.js";

/** For this many milliseconds after a click with a tool, a double click does not start a walk. */
const longestDoubleClick = 1000;

/** @type {Record<string, string>} each view's hint, shown when there is neither a tool nor a selection */
const idleHints = {
  scene: "Pick a tool to draw. Drag to turn, and double-click to walk there.",
  map: "Pick a tool to draw, or drag what is drawn.",
  walk: "W, A, S and D walk, Shift runs, dragging looks round, and a double click goes there.",
  preview: "This takes the camera of 3D or Walk. Keep view writes it into the preset.",
};

/** Draws the figures over the land, and sends pointer and keys to the tool, the selection or the view. */
export class Drawing {
  #stage = find("stage", HTMLElement);
  #sheet = /** @type {Element} */ (document.getElementById("figures"));
  #viewport;
  #chosen;
  #sketch;
  #selection;
  #drawnAt = -Infinity;
  /** @type {import("./api.js").Terrain["lines"]} */
  lines = [];
  /** @type {string[]} the keys that have a note or a fault */
  noted = [];

  /**
   * @param {import("./viewport.js").Viewport} viewport
   * @param {import("./api.js").Setup} setup
   * @param {Omit<import("./sketch.js").Owner, "changed"> & {chosen: (path: string) => void}} page
   */
  constructor(viewport, setup, { edit, provide, added, chosen }) {
    this.#viewport = viewport;
    this.#chosen = chosen;
    const selection = (this.#selection = new Selection(viewport, edit));
    this.#sketch = new Sketch(viewport, setup, {
      edit, provide, changed: () => this.draw(),
      added(path) {
        selection.select(path);
        added(path);
      },
    });
    for (const action of /** @type {const} */ (["delete", "reverse"])) {
      find(action, HTMLElement).addEventListener("click", () => selection[action]());
    }
    const stage = this.#stage;
    stage.addEventListener("pointerdown", (event) => this.#grab(event), true);
    stage.addEventListener("pointermove", (event) => this.#move(pixelOf(stage, event)));
    stage.addEventListener("lostpointercapture", () => selection.isGripped && selection.drop());
    stage.addEventListener("keydown", (event) => viewport.showsFigures && this.#press(event.key));
    stage.addEventListener("dblclick", (event) => {
      const place = viewport.toPlace(pixelOf(stage, event));
      if (place && event.timeStamp > this.#drawnAt + longestDoubleClick) viewport.walkAt(place);
    });
    followGestures(stage, () => viewport.navigator, (at) => viewport.showsFigures && this.#click(at));
  }

  /** @param {import("./api.js").Values} preset */
  show(preset) {
    this.#selection.figures = [...figuresOf(preset)];
    this.draw();
  }

  /** @param {string} path the path of a figure or of the list item that holds it, or "" to select nothing */
  select(path) {
    const figure = this.#selection.figures.find((each) => `${each.path}.`.startsWith(`${path}.`));
    if (figure !== this.#selection.figure) this.#selection.select(figure?.path ?? "");
    this.draw();
  }

  /** @type {Sketch["use"]} */
  use(tool, mask) {
    this.#sketch.use(tool, mask);
  }

  /** Drops the tool and the selection, because the paths that they refer to are about to change. */
  release() {
    this.#selection.select("");
    this.#sketch.cancel();
  }

  /** Drops a mask that is being drawn, because its path may now belong to another layer or step. */
  releaseMask() {
    this.#sketch.cancelMask();
  }

  /** Removes the last point of an unfinished figure, and says whether there was one. */
  undoPoint() {
    return this.#sketch.undoPoint();
  }

  /** @param {string} key */
  #press(key) {
    if (key === "Enter") this.#sketch.finish();
    else if (key === "Escape") this.release();
    else if (key === "Delete" || key === "Backspace") this.#sketch.tool ? this.undoPoint() : this.#selection.delete();
  }

  /** @param {import("./gestures.js").Pixel} at */
  #click(at) {
    if (!this.#sketch.tool) return this.select("");
    this.#drawnAt = performance.now();
    this.#sketch.click(at);
  }

  /** @param {PointerEvent} event */
  #grab(event) {
    const target = event.target instanceof SVGElement ? event.target : undefined;
    const path = target?.closest("g")?.dataset.path;
    if (!path || event.button !== 0) return;
    event.stopImmediatePropagation(); // the view stays where it is
    this.#stage.setPointerCapture(event.pointerId);
    const { handle = "whole", index = -1 } = target.dataset;
    this.#selection.select(path, { handle, index: Number(index), from: pixelOf(this.#stage, event) });
    // The pressed element is about to be replaced, so the stage takes the focus instead.
    event.preventDefault();
    this.#stage.focus();
    this.#chosen(path);
    this.draw();
  }

  /** @param {import("./gestures.js").Pixel} at */
  #move(at) {
    if (this.#selection.isGripped) this.#selection.drag(at);
    else if (this.#sketch.tool) this.#sketch.point(at);
    else return;
    this.draw();
  }

  draw() {
    const [sketched, viewport] = [this.#sketch.figure, this.#viewport];
    if (sketched) this.#selection.select("");
    const selected = this.#selection.figure;
    this.#showHint(this.#sketch.hint ?? (selected && `Drag ${selected.label} or its points.`));
    if (!viewport.showsFigures || !viewport.land) return this.#sheet.replaceChildren();
    const project = viewport.projector();
    // The selected figure is drawn last, and pads and lakes are drawn over the ends of their roads.
    /** @param {import("./figures.js").Figure} figure */
    const rank = ({ path, key, kind }) => (path === selected?.path ? 2 : Number(key === "center" && kind !== "layer"));
    const figures = this.#selection.shown.sort((a, b) => rank(a) - rank(b)).map((figure) => {
      const noted = this.noted.some((key) => itemOf(key) === itemOf(figure.path));
      const state = figure.path === selected?.path ? { selected: true, point: this.#selection.point } : {};
      return traceFigure(figure, project, { ...state, noted });
    });
    if (sketched) figures.push(traceFigure(sketched, project, {}));
    this.#sheet.replaceChildren(...this.lines.map((line) => traceBuilt(line, project)), ...figures);
  }

  /** @param {string} [hint] */
  #showHint(hint) {
    const isIdle = !hint || !this.#viewport.showsFigures;
    find("hint", HTMLElement).classList.toggle("idle", isIdle);
    find("hint-text", HTMLElement).textContent = isIdle ? (idleHints[this.#viewport.view] ?? "") : hint;
    this.#sketch.showButtons();
    this.#selection.showButtons();
  }
}
