import { find, make } from "./dom.js";
import { addition, figuresOf, itemOf, reshaping, roundedPlace, tools } from "./figures.js";
import { clickSlack, pixelOf } from "./gestures.js";
import { rounded } from "./sheet.js";
import { lengthOf, traceBuilt, traceFigure } from "./tracing.js";

/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./figures.js").Figure} Figure
 * @typedef {import("./gestures.js").Pixel} Pixel
 */

const fewestPoints = { line: 2, outline: 3, site: 3, spot: 1 };
const hints = {
  line: "Click each point, and the last one twice.",
  outline: "Click each corner, and the last one twice.",
  site: "Click twice for a round one, or click each corner and the last one twice.",
  spot: "Click where its middle goes.",
};

/** The figures over the map and the 3D view, and the tools that add, move and delete them. */
export class Drawing {
  #stage = find("stage", HTMLElement);
  #sheet = /** @type {Element} */ (document.getElementById("figures"));
  #file = find("stamp-file", HTMLSelectElement);
  #viewport;
  #edit;
  #chosen;
  /** @type {import("./api.js").Values | undefined} */
  #preset;
  /** @type {Figure[]} */
  #figures = [];
  /** @type {import("./api.js").Terrain["lines"]} */
  lines = [];
  /** @type {string[]} the keys that have a note or a fault */
  noted = [];
  /** The path of a figure, and which of its points was last pressed. */
  #selection = { path: "", point: -1 };
  /** @type {{old: Figure, now: Figure, handle: string, index: number, from: Pixel} | undefined} */
  #drag;
  #tool = "";
  /** @type {Place[]} those of the figure that is being drawn */
  #points = [];
  /** @type {Place | undefined} */
  #pointer;

  /**
   * @param {import("./viewport.js").Viewport} viewport
   * @param {(edits: import("./edits.js").Edit[]) => void} edit
   * @param {(path: string) => void} chosen
   */
  constructor(viewport, edit, chosen) {
    this.#viewport = viewport;
    this.#edit = edit;
    this.#chosen = chosen;
    const buttons = Object.entries(tools).map(([name, { about }]) => {
      const onclick = () => this.use(name === this.#tool ? "" : name);
      return make("button", { id: `tool-${name}`, name, title: about, className: name, onclick }, name);
    });
    find("tools", HTMLElement).append(...buttons);
    find("finish", HTMLElement).addEventListener("click", () => this.#finish());
    find("delete", HTMLElement).addEventListener("click", () => this.#delete());
    this.#stage.addEventListener("pointerdown", (event) => this.#grab(event), true);
    this.#stage.addEventListener("pointermove", (event) => this.#move(pixelOf(this.#stage, event)));
    this.#stage.addEventListener("lostpointercapture", () => this.#drop());
    this.#stage.addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.#finish();
      else if (event.key === "Delete" || event.key === "Backspace") this.#delete();
      else if (event.key === "Escape") this.use("");
    });
  }

  get #isShown() {
    return ["scene", "map"].includes(this.#viewport.view);
  }

  get #span() {
    return this.#viewport.land?.whole.span ?? 1;
  }

  get #selected() {
    return this.#figures.find((figure) => figure.path === this.#selection.path);
  }

  /** @param {import("./api.js").Values} preset */
  show(preset) {
    this.#preset = preset;
    this.#figures = [...figuresOf(preset)];
    this.draw();
  }

  /** @param {string} path of a figure, or of the item that holds it */
  select(path) {
    const figure = this.#figures.find((each) => `${each.path}.`.startsWith(`${path}.`));
    if (figure && figure !== this.#selected) this.#selection = { path: figure.path, point: -1 };
    this.draw();
  }

  /** @param {string} tool or none, which also lets go of the selection */
  use(tool) {
    [this.#tool, this.#points, this.#drag, this.#selection] = [tool, [], undefined, { path: "", point: -1 }];
    if (tool && !this.#isShown) find("show-map", HTMLElement).click();
    for (const button of find("tools", HTMLElement).querySelectorAll("button")) {
      button.ariaPressed = String(button.name === tool);
    }
    this.#stage.classList.toggle("drawing", Boolean(tool));
    this.#stage.focus();
    this.draw();
  }

  /**
   * Takes a click on the land, and says whether it was meant for a tool.
   * @param {Pixel} at
   */
  click(at) {
    const [place, last] = [this.#viewport.toPlace(at), this.#points.at(-1)];
    if (!this.#tool || !this.#isShown) {
      this.use("");
      return false;
    }
    const lastAt = last && this.#viewport.projector()(last);
    if (lastAt && lengthOf([lastAt, at]) < 2 * clickSlack) this.#finish();
    else if (place) this.#points.push(roundedPlace(place, this.#span));
    if (tools[this.#tool]?.form === "spot") this.#finish();
    this.draw();
    return true;
  }

  get #canFinish() {
    const [form, count] = [tools[this.#tool]?.form, this.#points.length];
    if (!form || (form === "spot" && !this.#file.value)) return false;
    return count >= fewestPoints[form] || (form === "site" && count === 1);
  }

  #finish() {
    const keys = this.#canFinish && tools[this.#tool]?.keys(this.#points, this.#span, this.#file.value);
    if (!keys || !this.#preset) return;
    const { path, edit } = addition(this.#preset, this.#tool, keys);
    this.use("");
    this.#selection.path = path;
    this.#edit([edit]);
    this.#chosen(path);
  }

  /** Whether Delete takes one point, which needs a figure that can spare it. */
  get #deletesPoint() {
    const figure = this.#selected;
    return Boolean(figure && this.#selection.point >= 0 && figure.points.length > (figure.key === "area" ? 3 : 2));
  }

  #delete() {
    const figure = this.#isShown && this.#selected;
    if (this.#tool) {
      this.#points.pop();
    } else if (figure && this.#deletesPoint) {
      this.#edit([{ action: "remove", path: `${figure.path}.${figure.key}.${this.#selection.point}` }]);
      this.#selection.point = -1;
    } else if (figure) {
      this.#edit([figure.removal]);
      this.use("");
    }
    this.draw();
  }

  /** @param {PointerEvent} event */
  #grab(event) {
    const target = event.target instanceof SVGElement ? event.target : undefined;
    const path = target?.closest("g")?.dataset.path;
    const old = this.#figures.find((figure) => figure.path === path);
    if (!old || event.button !== 0) return;
    event.stopImmediatePropagation(); // the view stays where it is
    this.#stage.setPointerCapture(event.pointerId);
    const [handle, index] = [target?.dataset.handle ?? "whole", Number(target?.dataset.index ?? -1)];
    this.#drag = { old, now: old, handle, index, from: pixelOf(this.#stage, event) };
    this.#selection = { path: old.path, point: handle === "point" ? index : -1 };
    // The pressed element is about to be replaced, and with it would go the focus.
    event.preventDefault();
    this.#stage.focus();
    this.#chosen(old.path);
    this.draw();
  }

  /** @param {Pixel} at */
  #move(at) {
    if (!this.#drag && !this.#tool) return;
    this.#pointer = this.#viewport.toPlace(at);
    const [drag, place] = [this.#drag, this.#pointer];
    if (drag && place && (drag.now !== drag.old || lengthOf([drag.from, at]) >= clickSlack)) {
      const { old, handle, index } = drag;
      const [points, here] = [[...old.points], roundedPlace(place, this.#span)];
      const [east, south] = this.#viewport.toPlace(drag.from) ?? place;
      drag.now = { ...old, points };
      if (handle === "radius") {
        drag.now.radius = rounded(Math.max(lengthOf([points[0] ?? place, place]), this.#span / 500), this.#span);
      } else if (handle === "whole") {
        const [dx, dy] = [place[0] - east, place[1] - south];
        drag.now.points = points.map(([x, y]) => roundedPlace([x + dx, y + dy], this.#span));
      } else {
        points.splice(index, Number(handle === "point"), here);
      }
    }
    this.draw();
  }

  #drop() {
    if (!this.#drag) return;
    const { old, now } = this.#drag;
    const edits = reshaping(old, now);
    this.#drag = undefined;
    this.#figures = this.#figures.map((figure) => (figure.path === old.path ? now : figure));
    if (edits.length > 0) this.#edit(edits);
  }

  draw() {
    const [tool, selected] = [tools[this.#tool], this.#selected];
    this.#showHint(tool, selected);
    if (!this.#isShown || !this.#viewport.land) return this.#sheet.replaceChildren();
    const project = this.#viewport.projector();
    // What is selected lies on top, and sites over the ends of their roads.
    /** @param {Figure} figure */
    const rank = (figure) => (figure === selected ? 2 : Number(figure.key === "center" && figure.kind !== "layer"));
    const figures = this.#figures.toSorted((a, b) => rank(a) - rank(b)).map((figure) => {
      const noted = this.noted.some((key) => itemOf(key) === itemOf(figure.path));
      const state = figure === selected ? { selected: true, point: this.#selection.point, noted } : { noted };
      return traceFigure(figure.path === this.#drag?.old.path ? this.#drag.now : figure, project, state);
    });
    if (tool) {
      const points = this.#pointer ? [...this.#points, this.#pointer] : this.#points;
      const key = tool.form === "line" ? "through" : "area";
      const sketch = { path: "", kind: tool.isLayer ? "layer" : this.#tool, label: "", key, points };
      figures.push(traceFigure({ ...sketch, removal: { action: "remove", path: "" } }, project, {}));
    }
    this.#sheet.replaceChildren(...this.lines.map((line) => traceBuilt(line, project)), ...figures);
  }

  /** @type {(tool: import("./figures.js").Tool | undefined, selected: Figure | undefined) => void} */
  #showHint(tool, selected) {
    const lacksFile = tool?.form === "spot" && !this.#file.value;
    let hint = tool ? `${tool.about}. ${hints[tool.form]}` : `Drag ${selected?.label} or its points.`;
    if (lacksFile) hint = "A stamp needs a heightmap in the folder of the preset's file, and there is none.";
    find("hint", HTMLElement).hidden = !this.#isShown || !(tool || selected);
    find("hint-text", HTMLElement).textContent = hint;
    Object.assign(find("finish", HTMLElement), { hidden: !tool || tool.form === "spot", disabled: !this.#canFinish });
    const textContent = this.#deletesPoint ? "Delete point" : "Delete";
    Object.assign(find("delete", HTMLElement), { hidden: !selected, textContent });
    this.#file.hidden = tool?.form !== "spot" || lacksFile;
  }
}
