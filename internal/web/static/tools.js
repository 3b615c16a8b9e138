// What each drawing tool adds to a preset.
import { flow, setting } from "./edits.js";
import { unusedName } from "./starters.js";

/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./sheet.js").Place} Place
 *
 * @typedef {object} Tool
 * @property {"line" | "outline" | "site" | "spot"} form A site is a circle if it has one point, or else an outline.
 * @property {string} about
 * @property {(points: Place[], span: number, file: string) => Values} keys returns the keys of what was drawn
 * @property {"layer" | "feature" | "mask"} makes
 */

/** @type {(points: Place[], radius: number) => Values} */
const site = (points, radius) => (points.length > 1 ? { area: points } : { center: points[0], radius });

/** @type {(span: number, share: number) => number} */
const part = (span, share) => Number((span * share).toPrecision(2));

/** @type {Record<string, Tool>} */
export const tools = {
  ridge: {
    makes: "layer", form: "line", about: "Raises the land along a path",
    keys: (path, span) => ({ path, radius: part(span, 0.2), weight: 0.5 }),
  },
  valley: {
    makes: "layer", form: "line", about: "Lowers the land along a path",
    keys: (path, span) => ({ path, radius: part(span, 0.15), blend: "subtract", weight: 0.3 }),
  },
  area: {
    makes: "layer", form: "outline", about: "Raises the land within an outline",
    keys: (area, span) => ({ area, radius: part(span, 0.08), weight: 0.3 }),
  },
  pad: {
    makes: "feature", form: "site", about: "Levels a site",
    keys: (points, span) => site(points, Math.min(part(span, 0.03), 150)),
  },
  road: { makes: "feature", form: "line", about: "Finds a way through its points", keys: (through) => ({ through }) },
  river: { makes: "feature", form: "line", about: "Runs from source to mouth", keys: (through) => ({ through }) },
  lake: {
    makes: "feature", form: "site", about: "Fills a basin",
    keys: (points, span) => site(points, part(span, 0.05)),
  },
  stamp: {
    makes: "feature", form: "spot", about: "Blends in a heightmap",
    keys: ([center], span, file) => ({ file, center, width: part(span, 0.2), height: part(span, 0.04) }),
  },
  "draw an area": {
    makes: "mask", form: "outline", about: "Applies within an outline",
    keys: (area, span) => ({ area, radius: part(span, 0.02) }),
  },
  "draw a path": {
    makes: "mask", form: "line", about: "Applies along a path",
    keys: (path, span) => ({ path, radius: part(span, 0.06) }),
  },
};

/** @type {(made: Tool["makes"]) => string[]} */
export const toolsFor = (made) => Object.keys(tools).filter((name) => tools[name]?.makes === made);

/** New features are inserted in this order. A river built after a lake could drain it, and a stamp could bury a pad. */
const buildOrder = ["stamp", "river", "lake", "pad", "road"];

/**
 * Returns the edit that adds what a tool has drawn, and the path of its keys.
 * @param {Values} preset
 * @param {{name: string, mask: string}} tool its name, and the path of the mask that it draws, if any
 * @param {Values} keys
 * @returns {{path: string, edit: import("./edits.js").Edit}}
 */
export function addition(preset, { name, mask }, keys) {
  if (tools[name]?.makes !== "feature") {
    const path = mask || `layers.${preset.layers.length}`;
    return { path, edit: setting(path, keys) };
  }
  /** @type {Values[]} */
  const features = preset.features ?? [];
  const later = buildOrder.slice(buildOrder.indexOf(name) + 1);
  const lastAlike = features.findLastIndex((feature) => name in feature); // a river may join it
  const next = features.findIndex((feature, i) => i > lastAlike && later.some((kind) => kind in feature));
  const item = `features.${next < 0 ? features.length : next}`;
  const value = flow({ [name]: { name: unusedName(name, features.flatMap(Object.values)), ...keys } });
  return { path: `${item}.${name}`, edit: { action: "insert", path: item, value } };
}
