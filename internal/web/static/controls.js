import { find, make } from "./dom.js";
import { removal } from "./edits.js";
import { field } from "./fields.js";
import { itemOf, layerKind, tools } from "./figures.js";
import { conditionOf, fitted, ranked } from "./knobs.js";
import { newLayers, newPaints, newScatter, newSteps, selections } from "./starters.js";

/**
 * @typedef {import("./fields.js").Schema} Schema
 * @typedef {import("./edits.js").Edit} Edit
 * @typedef {import("./api.js").Values} Values
 * @typedef {{key: string, text: string}} Note
 */

/** @type {(preset: Values, path: string) => any} */
const valueAt = (preset, path) => path.split(".").reduce((value, name) => (name ? value?.[name] : value), preset);

const icons = { remove: ["✕", "Remove"], raise: ["↑", "Move up"], lower: ["↓", "Move down"] };

/** @type {(item: Values) => string} of a step or a feature */
const kindOf = (item) => title(Object.keys(item)[0] ?? "");

/** @type {(ofLayers: boolean) => string[]} */
const drawers = (ofLayers) => Object.keys(tools).filter((name) => Boolean(tools[name]?.isLayer) === ofLayers);

/** The panel of controls, generated from the schema for the preset at hand. */
export class Controls {
  #panel = find("controls", HTMLElement);
  #setup;
  #edit;
  #asked;
  #outline = "";
  #extent = 0;
  /** @type {Values} */
  #preset = {};
  /** @type {string[]} the names of those that can show */
  #surfaces = [];
  /** @type {Note[]} */
  #notes = [];
  /** @type {(() => void)[]} each brings a row or a card up to date */
  #updates = [];
  /** @type {Map<string, boolean>} by path */
  #opened = new Map();
  /** The path of a card to open as soon as there is one. */
  #awaited = "";

  /**
   * @param {import("./api.js").Setup} setup
   * @param {(edits: Edit[]) => void} edit
   * @param {{select: (path: string) => void, use: (tool: string) => void}} asked what it wants of the map
   */
  constructor(setup, edit, asked) {
    this.#setup = setup;
    this.#edit = edit;
    this.#asked = asked;
  }

  /** @param {Values} preset */
  show(preset) {
    this.#preset = preset;
    if (!document.querySelector("#extent:active")) this.#extent = preset.extent; // its slider must outlast its drag
    const outline = outlineOf(preset) + this.#surfaces + this.#extent;
    if (outline !== this.#outline) {
      // Rebuilding only when cards come or go keeps a dragged slider under the pointer.
      const [focused, scrolled] = [document.activeElement?.id, this.#panel.scrollTop];
      [this.#outline, this.#updates] = [outline, []];
      this.#panel.replaceChildren(...this.#build(preset));
      this.#panel.scrollTop = scrolled;
      if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    }
    for (const update of this.#updates) update();
    if (this.#awaited) this.reveal(this.#awaited);
  }

  /** @param {string[]} names */
  showSurfaces(names) {
    this.#surfaces = names;
    if (this.#outline) this.show(this.#preset);
  }

  /** @param {Note[]} notes */
  showNotes(notes) {
    this.#notes = notes;
    for (const update of this.#updates) update();
  }

  /**
   * Opens the card that holds a key, and scrolls to it.
   * @param {string} path
   */
  reveal(path) {
    const card = document.getElementById(`${itemOf(path)}#card`);
    this.#awaited = card ? "" : path;
    if (!(card instanceof HTMLDetailsElement)) return;
    card.open = true;
    requestAnimationFrame(() => card.scrollIntoView({ block: "nearest" }));
  }

  /** @param {Values} preset */
  *#build(preset) {
    const all = this.#setup.schema.properties ?? {};
    const lists = ["layers", "steps", "features", "surfaces", "paint", "scatter"];
    const [first, output] = [["seed", "extent", "elevation", "palette"], ["preview", "mesh", "texture"]];
    const rare = Object.keys(all).filter((key) => ![...lists, ...first, ...output, "version"].includes(key));
    yield make("h2", {}, "Terrain");
    yield* this.#rows("", "", all, first);
    yield this.#card("more", "More", () => this.#rows("", "", all, rare), false);

    yield make("h2", {}, "Layers");
    yield* this.#list("layers", (layer) => title(layerKind(layer)), preset.layers.length === 1 && !preset.steps);
    const layers = newLayers(this.#setup.heightmaps);
    yield this.#adder(`layers.${preset.layers.length}`, "Add a layer", layers, drawers(true));

    yield make("h2", {}, "Steps");
    yield* this.#list("steps", kindOf, true);
    yield this.#listAdder("steps", "Add a step", newSteps(this.#properties("Step")));

    yield make("h2", {}, "Features");
    yield* this.#list("features", (item) => `${kindOf(item)} ${Object.values(item)[0].name ?? ""}`);
    yield this.#adder("features", "Draw a feature", {}, drawers(false));

    yield make("h2", {}, "Surfaces");
    yield* this.#list("surfaces", (surface) => surface.name);
    yield* this.#list("paint", (paint) => paint.name);
    yield this.#listAdder("paint", "Change or add a surface", newPaints(preset, this.#surfaces));

    yield make("h2", {}, "Scatter");
    yield* this.#list("scatter", (entry) => title(entry.name));
    yield this.#listAdder("scatter", "Add trees or rocks", newScatter(preset));

    yield make("h2", {}, "Output");
    for (const name of output) yield this.#card(name, title(name), () => this.#object(name, all[name]), false);
  }

  /** @param {string} type */
  #properties(type) {
    return this.#setup.schema.$defs?.[type]?.properties ?? {};
  }

  /**
   * @param {string} path
   * @param {Schema | undefined} reference
   * @returns {Iterable<HTMLElement>}
   */
  #object(path, reference) {
    const type = (reference?.$ref ?? reference?.anyOf?.at(-1)?.$ref)?.split("/").pop() ?? "";
    const [values, all] = [valueAt(this.#preset, path), this.#properties(type)];
    const [name = ""] = Object.keys(values);
    if (type === "Step" || type === "Feature") return this.#object(`${path}.${name}`, all[name]);
    const source = Object.keys(values).map((key) => all[key]?.["x-source"]).find(Boolean) ?? "";
    const applying = Object.entries(all).filter(([, key]) => key["x-for"]?.split(",").includes(source) ?? true);
    const own = Object.fromEntries(applying);
    const [first, rest] = ranked(type, own, values);
    const rows = [...this.#rows(type, path, own, first)];
    if (rest.length > 0) rows.push(this.#card(`${path}.more`, "More", () => this.#rows(type, path, own, rest), false));
    return rows;
  }

  /**
   * @param {string} type
   * @param {string} parent
   * @param {Record<string, Schema>} properties
   * @param {string[]} names
   * @returns {Generator<HTMLElement>}
   */
  *#rows(type, parent, properties, names) {
    for (const name of names) {
      const [path, schema] = [parent ? `${parent}.${name}` : name, properties[name] ?? {}];
      if (!schema.$ref) {
        yield this.#row(type, parent, name, schema);
      } else if (valueAt(this.#preset, path)) {
        const buttons = schema.default ? [] : [this.#button(path, "remove", { action: "remove", path })];
        yield this.#card(path, title(name), () => this.#object(path, schema), true, ...buttons);
      } else if (name === "mask") {
        const masks = { ...newLayers(this.#setup.heightmaps), ...(path.startsWith("steps") ? selections : {}) };
        yield this.#adder(path, "Add a mask", masks);
      } else {
        const onclick = () => this.#edit([{ action: "set", path, value: "{}" }]);
        yield make("button", { id: path, className: "add", onclick }, `Add a ${name}`);
      }
    }
  }

  /** @type {(type: string, parent: string, name: string, schema: Schema) => HTMLElement} */
  #row(type, parent, name, schema) {
    const path = parent ? `${parent}.${name}` : name;
    const suited = { ...fitted(type, schema, this.#preset), ...this.#choices(type, name) };
    const { inputs, show } = field(suited, (value) => this.#edit([{ action: value ? "set" : "remove", path, value }]));
    const label = title(name) + (schema["x-unit"] ? ` (${schema["x-unit"]})` : "");
    inputs.forEach((input, i) => Object.assign(input, { id: i ? `${path}#${i}` : path, ariaLabel: label }));
    const help = schema.description + (schema["x-auto"] ? ` Default: ${schema["x-auto"]}.` : "");
    const row = make("div", { className: "row", title: help }, make("label", { htmlFor: path }, label));
    row.append(make("span", {}, ...inputs));
    this.#keepUp(() => {
      row.hidden = !conditionOf(type, name)(valueAt(this.#preset, parent), parent, this.#preset);
      show(valueAt(this.#preset, path));
    });
    return row;
  }

  /**
   * Returns what makes a choice of a key that names something else in the preset.
   * @type {(type: string, name: string) => Schema}
   */
  #choices(type, name) {
    if (type === "Layer" || (name !== "surface" && name !== "feature")) {
      return name === "palette" && type ? { anyOf: undefined, "x-form": "shades" } : {};
    }
    /** @type {Values[]} */
    const features = this.#preset.features ?? [];
    const named = features.flatMap((item) => [...Object.keys(item), Object.values(item)[0].name ?? [], "bank"].flat());
    return { enum: name === "surface" ? this.#surfaces : [...new Set(named)].sort(), "x-auto": "anywhere" };
  }

  /** @param {() => void} update */
  #keepUp(update) {
    this.#updates.push(update);
    update();
  }

  /** @type {(list: string, heading: (item: Values) => string, open?: boolean) => HTMLElement[]} */
  #list(list, heading, open = false) {
    /** @type {Values[]} */
    const items = this.#preset[list] ?? [];
    return items.map((item, i) => {
      const path = `${list}.${i}`;
      const buttons = [
        ...(i > 0 ? [this.#button(path, "raise", { action: "raise", path })] : []),
        ...(i + 1 < items.length ? [this.#button(path, "lower", { action: "raise", path: `${list}.${i + 1}` })] : []),
        ...(list !== "layers" || items.length > 1 ? [this.#button(path, "remove", removal(path, items.length))] : []),
      ];
      const rows = () => this.#object(path, this.#setup.schema.properties?.[list]?.items);
      const card = this.#card(path, heading(item), rows, open, ...buttons);
      const notes = make("div", { className: "notes" });
      card.firstElementChild?.addEventListener("click", () => this.#asked.select(path));
      this.#keepUp(() => {
        const own = this.#notes.filter(({ key }) => itemOf(key) === path);
        notes.replaceChildren(...own.map(({ text }) => make("p", {}, text)));
      });
      return make("div", {}, card, notes);
    });
  }

  /**
   * @param {string} path
   * @param {string} heading
   * @param {() => Iterable<HTMLElement>} rows are made when it is first open, as there may be a thousand cards
   * @param {boolean} open
   * @param {HTMLElement[]} buttons
   */
  #card(path, heading, rows, open, ...buttons) {
    const [body, className] = [make("div"), heading === "More" ? "more" : ""];
    const card = make("details", { id: `${path}#card`, className, open: this.#opened.get(path) ?? open });
    const fill = () => card.open && !body.hasChildNodes() && body.append(...rows());
    card.addEventListener("toggle", () => {
      if (!card.isConnected) return;
      this.#opened.set(path, card.open);
      fill();
    });
    card.append(make("summary", {}, make("span", {}, heading), ...buttons), body);
    fill();
    return card;
  }

  /** @type {(path: string, name: "remove" | "raise" | "lower", edit: Edit) => HTMLElement} */
  #button(path, name, edit) {
    const [icon = "", label] = icons[name];
    const button = make("button", { id: `${path}#${name}`, className: "icon", title: label, ariaLabel: label }, icon);
    button.addEventListener("click", (event) => {
      event.stopPropagation();
      this.#asked.use(""); // paths are about to change
      this.#edit([edit]);
    });
    return button;
  }

  /** @type {(list: string, prompt: string, choices: Record<string, string>) => HTMLElement} */
  #listAdder(list, prompt, choices) {
    return this.#adder(`${list}.${this.#preset[list]?.length ?? 0}`, prompt, choices);
  }

  /**
   * @param {string} path
   * @param {string} prompt
   * @param {Record<string, string>} choices the YAML of each
   * @param {string[]} [drawn] more choices, which are tools
   */
  #adder(path, prompt, choices, drawn = []) {
    const options = Object.entries(choices).map(([name, value]) => make("option", { value }, name));
    const select = make("select", { id: `${path}#add`, className: "add", ariaLabel: prompt });
    select.append(make("option", { value: "", hidden: true }, prompt), ...options);
    select.append(...drawn.map((name) => make("option", {}, name)));
    select.addEventListener("change", () => {
      this.#opened.set(path, true);
      if (drawn.includes(select.value)) this.#asked.use(select.value);
      else this.#edit([{ action: "set", path, value: select.value }]);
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
 * Returns text that changes when cards come, go or are renamed, or their sliders need other ranges.
 * @param {Values} preset
 */
function outlineOf({ layers, steps, features, surfaces, paint, scatter, elevation }) {
  const parts = JSON.stringify([layers, steps, features, surfaces, paint, scatter], (key, value) => {
    if (["noise", "shape", "file", "name", "blend"].includes(key)) return value;
    if (["path", "area"].includes(key)) return true;
    const isCard = typeof value === "object" && (key === "" || !Array.isArray(value) || /^\d+$/.test(key));
    return isCard && key !== "palette" ? value : undefined;
  });
  return parts + elevation;
}
