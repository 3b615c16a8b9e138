import { make } from "./dom.js";
import { flow } from "./edits.js";

/**
 * @typedef {{
 *   type?: string, description?: string, default?: unknown, enum?: string[],
 *   minimum?: number, maximum?: number, items?: Schema, maxItems?: number, anyOf?: Schema[],
 *   properties?: Record<string, Schema>, $ref?: string, $defs?: Record<string, Schema>,
 *   "x-form"?: string, "x-auto"?: string, "x-unit"?: string, "x-for"?: string, "x-slider"?: [number, number],
 *   "x-source"?: string, "x-needs"?: string,
 * }} Schema
 *
 * @typedef {object} Field The inputs for one value.
 * @property {HTMLElement[]} inputs
 * @property {(value: any, range: [number, number]) => void} show The range is for a slider.
 *
 * @typedef {(yaml: string) => void} Changed Receives a field's new value. Empty text restores the default.
 */

/**
 * Returns the inputs that suit a schema.
 * @param {Schema} schema
 * @param {Changed} changed
 * @returns {Field}
 */
export function field(schema, changed) {
  const choices = schema.enum ?? schema.anyOf?.[0]?.enum;
  if (choices) return choice(schema, choices, changed);
  if (schema["x-form"] === "shades") return shades(changed);
  if (schema["x-form"] === "typed") return text(schema, changed);
  if (schema.type === "boolean") return toggle(changed);
  if (schema.type === "number" || schema.type === "integer") return slider(schema, changed);
  if (schema.maxItems === 2) return pair(schema, changed);
  return text(schema, changed);
}

/**
 * Shows a value in an input, unless the user is typing in it or dragging it.
 * @param {HTMLInputElement} input
 * @param {unknown} value
 */
function fill(input, value) {
  const shown = String(value ?? "");
  if (shown !== input.value && !("typing" in input.dataset) && !input.matches(":active")) input.value = shown;
}

for (const type of ["input", "change", "focusout"]) {
  addEventListener(type, ({ target }) => {
    if (target instanceof HTMLInputElement) target.toggleAttribute("data-typing", type === "input");
  }, true);
}

/** @type {(changed: Changed) => Field} Two colour pickers, dark and light. Using one replaces any longer ramp. */
function shades(changed) {
  const onchange = () => changed(flow([...new Set(inputs.map((input) => input.value))]));
  /** @type {HTMLInputElement[]} */
  const inputs = [0, -1].map(() => make("input", { type: "color", onchange }));
  return {
    inputs,
    show(palette) {
      const ends = [palette?.stops?.at(0), palette?.stops?.at(-1)];
      inputs.forEach((input, i) => fill(input, ends[i]?.color.slice(0, 7) ?? "#808080"));
    },
  };
}

/** @type {(schema: Schema, choices: string[], changed: Changed) => Field} */
function choice(schema, choices, changed) {
  const unset = schema["x-auto"] === "anywhere" ? "anywhere" : "auto";
  const other = make("option", { value: "", hidden: !schema["x-auto"] }, schema["x-auto"] ? unset : "custom");
  const select = make("select", {}, other, ...choices.map((name) => make("option", {}, name)));
  select.addEventListener("change", () => changed(select.value));
  return { inputs: [select], show: (value) => (select.value = choices.includes(value) ? value : "") };
}

/** @type {(changed: Changed) => Field} */
function toggle(changed) {
  const box = make("input", { type: "checkbox" });
  box.addEventListener("change", () => changed(String(box.checked)));
  return { inputs: [box], show: (value) => (box.checked = value) };
}

/** @type {(schema: Schema, changed: Changed) => Field} */
function slider(schema, changed) {
  const range = make("input", { type: "range" });
  const number = make("input", { type: "number", step: "any", placeholder: "auto" });
  number.addEventListener("change", () => changed(number.value));
  range.addEventListener("input", () => changed((number.value = range.value)));
  return {
    inputs: [range, number],
    show(value, [min, max]) {
      if (range.matches(":active")) return;
      const step = Math.max(10 ** Math.floor(Math.log10((max - min) / 50)), schema.type === "integer" ? 1 : 0);
      Object.assign(range, { min, max, step });
      fill(range, value ?? min);
      fill(number, value);
    },
  };
}

/** @type {(schema: Schema, changed: Changed) => Field} */
function pair(schema, changed) {
  const placeholder = schema["x-auto"] ? "auto" : "";
  const inputs = [0, 1].map(() => make("input", { type: "number", step: "any", placeholder, onchange }));
  function onchange() {
    const given = inputs.map((input) => input.value).filter(Boolean);
    if (given.length !== 1) changed(given.length ? `[${given.join(", ")}]` : "");
  }
  /** @param {number[]} [value] */
  function show(value) {
    const isHalfGiven = !value && inputs.some((input) => input === document.activeElement && !input.value);
    if (!isHalfGiven) inputs.forEach((input, i) => fill(input, value?.[i]));
  }
  return { inputs, show };
}

/** @type {(schema: Schema, changed: Changed) => Field} */
function text(schema, changed) {
  const placeholder = schema["x-auto"] ? "auto" : schema.items?.maxItems === 2 ? "[[0, 0], [1, 1]]" : "";
  const input = make("input", { type: "text", spellcheck: false, placeholder });
  input.addEventListener("change", () => changed(input.value.trim()));
  return {
    inputs: [input],
    show(value) {
      if (schema["x-form"] === "size" && value) fill(input, value[0] === value[1] ? value[0] : value.join("x"));
      else fill(input, typeof value === "object" ? flow(value) : value);
    },
  };
}
