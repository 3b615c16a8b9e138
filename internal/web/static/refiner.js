/** The sizes at which a terrain is shown, in turn. */
const sides = [129, 513, 1025];

/**
 * Shows each change coarsely at once, and then finer for as long as no other follows.
 * A coarse picture is always finished, so that a dragged slider keeps showing something.
 */
export class Refiner {
  #show;
  #settled;
  #fine = new AbortController();
  #outdated = false;
  #running = false;

  /**
   * @param {(side: number, signal?: AbortSignal) => Promise<boolean>} show says whether there is more detail
   * @param {(error?: unknown) => void} settled
   */
  constructor(show, settled) {
    this.#show = show;
    this.#settled = settled;
  }

  async restart() {
    this.#outdated = true;
    this.#fine.abort();
    if (this.#running) return;
    this.#running = true;
    while (this.#outdated) {
      this.#outdated = false;
      this.#fine = new AbortController();
      const error = await this.#refine(this.#fine.signal).catch((/** @type {unknown} */ reason) => reason);
      if (!this.#outdated) this.#settled(error);
    }
    this.#running = false;
  }

  /** @param {AbortSignal} signal */
  async #refine(signal) {
    for (const side of sides) {
      if (signal.aborted || !(await this.#show(side, side === sides[0] ? undefined : signal))) return;
    }
  }
}
