import { call, Fault } from "./api.js";
import { find, offer } from "./dom.js";

/** Keeps the editor and the file on disk in step, and loses neither's changes. */
export class Storage {
  #editor;
  #setup;
  #changed;
  /** The file as the page last read or saved it. */
  #known;
  /** @type {import("./api.js").Snapshot | undefined} a newer one, which clashes with unsaved edits */
  #rival;
  /** The text being saved, which is no news when it comes back from the disk. */
  #sent = "";
  #conflict = find("conflict", HTMLElement);

  /**
   * @param {import("./editor.js").Editor} editor
   * @param {import("./api.js").Setup} setup
   * @param {() => void} changed
   */
  constructor(editor, setup, changed) {
    this.#editor = editor;
    this.#setup = setup;
    this.#changed = changed;
    this.#known = setup.file;
    editor.text = setup.file.text;
    find("take-disk", HTMLElement).addEventListener("click", () => this.#rival && this.#accept(this.#rival, true));
    find("keep-mine", HTMLElement).addEventListener("click", () => this.#rival && this.#accept(this.#rival, false));
    addEventListener("beforeunload", (event) => setup.canSave && this.unsaved && event.preventDefault());

    let greeted = false;
    new EventSource("api/events").addEventListener("message", (event) => {
      /** @type {import("./api.js").Snapshot} */
      const file = JSON.parse(event.data);
      if (file.revision !== this.#known.revision) this.#receive(file);
      else if (greeted && file.text !== this.#sent) changed(); // a file that it imports
      greeted = true;
      this.#sent = "";
    });
  }

  get unsaved() {
    return this.#editor.text !== this.#known.text;
  }

  /** @param {string} name for the download, where there is no file to save to */
  async save(name) {
    const text = this.#editor.text;
    if (!this.#setup.canSave) {
      offer(new Blob([text], { type: "application/yaml" }), `${name}.yaml`);
      this.#known = { text, revision: this.#known.revision };
      return;
    }
    this.#sent = text;
    try {
      this.#known = await (await call("save", { text, revision: this.#known.revision })).json();
    } catch (error) {
      if (!(error instanceof Fault && error.status === 409)) throw error;
      this.#receive((await (await call("setup")).json()).file);
    }
  }

  /** @param {import("./api.js").Snapshot} file */
  #receive(file) {
    if (file.text === this.#sent) {
      this.#known = file;
    } else if (!this.unsaved || file.text === this.#editor.text) {
      this.#accept(file, true);
    } else {
      this.#rival = file;
      this.#conflict.hidden = false;
    }
  }

  /**
   * @param {import("./api.js").Snapshot} file
   * @param {boolean} load its text into the editor
   */
  #accept(file, load) {
    this.#known = file;
    this.#rival = undefined;
    this.#conflict.hidden = true;
    if (load) this.#editor.text = file.text;
    this.#changed();
  }
}
