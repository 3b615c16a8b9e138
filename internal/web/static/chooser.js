import { call } from "./api.js";
import { find, make } from "./dom.js";

/**
 * @typedef {object} Choice
 * @property {string} label
 * @property {string} [about]
 * @property {{text: string, name: string, set?: string[]}} request asks the server for its thumbnail
 * @property {() => void} choose
 */

/** A grid of pictures to choose a preset or a seed from. */
export class Chooser {
  #dialog = find("chooser", HTMLDialogElement);
  #fetching = new AbortController();
  /** @type {Map<string, string>} each thumbnail's object URL, by its request */
  #pictures = new Map();

  constructor() {
    this.#dialog.addEventListener("close", () => this.#fetching.abort());
    this.#dialog.addEventListener("click", (event) => event.target === this.#dialog && this.#dialog.close());
    find("close-chooser", HTMLElement).addEventListener("click", () => this.#dialog.close());
  }

  /**
   * @param {string} heading
   * @param {Choice[]} choices
   * @param {() => void} [more] replaces the choices, when the user asks for more
   */
  async open(heading, choices, more) {
    this.#fetching.abort();
    this.#fetching = new AbortController();
    const { signal } = this.#fetching;
    const tiles = choices.map(({ label, about = "", request, choose }) => {
      const picture = make("img", { alt: "", width: 320, height: 180 });
      const tile = make("button", { title: about }, picture, make("span", {}, label));
      tile.addEventListener("click", () => {
        this.#dialog.close();
        choose();
      });
      return { tile, picture, request };
    });
    find("chooser-heading", HTMLElement).textContent = heading;
    Object.assign(find("more-choices", HTMLElement), { hidden: !more, onclick: more });
    find("choices", HTMLElement).replaceChildren(...tiles.map(({ tile }) => tile));
    if (!this.#dialog.open) this.#dialog.showModal();
    for (const { tile, picture, request } of tiles) {
      try {
        picture.src = await this.#pictureOf(request, signal);
      } catch (error) {
        if (signal.aborted) return;
        picture.replaceWith(make("p", {}, error instanceof Error ? error.message : ""));
        tile.classList.add("failed");
      }
    }
  }

  /** @type {(request: object, signal: AbortSignal) => Promise<string>} */
  async #pictureOf(request, signal) {
    const [key, most] = [JSON.stringify(request), 100];
    const kept = this.#pictures.get(key);
    if (kept) return kept;
    const address = URL.createObjectURL(await (await call("thumbnail", request, signal)).blob());
    this.#pictures.set(key, address);
    for (const [oldest, unused] of [...this.#pictures].slice(0, -most)) {
      URL.revokeObjectURL(unused);
      this.#pictures.delete(oldest);
    }
    return address;
  }
}
