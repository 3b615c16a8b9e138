/**
 * Binds the keys that work all over the page.
 * @param {Record<"save" | "undo" | "redo" | "reseed", () => void>} actions
 */
export function followShortcuts({ save, undo, redo, reseed }) {
  addEventListener("keydown", (event) => {
    const [key, target] = [event.key.toLowerCase(), event.target];
    if (!(target instanceof HTMLElement)) return;
    if (!event.ctrlKey && !event.metaKey) {
      if (key === "n" && !target.closest("input, textarea, select, dialog")) reseed();
      return;
    }
    const command = { s: save, z: event.shiftKey ? redo : undo, y: redo }[key];
    const isUnfinished = "typing" in target.dataset;
    if (!command || (isUnfinished && command !== save)) return; // unfinished typing has its own undo
    event.preventDefault();
    if (target.closest("dialog")) return;
    if (isUnfinished) {
      target.blur(); // commits what was typed, before the save
      target.focus();
    }
    command();
  });
}
