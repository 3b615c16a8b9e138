/**
 * @typedef {import("./api.js").Values} Values
 * @typedef {import("./fields.js").Schema} Schema
 */

const where = ["feature", "distance", "water"];

/**
 * The keys that each type shows first, in order. Its other keys stay under "More" until they are given a value.
 * A type that is not here shows all of its keys.
 * @type {Record<string, string[]>}
 */
const leading = {
  Layer: ["noise", "fractal", "feature", "shape", "file", "crop", "height", "slope", "scale", "radius", "toward",
    "weight", "blend", "amplitude"],
  Erode: ["strength", "spacing", "sediment", "rivers", "lakes"],
  Pad: ["name", "radius", "height", "bank"],
  Road: ["name", "width", "grade", "bank"],
  River: ["name", "width", "depth", "wander"],
  Lake: ["name", "radius", "level", "depth", "roughness"],
  Stamp: ["name", "file", "width", "height", "rotation", "softness", "replace"],
  Surface: ["name", "palette", "cover", "height", "slope", ...where, "mask"],
  Paint: ["name", "palette", "cover", "height", "slope", ...where, "mask"],
  Scatter: ["name", "spacing", "size", "cover", "clumps", "surface", "slope", "mask"],
  Preview: ["view", "haze", "exposure", "sun"],
};

/** These keys hold places. They are dragged on the map, so their fields stay under "More". */
const drawn = ["path", "area", "through", "center"];

/**
 * Splits a type's keys into the ones that are shown first, and the ones under "More".
 * @param {string} type
 * @param {Record<string, Schema>} properties
 * @param {Values} values
 * @returns {[string[], string[]]}
 */
export function ranked(type, properties, values) {
  const all = Object.keys(properties);
  /** @param {string} key */
  const isUsed = (key) => {
    const usual = properties[key]?.default;
    const isPlain = typeof values[key] !== "object" || usual === undefined;
    return key in values && !drawn.includes(key) && isPlain && values[key] !== usual;
  };
  const first = [...new Set([...(leading[type] ?? all), ...all.filter(isUsed)])].filter((key) => key in properties);
  return [first, all.filter((key) => !first.includes(key))];
}

/** @typedef {(values: Values, path: string, preset: Values) => unknown} Condition */

/** @type {(preset: Values) => boolean} */
const imports = ({ layers }) => layers.some((/** @type {Values} */ layer) => layer.file);
/** @type {Condition} */
const unbanded = (layer) => !layer.bands?.length;
/** @type {Condition} */
const round = (site) => !site.area;
/** @type {Condition} */
const byFeature = (rule) => rule.feature || rule.distance;
/** @type {Condition} */
const fromTheGround = (preview) => preview.view === "ground";
/** @type {Condition} */
const fromTheAir = (preview) => !["ground", "map"].includes(preview.view);

/** @type {Record<string, Record<string, Condition>>} by type and key, when a key's row is shown; by default, always */
const conditions = {
  Layer: {
    scale: unbanded, octaves: unbanded, persistence: unbanded, lacunarity: unbanded,
    fade: (layer) => ["perlin", "value"].includes(layer.noise),
    feature: (layer) => layer.noise === "cellular",
    distance: (layer) => layer.noise === "cellular",
    toward: (layer) => layer.shape === "linear",
    blend: (_, path) => path !== "layers.0" && !path.endsWith("mask"),
    amplitude: (layer, path, preset) => "amplitude" in layer || (/^layers\.[1-9]\d*$/.test(path) && imports(preset)),
  },
  Pad: { center: round, radius: round, area: (site) => site.area },
  Lake: { center: round, radius: round, area: (site) => site.area },
  Surface: { distance: byFeature, belt: (surface) => surface.altitude },
  Paint: { distance: byFeature },
  Scatter: { distance: byFeature },
  Preview: { position: fromTheGround, eye: fromTheGround, azimuth: fromTheAir, projection: fromTheAir },
};

/** @type {(type: string, key: string) => Condition} */
export const conditionOf = (type, key) => conditions[type]?.[key] ?? (() => true);

/** The schema's slider ranges for a layer's lengths suit this extent, and are scaled for other extents. */
const referenceExtent = 10000;

/**
 * Returns the range of a key's slider, adapted to the preset's extent and elevation.
 * @type {(type: string, schema: Schema, preset: Values) => [number, number]}
 */
export function sliderRange(type, schema, { extent = referenceExtent, elevation }) {
  const [low, high] = schema["x-slider"] ?? [schema.minimum ?? 0, schema.maximum ?? 1];
  if (!schema["x-slider"] || schema["x-unit"] !== "m") return [low, high];
  if (["Pad", "Lake"].includes(type) && high === 1000 && elevation) return elevation;
  const share = ["Layer", "Warp"].includes(type) && high >= 1000 ? extent / referenceExtent : 1;
  return [low * share, high * share];
}
