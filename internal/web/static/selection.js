import { find } from "./dom.js";
import { setting } from "./edits.js";
import { moveWithLines, reshaping } from "./figures.js";
import { clickSlack } from "./gestures.js";
import { rounded } from "./sheet.js";
import { lengthOf } from "./tracing.js";

/**
 * @typedef {import("./figures.js").Figure} Figure
 * @typedef {import("./gestures.js").Pixel} Pixel
 * @typedef {{handle: string, index: number, from: Pixel}} Grip What was pressed, and where.
 */

/** The figures of a preset, and the one that is selected to move, reshape or delete. */
export class Selection {
  /** @type {Figure[]} */
  figures = [];
  #path = "";
  /** The index of the point that was last pressed. */
  point = -1;
  /** @type {Grip | undefined} */
  #grip;
  /** @type {Figure[]} the figures that the current drag has changed, in their new shapes */
  #dragged = [];
  #viewport;
  #edit;

  /**
   * @param {import("./viewport.js").Viewport} viewport
   * @param {(edits: import("./edits.js").Edit[]) => void} edit
   */
  constructor(viewport, edit) {
    this.#viewport = viewport;
    this.#edit = edit;
  }

  get figure() {
    return this.figures.find(({ path }) => path === this.#path);
  }

  /** The figures as they look during a drag. */
  get shown() {
    return this.figures.map((figure) => this.#dragged.find(({ path }) => path === figure.path) ?? figure);
  }

  get isGripped() {
    return Boolean(this.#grip);
  }

  /**
   * @param {string} path a figure's path, or "" for none; the figure need not exist yet
   * @param {Grip} [grip] begins a drag
   */
  select(path, grip) {
    [this.#path, this.#grip, this.#dragged] = [path, grip, []];
    this.point = grip?.handle === "point" ? grip.index : -1;
  }

  /** @param {Pixel} at */
  drag(at) {
    const [grip, old, land, place] = [this.#grip, this.figure, this.#viewport.land, this.#viewport.toPlace(at)];
    if (!grip || !old || !land || !place) return;
    if (this.#dragged.length === 0 && lengthOf([grip.from, at]) < clickSlack) return;
    const [span, isBound, [first = place]] = [land.whole.span, old.kind !== "layer", old.points];
    if (grip.handle === "radius") {
      this.#dragged = [{ ...old, radius: rounded(Math.max(lengthOf([first, place]), span / 500), span) }];
    } else if (grip.handle === "whole" || old.key === "center") {
      const [east, south] = grip.handle === "whole" ? (this.#viewport.toPlace(grip.from) ?? place) : first;
      const [dx, dy] = land.snap([place[0] - east, place[1] - south], false);
      this.#dragged = moveWithLines(old, this.figures, ([x, y]) => land.snap([x + dx, y + dy], isBound));
    } else {
      const points = old.points.toSpliced(grip.index, Number(grip.handle === "point"), land.snap(place, isBound));
      this.#dragged = [{ ...old, points }];
    }
  }

  drop() {
    const now = this.shown;
    const edits = this.figures.flatMap((old, i) => reshaping(old, now[i] ?? old));
    [this.figures, this.#grip, this.#dragged] = [now, undefined, []];
    if (edits.length > 0) this.#edit(edits);
  }

  /** Whether Delete removes only the pressed point. It removes the whole figure if too few points would be left. */
  get #deletesPoint() {
    const figure = this.figure;
    return Boolean(figure && this.point >= 0 && figure.points.length > (figure.key === "area" ? 3 : 2));
  }

  delete() {
    const figure = this.figure;
    if (!figure) return;
    const isPoint = this.#deletesPoint;
    this.#edit([isPoint ? { action: "remove", path: `${figure.path}.${figure.key}.${this.point}` } : figure.removal]);
    this.select(isPoint ? figure.path : "");
  }

  reverse() {
    const figure = this.figure;
    if (!figure) return;
    this.#edit([setting(`${figure.path}.${figure.key}`, figure.points.toReversed())]);
    this.select(figure.path);
  }

  showButtons() {
    const textContent = this.#deletesPoint ? "Delete point" : "Delete";
    Object.assign(find("delete", HTMLElement), { hidden: !this.figure, textContent });
    find("reverse", HTMLElement).hidden = this.figure?.kind !== "river";
  }
}
