import { removal, setting } from "./edits.js";
import { rounded } from "./sheet.js";
import { unusedName } from "./starters.js";

/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./edits.js").Edit} Edit
 *
 * @typedef {object} Figure Something of a preset that has a place on the map.
 * @property {string} path of its keys
 * @property {string} kind
 * @property {string} label
 * @property {string} key that holds its points
 * @property {Place[]} points
 * @property {number} [radius] of a round one
 * @property {Edit} removal
 *
 * @typedef {object} Tool
 * @property {"line" | "outline" | "site" | "spot"} form A site is round with one point, and else an outline.
 * @property {string} about
 * @property {(points: Place[], span: number, file: string) => Values} keys those of a new one
 * @property {boolean} [isLayer]
 */

/** That of a pad or a lake which does not give one. */
const usualRadius = 50;

/** @type {(points: Place[], radius: number) => Values} */
const site = (points, radius) => (points.length > 1 ? { area: points } : { center: points[0], radius });

/** @type {(span: number, share: number) => number} */
const part = (span, share) => Number((span * share).toPrecision(2));

/** @type {Record<string, Tool>} */
export const tools = {
  ridge: {
    form: "line", isLayer: true, about: "Raises the land along a path",
    keys: (path, span) => ({ path, radius: part(span, 0.2), weight: 0.5 }),
  },
  valley: {
    form: "line", isLayer: true, about: "Lowers the land along a path",
    keys: (path, span) => ({ path, radius: part(span, 0.15), blend: "subtract", weight: 0.3 }),
  },
  area: {
    form: "outline", isLayer: true, about: "Raises the land within an outline",
    keys: (area, span) => ({ area, radius: part(span, 0.08), weight: 0.3 }),
  },
  pad: { form: "site", about: "Levels a site", keys: (points, span) => site(points, Math.min(part(span, 0.03), 150)) },
  road: { form: "line", about: "Finds a way through its points", keys: (through) => ({ through }) },
  river: { form: "line", about: "Runs from its first point to its last", keys: (through) => ({ through }) },
  lake: { form: "site", about: "Digs a basin and fills it", keys: (points, span) => site(points, part(span, 0.05)) },
  stamp: {
    form: "spot", about: "Blends in a heightmap from the preset's folder",
    keys: ([center], span, file) => ({ file, center, width: part(span, 0.2), height: part(span, 0.03) }),
  },
};

/**
 * Returns the edit that adds what a tool has drawn, and the path of its keys.
 * @param {Values} preset
 * @param {string} kind
 * @param {Values} keys
 */
export function addition(preset, kind, keys) {
  if (tools[kind]?.isLayer) {
    const path = `layers.${preset.layers.length}`;
    return { path, edit: setting(path, keys) };
  }
  /** @type {Values[]} */
  const features = preset.features ?? [];
  const name = unusedName(kind, features.flatMap(Object.values));
  const item = `features.${features.length}`;
  return { path: `${item}.${kind}`, edit: setting(item, { [kind]: { name, ...keys } }) };
}

/** @type {(path: string) => string} Returns the path of the list's item that holds a key. */
export const itemOf = (path) => path.split(".", 2).join(".");

/** @param {Values} layer */
export function layerKind(layer) {
  if (layer.path) return layer.blend === "subtract" ? "valley" : "ridge";
  return layer.noise ?? layer.shape ?? ["area", "file", "custom"].find((key) => layer[key]) ?? "selection";
}

/**
 * @param {Values} preset
 * @returns {Generator<Figure>}
 */
export function* figuresOf(preset) {
  for (const [i, layer] of preset.layers.entries()) {
    yield* drawnLayers(`layers.${i}`, layer, removal(`layers.${i}`, preset.layers.length));
  }
  for (const [i, step] of (preset.steps ?? []).entries()) {
    for (const [name, keys] of Object.entries(step)) yield* drawnLayers(`steps.${i}.${name}.mask`, keys.mask);
  }
  for (const list of ["surfaces", "paint", "scatter"]) {
    for (const [i, item] of (preset[list] ?? []).entries()) yield* drawnLayers(`${list}.${i}.mask`, item.mask);
  }
  for (const [i, feature] of (preset.features ?? []).entries()) {
    for (const [kind, keys] of Object.entries(feature)) {
      const key = ["through", "area"].find((name) => keys[name]) ?? "center";
      yield {
        path: `features.${i}.${kind}`, kind, label: keys.name ?? kind, key,
        points: key === "center" ? [keys.center] : keys[key],
        radius: key === "center" && kind !== "stamp" ? (keys.radius ?? usualRadius) : undefined,
        removal: removal(`features.${i}`, preset.features.length),
      };
    }
  }
}

/**
 * @param {string} path
 * @param {Values | undefined} layer
 * @param {Edit} [removal]
 * @returns {Generator<Figure>}
 */
function* drawnLayers(path, layer, removal = { action: "remove", path }) {
  if (!layer) return;
  const key = ["path", "area", "center"].find((name) => layer[name]);
  const label = path.endsWith("mask") ? "mask" : layerKind(layer);
  const shape = key === "center" ? { points: [layer.center], radius: layer.radius } : { points: layer[key ?? ""] };
  if (key) yield { path, kind: "layer", label, key, ...shape, removal };
  yield* drawnLayers(`${path}.mask`, layer.mask);
}

/**
 * Returns the edits that make one figure of another. They leave the text of unmoved points alone.
 * @param {Figure} old
 * @param {Figure} now
 * @returns {Edit[]}
 */
export function reshaping(old, now) {
  const path = `${old.path}.${old.key}`;
  const moved = [...now.points.keys()].filter((i) => String(now.points[i]) !== String(old.points[i]));
  if (now.radius !== old.radius) return [setting(`${old.path}.radius`, now.radius)];
  if (old.key === "center") return moved.map(() => setting(path, now.points[0]));
  if (now.points.length !== old.points.length) return [setting(path, now.points)];
  return moved.map((i) => setting(`${path}.${i}`, now.points[i]));
}

/** @type {(place: Place, span: number) => Place} */
export const roundedPlace = ([east, south], span) => [rounded(east, span), rounded(south, span)];
