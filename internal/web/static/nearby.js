import { fetchSurroundings } from "./api.js";
import { fetchAssets } from "./assets.js";

/** The rings are fetched again when the walker has moved from their middle by this share of the finest one's width. */
const maxDrift = 0.2;

/** Keeps the fine ground and the scatter around a walker. */
export class Nearby {
  /** @type {import("./land.js").Near | undefined} */
  known;
  /** @type {import("./assets.js").Assets | undefined} */
  #assets;
  #isFetching = false;
  #walker;

  /** @param {import("./walker.js").Walker} walker */
  constructor(walker) {
    this.#walker = walker;
  }

  get isOutdated() {
    return !this.#isFetching && this.#hasStrayed;
  }

  get #hasStrayed() {
    const [finest, [east, south]] = [this.known?.rings.at(-1), this.#walker.place];
    if (!this.known || !finest) return false;
    return Math.hypot(east - this.known.at[0], south - this.known.at[1]) > maxDrift * finest.span;
  }

  /**
   * Fetches until it has caught up with the walker.
   * @param {import("./api.js").Request} request the request that fetched the terrain
   * @param {import("./sheet.js").Sheet} whole
   * @param {() => void} arrived
   * @param {AbortSignal} [signal]
   */
  async fetch(request, whole, arrived, signal) {
    this.#isFetching = true;
    try {
      do {
        const at = this.#walker.place;
        const near = await fetchSurroundings({ ...request, at }, signal);
        near.rings.forEach((ring, i) => ring.easeInto(near.rings[i - 1] ?? whole, whole));
        if (this.#assets?.key !== near.assetsKey) this.#assets = await fetchAssets(request, near.assetsKey, signal);
        this.known = { ...near, at, assets: this.#assets };
        arrived();
      } while (this.#hasStrayed);
    } finally {
      this.#isFetching = false;
    }
  }
}
