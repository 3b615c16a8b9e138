import { call, fetchPreset } from "./api.js";

/**
 * @typedef {{action: "set" | "insert" | "remove" | "raise" | "resize", path: string, value?: string}} Edit
 * @typedef {Edit[] | ((preset: import("./api.js").Values) => Edit[])} Batch
 *   A function computes its edits from the preset as it is after all earlier batches.
 * @typedef {{batch: Batch, step: string, checked: boolean, done: (isMade: boolean) => void}} Job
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
 * Returns the edit that removes a list's item. Removing the only item removes the key, which restores its default.
 * @param {string} path
 * @param {number} count how many items the list has
 * @returns {Edit}
 */
export const removal = (path, count) => ({ action: "remove", path: count > 1 ? path : path.replace(/\.\d+$/, "") });

/** Has the server make edits to the text, in order. */
export class Edits {
  /** @type {Job[]} The first job is the one that the server is working on. */
  #queue = [];
  #finished = Promise.resolve();
  /** Counts pointer and key presses, so that a whole drag of a slider is one undo step. */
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
   * Applies a batch of edits as one change. If several values from one slider are queued, only the last is sent.
   * @param {Batch} batch
   * @param {boolean} [checked] refuses the edits if the result is not a valid preset
   * @returns {Promise<boolean>} whether they were made
   */
  make(batch, checked = false) {
    const isListed = Array.isArray(batch);
    const step = isListed ? `${this.#gesture} ${batch.map((edit) => edit.action + edit.path)}` : "";
    if (isListed && this.#queue.length > 1 && this.#queue.at(-1)?.step === step) this.#queue.pop()?.done(false);
    return new Promise((done) => {
      if (this.#queue.push({ batch, step, checked, done }) === 1) this.#finished = this.#drain();
    });
  }

  async #drain() {
    for (let next = this.#queue[0]; next; next = this.#queue[0]) {
      const error = await this.#apply(next).catch((/** @type {unknown} */ reason) => reason);
      this.#queue.shift();
      next.done(!error);
      this.#ended(error);
    }
  }

  /** @param {Job} order */
  async #apply({ batch, step, checked }) {
    const before = this.#history.present;
    const edits = Array.isArray(batch) ? batch : batch(await fetchPreset(before));
    let text = before.text;
    for (const edit of edits) text = (await (await call("edit", { ...edit, text })).json()).text;
    if (checked) await call("preset", { text });
    if (this.#history.present === before) this.#history.record({ ...before, text }, step);
  }
}
