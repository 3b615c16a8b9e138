import { call, Fault, fetchSetup } from "./api.js";
import { find } from "./dom.js";
import { createFile } from "./naming.js";

/** @typedef {import("./api.js").Snapshot} Snapshot */

/** How many undo steps, and how many redo steps, are kept in localStorage with unsaved text. */
const keptSteps = 50;

/** Keeps the page's text and the file on disk in step, without losing changes to either. */
export class Storage {
  #history;
  #setup;
  #changed;
  /** The file as the page last read or saved it. */
  #known;
  /** @type {Snapshot | undefined} a newer file on disk, which conflicts with unsaved edits */
  #newer;
  /** The text being saved. When the server reports it as a change on disk, that is not a conflict. */
  #sent = "";
  #isKept = true;
  /** @type {EventSource | undefined} */
  #events;
  #conflict = find("conflict", HTMLElement);

  /**
   * @param {import("./history.js").History} history
   * @param {import("./api.js").Setup} setup
   * @param {(importsToo?: boolean) => void} changed
   */
  constructor(history, setup, changed) {
    this.#history = history;
    this.#setup = setup;
    this.#changed = changed;
    this.#known = setup.file;
    this.#restore();
    find("take-disk", HTMLElement).addEventListener("click", () => this.#newer && this.#accept(this.#newer, true));
    find("keep-mine", HTMLElement).addEventListener("click", () => this.#newer && this.#accept(this.#newer, false));
    find("revert", HTMLElement).addEventListener("click", () => this.#accept(this.#newer ?? this.#known, true));
    addEventListener("beforeunload", (event) => this.unsaved && !this.#isKept && event.preventDefault());
    this.#follow();
  }

  #follow() {
    let greeted = false;
    this.#events?.close();
    this.#events = new EventSource("api/events");
    this.#events.addEventListener("message", (event) => {
      /** @type {Snapshot} */
      const file = JSON.parse(event.data);
      if (file.revision !== this.#known.revision) this.#receive(file);
      else if (greeted && file.text !== this.#sent) this.#changed(true); // an imported file changed
      greeted = true;
      this.#sent = "";
    });
  }

  get unsaved() {
    return this.#history.present.text !== this.#known.text;
  }

  get #key() {
    return `terrain 1 ${this.#setup.id}`;
  }

  /** Stores unsaved text in localStorage, for when the page is opened again. */
  keep() {
    const { past, present, future } = this.#history;
    const work = { known: this.#known, past: past.slice(-keptSteps), present, future: future.slice(-keptSteps) };
    try {
      if (this.unsaved) localStorage.setItem(this.#key, JSON.stringify(work));
      else localStorage.removeItem(this.#key);
      this.#isKept = true;
    } catch {
      this.#isKept = false; // localStorage is full or turned off, so leaving the page asks for confirmation
    }
  }

  #restore() {
    try {
      const { known, past, present, future } = JSON.parse(localStorage.getItem(this.#key) ?? "{}");
      if (typeof present?.text !== "string" || present.text === this.#known.text) return;
      Object.assign(this.#history, { past, present, future });
      if (known.text === this.#known.text) return;
      this.#known = known;
      this.#receive(this.#setup.file);
    } catch {
      this.#isKept = false;
    }
  }

  async save() {
    const { text } = this.#history.present;
    if (!this.#setup.canSave) {
      await this.#create(false);
      return;
    }
    this.#sent = text;
    try {
      this.#known = await (await call("save", { text, revision: this.#known.revision })).json();
    } catch (error) {
      if (!(error instanceof Fault && error.status === 409)) throw error;
      this.#receive((await fetchSetup()).file);
    }
  }

  /**
   * Ensures that a heightmap is in the preset's folder. Returns false if the user declines to create a folder.
   * @param {string} name
   */
  async provide(name) {
    const setup = this.#setup;
    if (setup.builtIn && !(await this.#create(true))) return false;
    if (setup.stamps.includes(name)) await call("stamp", { name });
    if (!setup.heightmaps.includes(name)) setup.heightmaps.push(name);
    return true;
  }

  /** @param {boolean} forStamp */
  async #create(forStamp) {
    const latest = await fetchSetup();
    if (latest.canSave) { // another tab has made the file
      Object.assign(this.#setup, latest);
      this.#follow();
      this.#receive(latest.file);
      this.keep();
      return true;
    }
    if (!(await createFile(this.#history.present, { builtIn: this.#setup.builtIn, forStamp }))) return false;
    this.#known = { ...this.#known, text: this.#history.present.text };
    this.keep(); // nothing is left unsaved under the old key
    Object.assign(this.#setup, await fetchSetup());
    this.#follow();
    this.#accept(this.#setup.file, false);
    return true;
  }

  /** @param {Snapshot} file */
  #receive(file) {
    if (file.text === this.#sent) {
      this.#known = file;
    } else if (!this.unsaved || file.text === this.#history.present.text) {
      this.#accept(file, true);
    } else {
      this.#newer = file;
      this.#conflict.hidden = false;
    }
  }

  /**
   * @param {Snapshot} file
   * @param {boolean} load replaces the page's text with the file's, as a step that can be undone
   */
  #accept(file, load) {
    this.#known = file;
    this.#newer = undefined;
    this.#conflict.hidden = true;
    if (load) this.#history.record(firstVersion(this.#setup, file));
    this.#changed(true);
  }
}

/** @type {(setup: import("./api.js").Setup, file: Snapshot) => import("./history.js").Version} */
export const firstVersion = (setup, file) => ({ text: file.text, name: setup.name.replace(/\.[^.]*$/, "") });
