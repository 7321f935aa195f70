import { el } from "./dom.js";

/** A pointer that moves fewer pixels than this makes a click. */
const DRAG_PIXELS = 6;

/**
 * Lets a mouse or a finger select a horizontal range of an element, or click on it.
 * Positions are shares of the element's width.
 * @param {HTMLElement} area
 * @param {(from: number, to: number) => void} onRange
 * @param {(at: number) => void} [onClick]
 */
export function selectByDragging(area, onRange, onClick) {
  const band = el("div", { class: "drag-band", hidden: true });
  area.append(band);
  area.classList.add("draggable");
  /** @type {number | null} */
  let start = null;
  const shareAt = (/** @type {PointerEvent} */ event) => {
    const { left, width } = area.getBoundingClientRect();
    return Math.min(1, Math.max(0, (event.clientX - left) / width));
  };
  const stop = () => {
    start = null;
    band.hidden = true;
  };
  area.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = shareAt(event);
    area.setPointerCapture(event.pointerId);
  });
  area.addEventListener("pointermove", (event) => {
    if (start === null) return;
    const width = Math.abs(shareAt(event) - start);
    band.hidden = width * area.clientWidth < DRAG_PIXELS;
    band.style.left = `${100 * Math.min(start, shareAt(event))}%`;
    band.style.width = `${100 * width}%`;
  });
  area.addEventListener("pointerup", (event) => {
    if (start === null) return;
    const [from, to] = [start, shareAt(event)].sort((a, b) => a - b);
    stop();
    if ((to - from) * area.clientWidth >= DRAG_PIXELS) onRange(from, to);
    else onClick?.(to);
  });
  area.addEventListener("pointercancel", stop);
}
