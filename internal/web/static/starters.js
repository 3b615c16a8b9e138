// The YAML that each "Add" menu inserts, by the label of the menu's entry.
import { flow } from "./edits.js";

/** @typedef {import("./api.js").Values} Values */

/** Masks that select ground by height or slope. Only a step can have one. */
export const selections = { height: "{height: [500, 9000]}", slope: "{slope: [25, 90]}" };

/** The kinds of scatter on offer, each with the range of slopes that it stands on. */
const plants = { pine: [0, 35], oak: [0, 25], palm: [0, 15], bush: [0, 40], grass: [0, 32], boulder: [18, 60] };

/**
 * Returns a name that none of the items has.
 * @param {string} stem
 * @param {Values[]} [items]
 */
export function unusedName(stem, items = []) {
  let number = 1;
  while (items.some((item) => item.name === `${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** @param {string[]} heightmaps */
export function newLayers(heightmaps) {
  const files = heightmaps.map((file) => [file, flow({ file })]);
  return { noise: "{noise: perlin}", shape: "{shape: radial}", ...Object.fromEntries(files) };
}

/** @type {(setup: import("./api.js").Setup) => string[]} */
export const stampFiles = ({ heightmaps, stamps }) => [...new Set([...heightmaps, ...stamps])];

/** @param {Record<string, import("./fields.js").Schema>} kinds */
export function newSteps(kinds) {
  const offered = Object.keys(kinds).filter((name) => !kinds[name]?.["x-needs"]?.includes("program"));
  return Object.fromEntries(offered.map((name) => [name, `{${name}: {}}`]));
}

/**
 * @param {Values} preset
 * @param {string[]} surfaces the names of the terrain's surfaces; the first, bare ground, is skipped
 */
export function newPaints({ paint }, [, ...surfaces]) {
  const added = flow({ name: unusedName("patch", paint), palette: "#8d8a55", cover: 0.3 });
  return { ...Object.fromEntries(surfaces.map((name) => [name, flow({ name })])), "a new one": added };
}

/** @param {Values} preset */
export function newScatter({ scatter = [] }) {
  const entries = Object.entries(plants).map(([plant, slope]) => {
    const isTaken = scatter.some((/** @type {Values} */ entry) => entry.name === plant);
    return [plant, flow({ name: isTaken ? unusedName(plant, scatter) : plant, slope, cover: 0.4 })];
  });
  return Object.fromEntries(entries);
}

/**
 * Lists the built-in presets by extent, smallest first, with the textures last.
 * @param {Record<string, string>} texts by name
 */
export function presetsOf(texts) {
  const all = Object.entries(texts).map(([name, text]) => {
    const km = Number(text.match(/^extent: (\d+)/m)?.[1] ?? Infinity) / 1000;
    const label = `${name} · ${km < Infinity ? `${Math.round(km)} km` : "texture"}`;
    return { name, text, km, label, about: text.match(/^description: (.*)/m)?.[1] };
  });
  return all.sort((a, b) => a.km - b.km || 0);
}
