import { find } from "./dom.js";

/** @typedef {{azimuth: number, altitude: number}} Angles */

/** @type {(sun: Angles) => Angles} */
const onSliders = ({ azimuth, altitude }) => ({
  azimuth: Math.round(azimuth + 360) % 360,
  altitude: Math.max(Math.round(altitude), 1),
});

/** The sliders for the sun. They do not change the preset until the user presses "Keep view". */
export class Sun {
  #azimuth = find("sun-azimuth", HTMLInputElement);
  #altitude = find("sun-altitude", HTMLInputElement);
  /** @type {Angles | undefined} */
  #written;

  /** @param {() => void} moved */
  constructor(moved) {
    for (const slider of [this.#azimuth, this.#altitude]) slider.addEventListener("input", moved);
  }

  get angles() {
    return { azimuth: this.#azimuth.valueAsNumber, altitude: this.#altitude.valueAsNumber };
  }

  /** The keys of a preview in which the sliders differ from the preset. */
  get previewKeys() {
    const written = Object.values(this.#written ?? this.angles);
    const moved = Object.entries(this.angles).filter(([, degrees], i) => degrees !== written[i]);
    return moved.map(([key, degrees]) => [`sun.${key}`, degrees]);
  }

  /** @param {Angles} sun the preset's sun; the sliders move to it only when it has changed */
  show(sun) {
    const [old, now] = [this.#written, onSliders(sun)];
    this.#written = now;
    if (old?.azimuth === now.azimuth && old.altitude === now.altitude) return;
    [this.#azimuth.valueAsNumber, this.#altitude.valueAsNumber] = [now.azimuth, now.altitude];
  }
}
