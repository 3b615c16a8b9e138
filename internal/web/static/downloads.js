import { call } from "./api.js";
import { find, make, offer } from "./dom.js";

/**
 * Fills the menu of downloads.
 * @param {import("./api.js").Setup["downloads"]} all
 * @param {(kind: string) => Promise<object>} requestFor
 * @param {import("./messages.js").Messages} messages
 */
export function offerDownloads(all, requestFor, messages) {
  const [menu, opener] = [find("downloads", HTMLElement), find("open-downloads", HTMLButtonElement)];

  /** @param {string} kind */
  async function download(kind) {
    menu.hidePopover();
    opener.textContent = "Making…";
    try {
      const response = await call("download", { ...(await requestFor(kind)), kind });
      offer(await response.blob(), response.headers.get("Content-Disposition")?.split("=")[1] ?? kind);
      messages.announce(decodeURIComponent(response.headers.get("Terrain-Notes") ?? "").split("\n").filter(Boolean));
    } catch (error) {
      messages.report(error);
    }
    opener.textContent = "Download";
  }

  for (const group of new Set(all.map((d) => d.group))) {
    const names = all.filter((d) => d.group === group).map((d) => d.name);
    const buttons = names.map((name) => make("button", { name, onclick: () => download(name) }, name));
    menu.append(make("h2", {}, group), make("div", {}, ...buttons));
  }
}
