/** @typedef {{text: string, name: string}} Version A preset's text, and the name of the preset that it began as. */

/** How many steps can be undone. */
const maxSteps = 1000;

/** Every version of the text, to undo and redo. */
export class History {
  /** @type {Version[]} */
  past = [];
  /** @type {Version[]} */
  future = [];
  present;
  #step = "";

  /** @param {Version} first */
  constructor(first) {
    this.present = first;
  }

  /**
   * @param {Version} version
   * @param {string} [step] names the undo step; consecutive changes with the same name are undone together
   */
  record(version, step = "") {
    if (version.text === this.present.text) return;
    if (!step || step !== this.#step) this.past = [...this.past.slice(1 - maxSteps), this.present];
    [this.present, this.future, this.#step] = [version, [], step];
  }

  undo() {
    this.#move(this.past, this.future);
  }

  redo() {
    this.#move(this.future, this.past);
  }

  /** @type {(from: Version[], to: Version[]) => void} */
  #move(from, to) {
    const version = from.pop();
    if (!version) return;
    to.push(this.present);
    [this.present, this.#step] = [version, ""];
  }
}
