import { Fault } from "./api.js";
import { find, make } from "./dom.js";

/** @typedef {import("./api.js").Note} Note */

/** The error banner over the view, and the list of notes under it. A click on either shows the key that caused it. */
export class Messages {
  #banner = find("error", HTMLElement);
  #list = find("notes", HTMLElement);
  /** @type {Note[]} */
  #notes = [];
  /** @type {unknown} */
  fault;
  #reveal;
  #shown;

  /**
   * @param {(key: string) => void} reveal
   * @param {(notes: Note[]) => void} shown receives the notes, and the error too if it names a key
   */
  constructor(reveal, shown) {
    this.#reveal = reveal;
    this.#shown = shown;
  }

  /** @param {unknown} [error] omitted to clear the banner */
  report(error) {
    const line = error instanceof Fault && error.line ? `Line ${error.line}: ` : "";
    this.fault = error;
    this.#banner.hidden = !error;
    this.#banner.textContent = line + (error instanceof Error ? error.message : "");
    this.show(this.#notes);
  }

  /** @param {Note[]} notes */
  show(notes) {
    this.#notes = notes;
    this.#list.replaceChildren(...notes.map(({ text, key }) => {
      const onclick = () => {
        this.#list.hidePopover();
        this.#reveal(key);
      };
      return make("button", { disabled: !key, onclick }, text);
    }));
    if (notes.length === 0) this.#list.hidePopover();
    find("open-notes", HTMLElement).hidden = notes.length === 0;
    find("note-count", HTMLElement).textContent = `⚠ ${notes.length}`;
    find("last-note", HTMLElement).textContent = notes.at(-1)?.text ?? "";
    const { fault } = this;
    this.#shown(fault instanceof Fault && fault.key ? [...notes, { text: fault.message, key: fault.key }] : notes);
  }

  /**
   * Adds notes that have no card to show under, and opens the list if any is new.
   * @param {string[]} texts
   */
  announce(texts) {
    const fresh = texts.filter((text) => !this.#notes.some((note) => note.text === text));
    if (fresh.length === 0) return;
    this.show([...this.#notes, ...fresh.map((text) => ({ text, key: "" }))]);
    this.#list.showPopover();
  }
}
