import { call, Fault, fetchSetup } from "./api.js";
import { find } from "./dom.js";
import { createFile } from "./naming.js";

/** @typedef {import("./api.js").Snapshot} Snapshot */

/** How many steps each way the browser keeps beside unsaved work. */
const keptSteps = 50;

/** Keeps the text and the file on disk in step, and loses neither's changes. */
export class Storage {
  #history;
  #setup;
  #changed;
  /** The file as the page last read or saved it. */
  #known;
  /** @type {Snapshot | undefined} a newer one, which clashes with unsaved edits */
  #rival;
  /** The text being saved, which is no news when it comes back from the disk. */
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
    find("take-disk", HTMLElement).addEventListener("click", () => this.#rival && this.#accept(this.#rival, true));
    find("keep-mine", HTMLElement).addEventListener("click", () => this.#rival && this.#accept(this.#rival, false));
    find("revert", HTMLElement).addEventListener("click", () => this.#accept(this.#rival ?? this.#known, true));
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
      else if (greeted && file.text !== this.#sent) this.#changed(true); // a file that it imports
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

  /** Has the browser keep unsaved work, for when the page is opened again. */
  keep() {
    const { past, present, future } = this.#history;
    const work = { known: this.#known, past: past.slice(-keptSteps), present, future: future.slice(-keptSteps) };
    try {
      if (this.unsaved) localStorage.setItem(this.#key, JSON.stringify(work));
      else localStorage.removeItem(this.#key);
      this.#isKept = true;
    } catch {
      this.#isKept = false; // it is full or turned off, so leaving the page will ask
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
   * Sees that a heightmap is in the preset's folder, unless the user will not have a folder made.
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
      this.#rival = file;
      this.#conflict.hidden = false;
    }
  }

  /**
   * @param {Snapshot} file
   * @param {boolean} load its text, which can be undone
   */
  #accept(file, load) {
    this.#known = file;
    this.#rival = undefined;
    this.#conflict.hidden = true;
    if (load) this.#history.record(firstVersion(this.#setup, file));
    this.#changed(true);
  }
}

/** @type {(setup: import("./api.js").Setup, file: Snapshot) => import("./history.js").Version} */
export const firstVersion = (setup, file) => ({ text: file.text, name: setup.name.replace(/\.[^.]*$/, "") });
