import { find, make } from "./dom.js";
import { field } from "./fields.js";

/**
 * @typedef {import("./fields.js").Schema} Schema
 * @typedef {{action: "set" | "remove" | "raise", path: string, value?: string}} Edit
 * @typedef {Record<string, any>} Values
 */

/** What a new layer or mask starts as. Only a step's mask can select ground. */
const sources = { noise: "{noise: perlin}", shape: "{shape: radial}", file: "{file: height.png}" };
const selections = { height: "{height: [500, 9000]}", slope: "{slope: [25, 90]}" };
const replacedByBands = ["scale", "octaves", "persistence", "lacunarity"];

/** The panel of controls, generated from the schema for the preset at hand. */
export class Controls {
  #panel = find("controls", HTMLElement);
  #schema;
  #edit;
  #outline = "";
  /** @type {Map<string, (value: unknown) => void>} by path */
  #fields = new Map();
  /** @type {Map<string, boolean>} by path */
  #opened = new Map();

  /**
   * @param {Schema} schema
   * @param {(edit: Edit) => void} edit
   */
  constructor(schema, edit) {
    this.#schema = schema;
    this.#edit = edit;
  }

  /** @param {Values} preset */
  show(preset) {
    const outline = outlineOf([preset.layers, preset.steps, preset.surfaces]);
    if (outline !== this.#outline) {
      // Rebuilding only when cards come or go keeps a dragged slider under the pointer.
      const focused = document.activeElement?.id;
      this.#outline = outline;
      this.#fields.clear();
      this.#panel.replaceChildren(...this.#build(preset));
      if (focused) document.getElementById(focused)?.focus();
    }
    for (const [path, show] of this.#fields) show(path.split(".").reduce((value, name) => value?.[name], preset));
  }

  /** @param {Values} preset */
  *#build(preset) {
    const { layers, steps, surfaces, mesh, preview, texture, ...plain } = this.#schema.properties ?? {};
    const { seed, size, extent, cell, elevation, sea_level, palette, ...rare } = plain;
    yield make("h2", {}, "Terrain");
    yield* this.#rows("", { seed, size, extent, cell, elevation, sea_level, palette }, preset);
    yield this.#card("more", "More", this.#rows("", { ...rare, version: undefined }, preset), false);

    yield make("h2", {}, "Layers");
    yield* this.#list("layers", preset.layers, (path, layer) => [layer.noise ?? layer.shape ?? String(layer.file), this.#object(path, layers?.items, layer)]);
    yield this.#adder(`layers.${preset.layers.length}`, "Add a layer", sources);

    yield make("h2", {}, "Steps");
    const kinds = this.#properties(steps?.items?.anyOf?.[1]);
    yield* this.#list("steps", preset.steps, (path, step) => {
      const [name = ""] = Object.keys(step);
      return [name, this.#object(`${path}.${name}`, kinds[name], step[name])];
    });
    const offered = Object.keys(kinds).filter((name) => !kinds[name]?.["x-needs"]?.includes("program"));
    const starts = Object.fromEntries(offered.map((name) => [name, `{${name}: {}}`]));
    yield this.#adder(`steps.${preset.steps?.length ?? 0}`, "Add a step", starts);

    if (preset.surfaces?.length) yield make("h2", {}, "Surfaces");
    yield* this.#list("surfaces", preset.surfaces, (path, surface) => [surface.name, this.#object(path, surfaces?.items, surface)]);

    yield make("h2", {}, "Output");
    for (const [name, schema] of Object.entries({ mesh, preview, texture })) {
      yield this.#card(name, title(name), this.#object(name, schema, preset[name]), false);
    }
  }

  /** @param {Schema | undefined} reference */
  #properties(reference) {
    return this.#schema.$defs?.[reference?.$ref?.split("/").pop() ?? ""]?.properties ?? {};
  }

  /**
   * @param {string} path
   * @param {Schema | undefined} reference
   * @param {Values} values
   */
  #object(path, reference, values) {
    return this.#rows(`${path}.`, this.#properties(reference), values);
  }

  /**
   * @param {string} prefix
   * @param {Record<string, Schema | undefined>} properties
   * @param {Values} values
   * @returns {Generator<HTMLElement>}
   */
  *#rows(prefix, properties, values) {
    const source = Object.keys(values).map((name) => properties[name]?.["x-source"]).find(Boolean) ?? "";
    for (const [name, schema] of Object.entries(properties)) {
      const path = prefix + name;
      if (!schema || schema["x-for"]?.split(",").includes(source) === false) continue;
      if (values.bands?.length && replacedByBands.includes(name)) continue;
      if (!schema.$ref) yield this.#row(path, name, schema);
      else if (values[name]) yield this.#card(path, title(name), this.#object(path, schema, values[name]), true, ...(schema.default ? [] : [this.#tool("remove", path)]));
      else if (name === "mask") yield this.#adder(path, "Add a mask", path.startsWith("steps") ? { ...sources, ...selections } : sources);
      else yield make("button", { id: path, className: "add", onclick: () => this.#edit({ action: "set", path, value: "{}" }) }, `Add a ${name}`);
    }
  }

  /**
   * @param {string} path
   * @param {string} name
   * @param {Schema} schema
   */
  #row(path, name, schema) {
    const { inputs, show } = field(schema, (value) => this.#edit({ action: value ? "set" : "remove", path, value }));
    const label = title(name) + (schema["x-unit"] ? ` (${schema["x-unit"]})` : "");
    inputs.forEach((input, i) => Object.assign(input, { id: i ? `${path}#${i}` : path, ariaLabel: label }));
    this.#fields.set(path, show);
    const help = schema.description + (schema["x-auto"] ? ` Default: ${schema["x-auto"]}.` : "");
    return make("div", { className: "row", title: help }, make("label", { htmlFor: path }, label), make("span", {}, ...inputs));
  }

  /**
   * @param {string} path
   * @param {Values[] | undefined} items
   * @param {(path: string, item: Values) => [string, Iterable<HTMLElement>]} describe
   */
  #list(path, items = [], describe) {
    return items.map((item, i) => {
      const at = `${path}.${i}`;
      const [name, rows] = describe(at, item);
      const tools = [...(i > 0 ? [this.#tool("raise", at)] : []), ...(path !== "layers" || items.length > 1 ? [this.#tool("remove", at)] : [])];
      return this.#card(at, title(name), rows, true, ...tools);
    });
  }

  /**
   * @param {string} path
   * @param {string} heading
   * @param {Iterable<HTMLElement>} rows
   * @param {boolean} open
   * @param {HTMLElement[]} tools
   */
  #card(path, heading, rows, open, ...tools) {
    const card = make("details", { open: this.#opened.get(path) ?? open, ontoggle: () => this.#opened.set(path, card.open) });
    card.append(make("summary", {}, heading), make("div", { className: "tools" }, ...tools), make("div", {}, ...rows));
    return card;
  }

  /**
   * @param {"remove" | "raise"} action
   * @param {string} path
   */
  #tool(action, path) {
    const [icon, label] = action === "remove" ? ["✕", "Remove"] : ["↑", "Move up"];
    return make("button", { id: `${path}#${action}`, className: "icon", title: label, ariaLabel: label, onclick: () => this.#edit({ action, path }) }, icon);
  }

  /**
   * @param {string} path
   * @param {string} prompt
   * @param {Record<string, string>} choices the YAML of each
   */
  #adder(path, prompt, choices) {
    const options = Object.entries(choices).map(([name, value]) => make("option", { value }, name));
    const select = make("select", { id: `${path}#add`, className: "add", ariaLabel: prompt }, make("option", { value: "", hidden: true }, prompt), ...options);
    select.addEventListener("change", () => {
      this.#edit({ action: "set", path, value: select.value });
      select.value = "";
    });
    return select;
  }
}

/** @param {string} key */
function title(key) {
  return key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");
}

/**
 * Returns text that changes when cards come, go or are renamed.
 * @param {unknown} lists
 */
function outlineOf(lists) {
  return JSON.stringify(lists, (key, value) => {
    if (key === "bands") return value.length > 0;
    if (["noise", "shape", "file", "name"].includes(key)) return value;
    return typeof value === "object" && (key === "" || !Array.isArray(value) || /^\d+$/.test(key)) ? value : undefined;
  });
}
