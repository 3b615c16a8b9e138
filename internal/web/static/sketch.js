import { find, make } from "./dom.js";
import { clickSlack } from "./gestures.js";
import { stampFiles } from "./starters.js";
import { addition, tools, toolsFor } from "./tools.js";
import { lengthOf } from "./tracing.js";

/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./gestures.js").Pixel} Pixel
 *
 * @typedef {object} Owner
 * @property {(batch: import("./edits.js").Batch) => Promise<boolean>} edit
 * @property {(file: string) => Promise<boolean>} provide ensures that a heightmap is in the preset's folder
 * @property {(path: string) => void} added
 * @property {() => void} changed
 */

const fewestPoints = { line: 2, outline: 3, site: 3, spot: 1 };
const hints = {
  line: "Click each point, and the last one twice.",
  outline: "Click each corner, and the last one twice.",
  site: "Click twice for a circle, or each corner and the last one twice.",
  spot: "Click its middle.",
};

/** The current drawing tool, and the unfinished figure that it is drawing. */
export class Sketch {
  #file = find("stamp-file", HTMLSelectElement);
  #viewport;
  #owner;
  #held = { name: "", mask: "" };
  /** @type {Place[]} */
  #points = [];
  /** @type {Place | undefined} */
  #pointer;

  /**
   * @param {import("./viewport.js").Viewport} viewport
   * @param {import("./api.js").Setup} setup
   * @param {Owner} owner
   */
  constructor(viewport, setup, owner) {
    this.#viewport = viewport;
    this.#owner = owner;
    this.#file.append(...stampFiles(setup).map((name) => make("option", {}, name)));
    const buttons = [...toolsFor("layer"), ...toolsFor("feature")].map((name) => {
      const onclick = () => this.use(name === this.#held.name ? "" : name);
      return make("button", { id: `tool-${name}`, name, title: tools[name]?.about, className: name, onclick }, name);
    });
    find("tools", HTMLElement).append(...buttons);
    find("finish", HTMLElement).addEventListener("click", () => this.finish());
    find("give-up", HTMLElement).addEventListener("click", () => this.cancel());
  }

  get tool() {
    return tools[this.#held.name];
  }

  get hint() {
    return this.tool && `${this.tool.about}. ${hints[this.tool.form]}`;
  }

  /** @returns {import("./figures.js").Figure | undefined} */
  get figure() {
    return this.tool && {
      path: "", label: "", kind: this.tool.makes === "feature" ? this.#held.name : "layer",
      key: this.tool.form === "line" ? "through" : "area",
      points: this.#pointer ? [...this.#points, this.#pointer] : this.#points,
      removal: { action: "remove", path: "" },
    };
  }

  get #canFinish() {
    const [form, count] = [this.tool?.form, this.#points.length];
    return Boolean(form && (count >= fewestPoints[form] || (form === "site" && count === 1)));
  }

  /**
   * Switches to a tool, or to none if the name is empty. It first finishes the figure that was being drawn.
   * @param {string} name
   * @param {string} [mask] the path of the mask to draw
   */
  use(name, mask = "") {
    this.finish();
    this.#hold({ name, mask }, []);
    if (name && !this.#viewport.showsFigures) find("show-map", HTMLElement).click();
  }

  cancel() {
    this.#hold({ name: "", mask: "" }, []);
  }

  cancelMask() {
    if (this.#held.mask) this.cancel();
  }

  /** Removes the last point, and says whether there was one. */
  undoPoint() {
    const had = Boolean(this.#points.pop());
    this.#owner.changed();
    return had;
  }

  /** @param {Pixel} at */
  point(at) {
    const place = this.#viewport.toPlace(at);
    this.#pointer = place && this.#viewport.land?.snap(place, this.tool?.makes === "feature");
  }

  /** @param {Pixel} at */
  click(at) {
    this.point(at);
    const [project, last] = [this.#viewport.projector(), this.#points.at(-1)];
    // Points are compared where they are drawn: a click beside the map is clamped to its edge. The sky has no place.
    const [lastAt, nowAt] = [last && project(last), (this.#pointer && project(this.#pointer)) ?? at];
    if (lastAt && lengthOf([lastAt, nowAt]) < 2 * clickSlack) this.finish();
    else if (this.#pointer) this.#points.push(this.#pointer);
    if (this.tool?.form === "spot") this.finish();
    this.#owner.changed();
  }

  async finish() {
    const [tool, held, points, file] = [this.tool, this.#held, this.#points, this.#file.value];
    if (!tool || !this.#canFinish) return;
    const keys = tool.keys(points, this.#viewport.land?.whole.span ?? 1, file);
    this.cancel();
    if (tool.form === "spot" && !(await this.#owner.provide(file))) return;
    let path = "";
    const isMade = await this.#owner.edit((preset) => {
      const added = addition(preset, held, keys);
      path = added.path;
      return [added.edit];
    });
    if (isMade) this.#owner.added(path);
    else if (!this.tool && tool.form !== "spot") this.#hold(held, points); // refused, so let the user fix it
  }

  /** @type {(held: {name: string, mask: string}, points: Place[]) => void} */
  #hold(held, points) {
    [this.#held, this.#points, this.#pointer] = [held, points, undefined];
    for (const button of find("tools", HTMLElement).querySelectorAll("button")) {
      button.ariaPressed = String(button.name === held.name);
    }
    const stage = find("stage", HTMLElement);
    stage.classList.toggle("drawing", Boolean(held.name));
    stage.focus();
    this.#owner.changed();
  }

  showButtons() {
    const form = this.tool?.form;
    Object.assign(find("finish", HTMLElement), { hidden: !form || form === "spot", disabled: !this.#canFinish });
    find("give-up", HTMLElement).hidden = !form;
    this.#file.hidden = form !== "spot";
  }
}
