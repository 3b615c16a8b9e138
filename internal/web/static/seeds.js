/** How many seeds a grid has, and how many of them at most are earlier ones. */
const [offered, mostEarlier] = [12, 3];

export const randomSeed = () => String(Math.floor(Math.random() * 1e6));

/** @type {(seed: string) => import("./edits.js").Edit} */
export const seeding = (seed) => ({ action: "set", path: "seed", value: seed });

/** The seeds that the page has shown, so that a good one can be had again. */
export class Seeds {
  /** @type {string[]} the latest first */
  #seen = [];

  /** @param {string} seed */
  see(seed) {
    this.#seen = [...new Set([seed, ...this.#seen])].slice(0, 1 + mostEarlier);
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
