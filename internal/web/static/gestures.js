import { clamp } from "./camera.js";

/**
 * @typedef {[number, number]} Pixel from the stage's top left
 *
 * @typedef {object} Navigator Moves the camera of one view.
 * @property {(dx: number, dy: number, other: boolean) => void} drag
 *   other is true with Shift, a secondary button or two fingers
 * @property {(factor: number, at: Pixel) => void} zoom a factor over 1 zooms out
 * @property {() => void} reset
 * @property {(event: KeyboardEvent) => boolean} [press] sees each key first, and returns true if it has handled it
 */

/** A press is a click if the pointer moves by fewer pixels than this. */
export const clickSlack = 5;

/** @type {(stage: Element, event: MouseEvent) => Pixel} */
export function pixelOf(stage, event) {
  const box = stage.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** @type {(a: PointerEvent, b: PointerEvent) => number} */
const gap = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/**
 * Passes pointer, wheel, pinch and keys to whichever navigator is in use.
 * @param {HTMLElement} stage
 * @param {() => Navigator | undefined} navigator
 * @param {(at: Pixel) => void} clicked
 */
export function followGestures(stage, navigator, clicked) {
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  /** @type {PointerEvent | undefined} the current press, until it becomes a drag */
  let press;

  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    press = pointers.size === 1 && event.button === 0 ? event : undefined;
  });
  stage.addEventListener("pointerup", (event) => {
    if (press && pointers.has(event.pointerId)) clicked(pixelOf(stage, event));
  });
  stage.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
  stage.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last || (press && gap(press, event) < clickSlack)) return;
    press = undefined;
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((pointer) => pointer !== event);
    if (other) navigator()?.zoom((gap(last, other) + 1) / (gap(event, other) + 1), pixelOf(stage, other));
    const isOther = Boolean(other) || event.shiftKey || event.buttons > 1;
    navigator()?.drag(event.clientX - last.clientX, event.clientY - last.clientY, isOther);
  });
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200);
    navigator()?.zoom(Math.exp(pixels / 700), pixelOf(stage, event));
  });
  stage.addEventListener("keydown", (event) => {
    const active = navigator();
    if (!active || event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = { ArrowLeft: [20, 0], ArrowRight: [-20, 0], ArrowUp: [0, 20], ArrowDown: [0, -20] }[event.key];
    const zoom = { "+": 0.85, "=": 0.85, "-": 1 / 0.85 }[event.key];
    if (active.press?.(event)) return event.preventDefault();
    if (arrow) active.drag(arrow[0] ?? 0, arrow[1] ?? 0, event.shiftKey);
    else if (zoom) active.zoom(zoom, [stage.clientWidth / 2, stage.clientHeight / 2]);
    else if (event.key === "0") active.reset();
    else return;
    event.preventDefault();
  });
}
