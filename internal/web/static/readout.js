import { find } from "./dom.js";
import { pixelOf } from "./gestures.js";
import { rounded } from "./sheet.js";

/**
 * Shows the place, height and slope under the pointer.
 * @param {HTMLElement} stage
 * @param {import("./viewport.js").Viewport} viewport
 */
export function followPointer(stage, viewport) {
  const label = find("place", HTMLElement);
  stage.addEventListener("pointerleave", () => (label.hidden = true));
  stage.addEventListener("pointermove", (event) => {
    const [place, land] = [viewport.toPlace(pixelOf(stage, event)), viewport.land];
    label.hidden = !place;
    if (!place || !land) return;
    const [sheet, span] = [land.sheetAt(place), land.whole.span];
    const slope = sheet.isWaterAt(place) ? "water" : `${Math.round(sheet.slopeAt(place))}°`;
    const height = rounded(sheet.heightAt(place), span / 10);
    const ground = sheet.inset(place) < 0 ? "off the map" : `${height} m · ${slope}`;
    label.textContent = `[${rounded(place[0], span)}, ${rounded(place[1], span)}] · ${ground}`;
  });
}

/** @param {import("./api.js").Terrain} terrain */
export function showSize({ width, height, extent, lowest, highest }) {
  const km = extent.map((metres) => Number((metres / 1000).toPrecision(3))).join(" × ");
  const heights = `${Math.round(lowest)} to ${Math.round(highest)} m`;
  find("status", HTMLElement).textContent = `${km} km · ${heights} · shown at ${width} × ${height}`;
}
