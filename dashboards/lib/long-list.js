import { el } from "./dom.js";

/** The style sheet gives each row this height. */
const ROW_PIXELS = 34;

/** Browsers cannot scroll an element that is much taller. */
const MAX_PIXELS = 8_000_000;

/** A shorter scroll comes from a wheel or a finger, and a longer one from the scroll bar. */
const JUMP_PIXELS = 2000;

/**
 * Maps a position to a range of another length. Near both ends it maps pixel for pixel, so that the
 * scroll bar does not reach an end before the list does.
 * @type {(position: number, length: number, otherLength: number) => number}
 */
function rescale(position, length, otherLength) {
  if (position <= JUMP_PIXELS) return position;
  if (position >= length - JUMP_PIXELS) return otherLength - (length - position);
  return (
    JUMP_PIXELS + ((position - JUMP_PIXELS) * (otherLength - 2 * JUMP_PIXELS)) / (length - 2 * JUMP_PIXELS)
  );
}

/**
 * A list box of any length, with elements only for the rows in view. A list that is too tall for the
 * browser gets a scaled scroll bar, but still moves pixel for pixel under a wheel or a finger.
 * @param {object} options
 * @param {string} options.id
 * @param {string} options.label
 * @param {(index: number) => Node[]} options.cells
 * @param {(first: number, last: number) => void} options.onView
 * @param {(index: number) => void} options.onSelect
 */
export function longList({ id, label, cells, onView, onSelect }) {
  const rows = el("div", { class: "rows" });
  const track = el("div", {}, el("div", { class: "window" }, rows));
  const node = el("div", { class: "long-list", role: "listbox", tabindex: 0, "aria-label": label }, track);
  let [count, selected] = [0, -1];
  /** The pixels of the whole list that lie above the view, and the scroll position that goes with them. */
  let [top, scrolled] = [0, 0];
  const maxTop = () => Math.max(0, count * ROW_PIXELS - node.clientHeight);
  const maxScroll = () => Math.max(1, node.scrollHeight - node.clientHeight);
  const isScaled = () => count * ROW_PIXELS > MAX_PIXELS;

  /** @type {Map<number, HTMLElement>} */
  let drawn = new Map();

  function draw() {
    const first = Math.floor(top / ROW_PIXELS);
    const last = Math.min(count - 1, Math.floor((top + node.clientHeight) / ROW_PIXELS));
    const indexes = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
    // Rows that stay in view stay in the page, because removing one would end a touch that began on it.
    drawn.forEach((row, index) => (index < first || index > last) && row.remove());
    drawn = new Map(indexes.map((index) => [index, drawn.get(index) ?? newRow(index)]));
    [...drawn].forEach(([index, row], i) => {
      row.setAttribute("aria-selected", String(index === selected));
      if (rows.children[i] !== row) rows.insertBefore(row, rows.children[i] ?? null);
    });
    rows.style.translate = `0 ${first * ROW_PIXELS - top}px`;
    if (drawn.has(selected)) node.setAttribute("aria-activedescendant", `${id}-${selected}`);
    else node.removeAttribute("aria-activedescendant");
    if (count > 0) onView(first, last);
  }

  /** @param {number} index */
  function newRow(index) {
    const attributes = { id: `${id}-${index}`, "aria-posinset": index + 1, onclick: () => choose(index) };
    return el("div", { role: "option", "aria-setsize": count, ...attributes }, ...cells(index));
  }

  /** @param {number} pixels */
  function moveTo(pixels) {
    top = Math.max(0, Math.min(maxTop(), pixels));
    node.scrollTop = isScaled() ? rescale(top, maxTop(), maxScroll()) : top;
    scrolled = node.scrollTop;
    draw();
  }

  /** @param {number} index */
  function choose(index) {
    selected = Math.max(0, Math.min(count - 1, index));
    const rowTop = selected * ROW_PIXELS;
    moveTo(Math.max(rowTop + ROW_PIXELS - node.clientHeight, Math.min(top, rowTop)));
    onSelect(selected);
  }

  node.addEventListener("scroll", () => {
    const moved = node.scrollTop - scrolled;
    if (moved === 0) return;
    scrolled = node.scrollTop;
    const isAtEdge = scrolled === 0 || scrolled >= maxScroll() - 1;
    if (!isScaled()) top = scrolled;
    else if (Math.abs(moved) >= JUMP_PIXELS) top = rescale(scrolled, maxScroll(), maxTop());
    else if (isAtEdge) return moveTo(top + moved);
    else top += moved;
    top = Math.max(0, Math.min(maxTop(), top));
    draw();
  });
  node.addEventListener("scrollend", () => isScaled() && moveTo(top));
  node.addEventListener("keydown", (event) => {
    const page = Math.floor(node.clientHeight / ROW_PIXELS);
    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: count, Home: -count };
    const move = new Map(Object.entries(moves)).get(event.key);
    if (move === undefined || count === 0) return;
    event.preventDefault();
    choose(selected + move);
  });
  new ResizeObserver(draw).observe(node);

  return {
    node,
    /** @param {number} length */
    setCount(length) {
      count = length;
      track.style.height = `${Math.min(MAX_PIXELS, count * ROW_PIXELS)}px`;
      drawn.forEach((row) => row.setAttribute("aria-setsize", String(count)));
      moveTo(top);
    },
    /** Asks for the cells of the rows in view again. */
    redraw: () => drawn.forEach((row, index) => row.replaceChildren(...cells(index))),
    /**
     * Selects a row, and scrolls it to the middle.
     * @param {number} index
     */
    show(index) {
      top = Math.max(0, index - Math.floor(node.clientHeight / ROW_PIXELS / 2)) * ROW_PIXELS;
      choose(index);
    },
  };
}
