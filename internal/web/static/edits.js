import { call, fetchPreset } from "./api.js";

/**
 * @typedef {{action: "set" | "insert" | "remove" | "raise" | "resize", path: string, value?: string}} Edit
 * @typedef {Edit[] | ((preset: import("./api.js").Values) => Edit[])} Batch
 *   A function is given the preset as all earlier edits have left it.
 * @typedef {{batch: Batch, step: string, checked: boolean, done: (isMade: boolean) => void}} Order
 */

/**
 * Writes a value as one line of YAML.
 * @param {unknown} value
 * @returns {string}
 */
export function flow(value) {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (value && typeof value === "object") {
    return `{${Object.entries(value).map(([key, part]) => `${key}: ${flow(part)}`).join(", ")}}`;
  }
  const isWord = typeof value === "string" && /^[a-z][\w.-]*$/i.test(value) && !/^(true|false|null)$/i.test(value);
  return isWord ? value : (JSON.stringify(value) ?? "");
}

/** @type {(path: string, value: unknown) => Edit} */
export const setting = (path, value) => ({ action: "set", path, value: flow(value) });

/**
 * Returns the edit that takes an item out of a list. The last takes the key with it, which restores its default.
 * @param {string} path
 * @param {number} count of the list's items
 * @returns {Edit}
 */
export const removal = (path, count) => ({ action: "remove", path: count > 1 ? path : path.replace(/\.\d+$/, "") });

/** Has the server make edits to the text, in order. */
export class Edits {
  /** @type {Order[]} The first is on its way to the server. */
  #queue = [];
  #finished = Promise.resolve();
  /** Counts presses, so that all that one drag of a slider does is one step to undo. */
  #gesture = 0;
  #history;
  #ended;

  /**
   * @param {import("./history.js").History} history
   * @param {(error?: unknown) => void} ended is called after each batch
   */
  constructor(history, ended) {
    this.#history = history;
    this.#ended = ended;
    addEventListener("pointerdown", () => this.#gesture++, true);
    addEventListener("keydown", (event) => event.repeat || this.#gesture++, true);
  }

  get pending() {
    return this.#queue.length > 0;
  }

  /** Resolves when the text has every edit so far. */
  get finished() {
    return this.#finished;
  }

  /**
   * Makes edits as one. Of a slider's many values that wait, only the last is sent.
   * @param {Batch} batch
   * @param {boolean} [checked] refuses them if the result is no preset
   * @returns {Promise<boolean>} whether they were made
   */
  make(batch, checked = false) {
    const isListed = Array.isArray(batch);
    const step = isListed ? `${this.#gesture} ${batch.map((edit) => edit.action + edit.path)}` : "";
    if (isListed && this.#queue.length > 1 && this.#queue.at(-1)?.step === step) this.#queue.pop()?.done(false);
    return new Promise((done) => {
      if (this.#queue.push({ batch, step, checked, done }) === 1) this.#finished = this.#work();
    });
  }

  async #work() {
    for (let next = this.#queue[0]; next; next = this.#queue[0]) {
      const error = await this.#apply(next).catch((/** @type {unknown} */ reason) => reason);
      this.#queue.shift();
      next.done(!error);
      this.#ended(error);
    }
  }

  /** @param {Order} order */
  async #apply({ batch, step, checked }) {
    const before = this.#history.present;
    const edits = Array.isArray(batch) ? batch : batch(await fetchPreset(before));
    let text = before.text;
    for (const edit of edits) text = (await (await call("edit", { ...edit, text })).json()).text;
    if (checked) await call("preset", { text });
    if (this.#history.present === before) this.#history.record({ ...before, text }, step);
  }
}
