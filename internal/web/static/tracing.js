/**
 * @typedef {import("./sheet.js").Place} Place
 * @typedef {import("./figures.js").Figure} Figure
 * @typedef {(place: Place) => import("./gestures.js").Pixel | undefined} Projector
 */

/** A line is split into about this many segments, so that in 3D it follows the ground. */
const pieces = 64;

/**
 * Makes an element of SVG.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @type {(a: Place, b: Place, share: number) => Place} */
export const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

/** @type {(figure: Pick<Figure, "key" | "points">) => [Place, Place][]} */
export function legsOf({ key, points }) {
  const ends = key === "area" && points.length > 2 ? [...points.slice(1), ...points.slice(0, 1)] : points.slice(1);
  return ends.map((end, i) => [points[i] ?? end, end]);
}

/** @type {(figure: Pick<Figure, "key" | "points" | "radius">) => Place[]} */
function courseOf(figure) {
  const { radius, points: [[east, south] = [0, 0]] } = figure;
  /** @param {number} count */
  const shares = (count) => Array.from({ length: count + 1 }, (_, i) => i / count);
  if (radius) {
    const angles = shares(pieces).map((share) => 2 * Math.PI * share);
    return angles.map((angle) => [east + radius * Math.cos(angle), south + radius * Math.sin(angle)]);
  }
  const legs = legsOf(figure);
  return legs.flatMap(([a, b]) => shares(Math.ceil(pieces / legs.length)).map((share) => between(a, b, share)));
}

/** @type {(places: Place[], project: Projector) => string} */
function pathThrough(places, project) {
  const pixels = places.map(project);
  return pixels.map((at, i) => (at ? (pixels[i - 1] ? "L" : "M") + at.map((v) => v.toFixed(1)) : "")).join("");
}

/** @type {(line: {kind: string, points: Place[]}, project: Projector) => SVGElement} */
export function traceBuilt({ kind, points }, project) {
  const closed = kind === "stamp" ? [...points, ...points.slice(0, 1)] : points;
  return svg("path", { class: `built ${kind}`, d: pathThrough(closed, project) });
}

/**
 * Draws a figure. Each handle says in data-handle what dragging it does.
 * @param {Figure} figure
 * @param {Projector} project
 * @param {{selected?: boolean, point?: number, noted?: boolean}} state
 */
export function traceFigure(figure, project, { selected, point, noted }) {
  const { path, kind, label, points, radius, key } = figure;
  const d = pathThrough(courseOf(figure), project);
  /** @type {(place: Place, name: string, index: number, size: number) => SVGElement[]} */
  const handle = (place, name, index, size) => {
    const at = project(place);
    const classes = `handle ${name} ${name === "point" && index === point ? "chosen" : ""}`;
    const data = { "data-handle": name, "data-index": index };
    return at ? [svg("circle", { class: classes, cx: at[0], cy: at[1], r: size, ...data })] : [];
  };
  const [first = [0, 0]] = points;
  const [longest] = legsOf(figure).sort((a, b) => lengthOf(b) - lengthOf(a));
  const anchor = project(longest && key !== "area" ? between(...longest, kind === "river" ? 0.75 : 0.4) : first);
  const isSite = kind === "pad" || kind === "lake";
  const states = [selected && "selected", noted && "warned", isSite && "site"].filter(Boolean);
  return svg(
    "g",
    { class: ["figure", kind, ...states].join(" "), "data-path": path },
    svg("path", { class: "grip", d }),
    svg("path", { class: "line", d }),
    ...(selected ? legsOf(figure).flatMap((leg, i) => handle(between(...leg, 0.5), "insert", i + 1, 4)) : []),
    ...(selected && radius ? handle([first[0] + radius, first[1]], "radius", 0, 5) : []),
    ...points.flatMap((place, i) => handle(place, "point", i, selected ? 6 : 3.5)),
    ...(anchor ? [svg("text", { x: anchor[0], y: anchor[1] - 11 }, noted ? `⚠ ${label}` : label)] : []),
  );
}

/** @type {(leg: [Place, Place]) => number} */
export const lengthOf = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
