import { Cards } from "./cards.js";
import { find, make } from "./dom.js";
import { removal } from "./edits.js";
import { layerKind } from "./figures.js";
import { Form, title } from "./form.js";
import { newLayers, newPaints, newScatter, newSteps } from "./starters.js";
import { toolsFor } from "./tools.js";

/** @typedef {import("./api.js").Values} Values */

/** @type {(item: Values) => string} Returns the kind of a step or a feature, as a title. */
const kindOf = (item) => title(Object.keys(item)[0] ?? "");

/** The control panel. Its sections list the keys, layers, steps and features of the current preset. */
export class Controls {
  cards;
  #form;
  #setup;
  #drawing;
  #outline = "";
  /** @type {Values | undefined} */
  #latest;
  #scaleAll = make(
    "label",
    { className: "option", title: "A new extent also scales places, wavelengths and heights, as --resize does" },
    make("input", { id: "scale-all", type: "checkbox", checked: true }),
    "Scale the design with it",
  );

  /**
   * @param {import("./api.js").Setup} setup
   * @param {import("./form.js").Editing} editing
   * @param {import("./drawing.js").Drawing} drawing
   */
  constructor(setup, editing, drawing) {
    this.#setup = setup;
    this.#drawing = drawing;
    this.cards = new Cards(editing.edit, drawing);
    this.#form = new Form(setup, editing, this.cards);
    // The timeout lets the focus reach the next element first.
    find("controls", HTMLElement).addEventListener("focusout", () => setTimeout(() => this.#catchUp()));
  }

  /** @param {Values} preset */
  show(preset) {
    this.#latest = preset;
    this.#catchUp();
  }

  /** @param {string[]} names */
  showSurfaces(names) {
    this.#form.surfaces = names;
    this.#catchUp();
  }

  /**
   * Updates the panel. It is rebuilt only when cards come or go, so that a dragged slider stays under the pointer.
   * A rebuild waits while the user is typing.
   */
  #catchUp() {
    const preset = this.#latest;
    if (!preset) return;
    const outline = outlineOf(preset) + this.#form.surfaces;
    if (outline === this.#outline && preset === this.#form.preset) return;
    if (outline !== this.#outline && document.querySelector("#controls [data-typing]")) return;
    this.#form.preset = preset;
    if (outline !== this.#outline) this.cards.rebuild(() => this.#build(preset));
    this.#outline = outline;
    this.cards.update();
  }

  /** @param {Values} preset */
  *#build(preset) {
    const [cards, form, all] = [this.cards, this.#form, this.#setup.schema.properties ?? {}];
    const lists = ["layers", "steps", "features", "surfaces", "paint", "scatter"];
    const [first, second, output] = [["seed", "extent"], ["elevation", "palette"], ["preview", "mesh", "texture"]];
    const placed = [...lists, ...first, ...second, ...output, "version"];
    const rare = Object.keys(all).filter((key) => !placed.includes(key));
    /** @param {string} list */
    const endOf = (list) => `${list}.${preset[list]?.length ?? 0}`;

    yield make("h2", {}, "Terrain");
    yield* [...form.rows("", "", all, first), this.#scaleAll, ...form.rows("", "", all, second)];
    yield cards.card("more", "More", () => form.rows("", "", all, rare), false);

    yield make("h2", {}, "Layers");
    yield* this.#list("layers", (layer) => title(layerKind(layer)), preset.layers.length === 1 && !preset.steps);
    yield cards.adder(endOf("layers"), "Add a layer", newLayers(this.#setup.heightmaps), toolsFor("layer"));

    yield make("h2", {}, "Steps");
    yield* this.#list("steps", kindOf, true);
    yield cards.adder(endOf("steps"), "Add a step", newSteps(form.properties("Step")));

    yield make("h2", {}, "Features");
    yield* this.#list("features", (item) => `${kindOf(item)} ${Object.values(item)[0].name ?? ""}`);
    yield cards.adder("features", "Draw a feature", {}, toolsFor("feature"));

    yield make("h2", {}, "Surfaces");
    yield* this.#list("surfaces", (surface) => surface.name);
    yield* this.#list("paint", (paint) => paint.name);
    yield cards.adder(endOf("paint"), "Change or add a surface", newPaints(preset, form.surfaces));

    yield make("h2", {}, "Scatter");
    yield* this.#list("scatter", (entry) => title(entry.name));
    yield cards.adder(endOf("scatter"), "Add trees or rocks", newScatter(preset));

    yield make("h2", {}, "Output");
    for (const name of output) {
      yield cards.noted(name, cards.card(name, title(name), () => form.object(name, all[name]), false));
    }
  }

  /** @type {(list: string, heading: (item: Values) => string, open?: boolean) => HTMLElement[]} */
  #list(list, heading, open = false) {
    const cards = this.cards;
    /** @type {Values[]} */
    const items = this.#form.preset[list] ?? [];
    return items.map((item, i) => {
      const path = `${list}.${i}`;
      const buttons = [
        ...(i > 0 ? [cards.button(path, "raise", { action: "raise", path })] : []),
        ...(i + 1 < items.length ? [cards.button(path, "lower", { action: "raise", path: `${list}.${i + 1}` })] : []),
        ...(list !== "layers" || items.length > 1 ? [cards.button(path, "remove", removal(path, items.length))] : []),
      ];
      const rows = () => this.#form.object(path, this.#setup.schema.properties?.[list]?.items);
      const card = cards.card(path, heading(item), rows, open, ...buttons);
      card.firstElementChild?.addEventListener("click", () => this.#drawing.select(path));
      return cards.noted(path, card);
    });
  }
}

/**
 * Returns text that changes when cards come, go or are renamed.
 * @param {Values} preset
 */
function outlineOf({ layers, steps, features, surfaces, paint, scatter }) {
  return JSON.stringify([layers, steps, features, surfaces, paint, scatter], (key, value) => {
    if (["noise", "shape", "file", "name", "blend"].includes(key)) return value;
    if (["path", "area"].includes(key)) return true;
    const isCard = typeof value === "object" && (key === "" || !Array.isArray(value) || /^\d+$/.test(key));
    return isCard && key !== "palette" ? value : undefined;
  });
}
