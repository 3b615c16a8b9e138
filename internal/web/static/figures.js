import { removal, setting } from "./edits.js";

/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./edits.js").Edit} Edit
 *
 * @typedef {object} Figure A feature, layer or mask that has a place on the map, and so can be drawn and dragged.
 * @property {string} path where its keys are in the preset, such as features.0.road
 * @property {string} kind
 * @property {string} label
 * @property {string} key the key that holds its points: path, through, area or center
 * @property {Place[]} points
 * @property {number} [radius] only for a round figure
 * @property {Edit} removal
 */

/** The default radius of a pad or a lake, in metres. */
const defaultRadius = 50;

/** @type {(kind: string, keys: Values) => number | undefined} */
const radiusOf = (kind, { radius = defaultRadius, width }) => (kind === "stamp" ? width && width / 2 : radius);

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
        radius: key === "center" ? radiusOf(kind, keys) : undefined,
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
 * Returns the edits that turn the old figure into the new one. They leave the text of unmoved points alone.
 * @param {Figure} old
 * @param {Figure} now
 * @returns {Edit[]}
 */
export function reshaping(old, now) {
  const path = `${old.path}.${old.key}`;
  const moved = [...now.points.keys()].filter((i) => String(now.points[i]) !== String(old.points[i]));
  if (now.radius && now.radius !== old.radius) {
    const isStamp = old.kind === "stamp";
    return [isStamp ? setting(`${old.path}.width`, 2 * now.radius) : setting(`${old.path}.radius`, now.radius)];
  }
  if (old.key === "center") return moved.map(() => setting(path, now.points[0]));
  if (now.points.length !== old.points.length) return [setting(path, now.points)];
  return moved.map((i) => setting(`${path}.${i}`, now.points[i]));
}

/** For each kind of site, the kind of line whose points move with it if they lie inside it. */
const followers = new Map([["pad", "road"], ["lake", "river"]]);

/**
 * Returns a figure moved as a whole, followed by the roads or rivers that move with it.
 * @param {Figure} figure
 * @param {Figure[]} all
 * @param {(place: Place) => Place} move
 * @returns {Figure[]}
 */
export function moveWithLines(figure, all, move) {
  const lines = all.filter(({ kind }) => kind === followers.get(figure.kind));
  /** @param {Place} place */
  const follow = (place) => (holds(figure, place) ? move(place) : place);
  return [
    { ...figure, points: figure.points.map(move) },
    ...lines.map((line) => ({ ...line, points: line.points.map(follow) })),
  ];
}

/** @type {(site: Figure, place: Place) => boolean} */
function holds({ points, radius }, [east, south]) {
  if (radius) return points.some(([x, y]) => Math.hypot(east - x, south - y) <= radius);
  const crossed = points.filter(([x, y], i) => {
    const [u, v] = points.at(i - 1) ?? [x, y];
    return y > south !== v > south && east < x + ((south - y) * (u - x)) / (v - y);
  });
  return crossed.length % 2 === 1;
}
