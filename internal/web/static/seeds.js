/** How many seeds the chooser offers, and how many of them may be seeds that were shown earlier. */
const [offered, maxEarlier] = [12, 3];

export const randomSeed = () => String(Math.floor(Math.random() * 1e6));

/** @type {(seed: string) => import("./edits.js").Edit} */
export const seeding = (seed) => ({ action: "set", path: "seed", value: seed });

/** Remembers the seeds that the page has shown, so that the user can go back to a good one. */
export class Seeds {
  /** @type {string[]} the latest first */
  #seen = [];

  /** @param {string} seed */
  see(seed) {
    this.#seen = [...new Set([seed, ...this.#seen])].slice(0, 1 + maxEarlier);
  }

  forget() {
    this.#seen = [];
  }

  /** Returns the present seed, earlier ones and new ones. */
  offer() {
    const seen = this.#seen.map((seed, i) => ({ seed, label: `${seed} (${i ? "earlier" : "now"})` }));
    const fresh = Array.from({ length: offered - seen.length }, randomSeed);
    return [...seen, ...fresh.map((seed) => ({ seed, label: seed }))];
  }
}
