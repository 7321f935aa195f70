import { el, setText } from "../lib/dom.js";
import { whole } from "../lib/format.js";
import { button } from "./inputs.js";

export const PAGE_ROWS = 10;

/**
 * The buttons that move through a list which the server divides into pages.
 * @param {(offset: number) => void} onMove
 */
export function pager(onMove) {
  let first = 0;
  const position = el("span", { class: "hint", role: "status" });
  const previous = button("Previous", "quiet", () => onMove(Math.max(0, first - PAGE_ROWS)));
  const next = button("Next", "quiet", () => onMove(first + PAGE_ROWS));
  return {
    nodes: [previous, position, next],
    /** @param {{total: number, offset: number, rows: unknown[]}} page */
    show({ total, offset, rows }) {
      first = offset;
      const last = offset + rows.length;
      setText(position, total > 0 ? `${whole(offset + 1)}–${whole(last)} of ${whole(total)}` : "");
      previous.disabled = offset === 0;
      next.disabled = last >= total;
    },
  };
}
