import { make } from "./dom.js";
import { setting } from "./edits.js";
import { field } from "./fields.js";
import { conditionOf, ranked, sliderRange } from "./knobs.js";
import { newLayers, selections, stampFiles } from "./starters.js";
import { toolsFor } from "./tools.js";

/**
 * @typedef {import("./fields.js").Schema} Schema
 * @typedef {import("./api.js").Values} Values
 * @typedef {Pick<import("./sketch.js").Owner, "edit" | "provide">} Editing
 */

/** @type {(preset: Values, path: string) => any} */
const valueAt = (preset, path) => path.split(".").reduce((value, name) => (name ? value?.[name] : value), preset);

/** @type {(key: string) => string} */
export const title = (key) => key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

/** Makes the rows for a part of a preset, from the schema. */
export class Form {
  /** @type {Values} */
  preset = {};
  /** @type {string[]} the names of the terrain's surfaces */
  surfaces = [];
  #setup;
  #edit;
  #provide;
  #cards;

  /**
   * @param {import("./api.js").Setup} setup
   * @param {Editing} editing
   * @param {import("./cards.js").Cards} cards
   */
  constructor(setup, { edit, provide }, cards) {
    this.#setup = setup;
    this.#edit = edit;
    this.#provide = provide;
    this.#cards = cards;
  }

  /** @param {string} type */
  properties(type) {
    return this.#setup.schema.$defs?.[type]?.properties ?? {};
  }

  /**
   * @param {string} path
   * @param {Schema | undefined} reference
   * @returns {Iterable<HTMLElement>}
   */
  object(path, reference) {
    const type = (reference?.$ref ?? reference?.anyOf?.at(-1)?.$ref)?.split("/").pop() ?? "";
    const [values, all] = [valueAt(this.preset, path), this.properties(type)];
    const [name = ""] = Object.keys(values);
    if (type === "Step" || type === "Feature") return this.object(`${path}.${name}`, all[name]);
    const source = Object.keys(values).map((key) => all[key]?.["x-source"]).find(Boolean) ?? "";
    const applying = Object.entries(all).filter(([, key]) => key["x-for"]?.split(",").includes(source) ?? true);
    const own = Object.fromEntries(applying);
    const [first, rest] = ranked(type, own, values);
    const rows = [...this.rows(type, path, own, first)];
    const more = () => this.rows(type, path, own, rest);
    if (rest.length > 0) rows.push(this.#cards.card(`${path}.more`, "More", more, false));
    return rows;
  }

  /**
   * @param {string} type
   * @param {string} parent
   * @param {Record<string, Schema>} properties
   * @param {string[]} names
   * @returns {Generator<HTMLElement>}
   */
  *rows(type, parent, properties, names) {
    for (const name of names) {
      const [path, schema] = [parent ? `${parent}.${name}` : name, properties[name] ?? {}];
      if (!schema.$ref) {
        yield this.#row(type, parent, name, schema);
      } else if (valueAt(this.preset, path)) {
        const buttons = schema.default ? [] : [this.#cards.button(path, "remove", { action: "remove", path })];
        yield this.#cards.card(path, title(name), () => this.object(path, schema), true, ...buttons);
      } else if (name === "mask") {
        const masks = { ...newLayers(this.#setup.heightmaps), ...(path.startsWith("steps") ? selections : {}) };
        yield this.#cards.adder(path, "Add a mask", masks, toolsFor("mask"));
      } else {
        const onclick = () => this.#edit([{ action: "set", path, value: "{}" }]);
        yield make("button", { id: path, className: "add", onclick }, `Add a ${name}`);
      }
    }
  }

  /** @type {(type: string, parent: string, name: string, schema: Schema) => HTMLElement} */
  #row(type, parent, name, schema) {
    const path = parent ? `${parent}.${name}` : name;
    const suited = { ...schema, ...this.#choices(type, name) };
    const { inputs, show } = field(suited, async (value) => {
      if (type !== "Stamp" || name !== "file") this.#edit([{ action: actionFor(path, value), path, value }]);
      else if (await this.#provide(value)) this.#edit([setting(path, value)]);
    });
    const label = title(name) + (schema["x-unit"] ? ` (${schema["x-unit"]})` : "");
    inputs.forEach((input, i) => Object.assign(input, { id: i ? `${path}#${i}` : path, ariaLabel: label }));
    const help = schema.description + (schema["x-auto"] ? ` Default: ${schema["x-auto"]}.` : "");
    const row = make("div", { className: "row", title: help }, make("label", { htmlFor: path }, label));
    row.append(make("span", {}, ...inputs));
    this.#cards.onUpdate(() => {
      row.hidden = !conditionOf(type, name)(valueAt(this.preset, parent), parent, this.preset);
      show(valueAt(this.preset, path), sliderRange(type, schema, this.preset));
    });
    return parent ? row : this.#cards.noted(path, row);
  }

  /**
   * Returns what the page adds to a key's schema, such as the names that it can choose from.
   * @type {(type: string, name: string) => Schema}
   */
  #choices(type, name) {
    if (!type && name === "extent") return { "x-form": "typed" }; // no slider, as each value may rescale everything
    if (type === "Stamp" && name === "file") return { enum: stampFiles(this.#setup) };
    if (type === "Layer" || (name !== "surface" && name !== "feature")) {
      return name === "palette" && type ? { anyOf: undefined, "x-form": "shades" } : {};
    }
    /** @type {Values[]} */
    const features = this.preset.features ?? [];
    const named = features.flatMap((item) => [...Object.keys(item), Object.values(item)[0].name ?? [], "bank"].flat());
    return { enum: name === "surface" ? this.surfaces : [...new Set(named)].sort(), "x-auto": "anywhere" };
  }
}

/** @type {(path: string, value: string) => import("./edits.js").Edit["action"]} */
function actionFor(path, value) {
  if (!value) return "remove";
  return path === "extent" && document.querySelector("#scale-all:checked") ? "resize" : "set";
}
