import { find, make } from "./dom.js";
import { itemOf } from "./figures.js";

/** @typedef {import("./edits.js").Edit} Edit */

const icons = { remove: ["✕", "Remove"], raise: ["↑", "Move up"], lower: ["↓", "Move down"] };

/** The collapsible cards of the control panel. It remembers focus, scroll and open cards across rebuilds. */
export class Cards {
  #panel = find("controls", HTMLElement);
  #edit;
  #drawing;
  /** @type {(() => void)[]} callbacks that each refresh one control */
  #updates = [];
  /** @type {Map<string, boolean>} whether each card is open, by its key's path */
  #opened = new Map();
  /** @type {import("./api.js").Note[]} */
  #notes = [];
  /** The key to reveal after the next rebuild, when its card will exist. */
  awaited = "";
  /** The path of the card that reveal last opened. It is closed when another is revealed. */
  #revealed = "";

  /**
   * @param {(edits: Edit[]) => void} edit
   * @param {import("./drawing.js").Drawing} drawing
   */
  constructor(edit, drawing) {
    this.#edit = edit;
    this.#drawing = drawing;
  }

  /** @param {() => Iterable<HTMLElement>} parts */
  rebuild(parts) {
    const [focused, scrolled] = [document.activeElement?.id, this.#panel.scrollTop];
    this.#updates = [];
    this.#panel.replaceChildren(...parts());
    this.#panel.scrollTop = scrolled;
    if (this.awaited) this.reveal(this.awaited);
    this.awaited = "";
    const replacement = focused && document.getElementById(focused);
    if (!replacement || !this.#panel.contains(replacement)) return;
    replacement.focus({ preventScroll: true });
    if (replacement instanceof HTMLInputElement) replacement.select(); // Tab had selected the old input's text
  }

  /** @param {() => void} update */
  onUpdate(update) {
    this.#updates.push(update);
    update();
  }

  update() {
    for (const update of this.#updates) update();
  }

  /** @param {import("./api.js").Note[]} notes */
  showNotes(notes) {
    this.#notes = notes;
    this.update();
  }

  /**
   * Opens the card that holds a key, and scrolls to it.
   * @param {string} key
   */
  reveal(key) {
    const [name = ""] = key.split(".");
    const path = [itemOf(key), name].find((each) => document.getElementById(`${each}#card`));
    const holder = path ?? (document.getElementById(name)?.checkVisibility() ? "" : "more");
    if (holder !== this.#revealed) {
      this.#setOpen(this.#revealed, false);
      this.#revealed = "";
    }
    if (this.#setOpen(holder, true)) this.#revealed = holder;
    document.getElementById(path ? `${path}#card` : name)?.closest(".noted")?.scrollIntoView({ block: "nearest" });
  }

  /**
   * Opens or closes a card, and says whether that changed it.
   * @type {(path: string, open: boolean) => boolean}
   */
  #setOpen(path, open) {
    const card = document.getElementById(`${path}#card`);
    if (!(card instanceof HTMLDetailsElement) || card.open === open) return false;
    card.open = open;
    card.dispatchEvent(new Event("toggle")); // makes its rows now, so that the whole card can scroll into view
    return true;
  }

  /**
   * Wraps an element, and shows under it the notes that the keys at or below path have caused.
   * @type {(path: string, part: HTMLElement) => HTMLElement}
   */
  noted(path, part) {
    const notes = make("div", { className: "notes" });
    this.onUpdate(() => {
      const own = this.#notes.filter(({ key }) => `${key}.`.startsWith(`${path}.`));
      notes.replaceChildren(...own.map(({ text }) => make("p", {}, text)));
    });
    return make("div", { className: "noted" }, part, notes);
  }

  /**
   * @param {string} path
   * @param {string} heading
   * @param {() => Iterable<HTMLElement>} rows is called when the card first opens, as there may be a thousand cards
   * @param {boolean} open
   * @param {HTMLElement[]} buttons
   */
  card(path, heading, rows, open, ...buttons) {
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
  button(path, name, edit) {
    const [icon = "", label] = icons[name];
    const button = make("button", { id: `${path}#${name}`, className: "icon", title: label, ariaLabel: label }, icon);
    button.addEventListener("click", (event) => {
      event.stopPropagation();
      this.#drawing.release();
      this.#edit([edit]);
    });
    return button;
  }

  /**
   * Returns a menu of what can be added at a path.
   * @param {string} path
   * @param {string} prompt
   * @param {Record<string, string>} choices the YAML that each choice adds, by its label
   * @param {string[]} [tools] more choices, which each start a drawing tool
   */
  adder(path, prompt, choices, tools = []) {
    const options = Object.entries(choices).map(([name, value]) => make("option", { value }, name));
    const select = make("select", { id: `${path}#add`, className: "add", ariaLabel: prompt });
    select.append(make("option", { value: "", hidden: true }, prompt));
    select.append(...tools.map((name) => make("option", {}, name)), ...options);
    select.addEventListener("change", () => {
      this.#opened.set(path, true);
      if (tools.includes(select.value)) this.#drawing.use(select.value, path.endsWith(".mask") ? path : "");
      else this.#edit([{ action: "set", path, value: select.value }]);
      select.value = "";
    });
    return select;
  }
}
