/** @import { PoolRow } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { el, empty, table } from "../lib/dom.js";
import { hasEnded, whole } from "../lib/format.js";
import { oneAtATime, problemLine, searchBox } from "../lib/review.js";
import { moment } from "../lib/time.js";
import { PAGE_ROWS, pager } from "./pager.js";

/** @param {PoolRow} row */
const fate = ({ held, expired }) => (held ? "held" : expired ? "expired" : "dropped");

/**
 * The items that have come to the chosen policy's pool, in pages.
 * @param {Review} review
 */
export function poolList(review) {
  let offset = 0;
  const [problem, pages] = [problemLine(), pager(show)];
  const body = el("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "Items of the pool" });
  const search = searchBox("Search the pool's items", () => show(0));
  const held = new Option("Held now", "held");
  const which = el(
    "select",
    { "aria-label": "Which items to list", onchange: () => show(0) },
    held,
    new Option("Dropped or expired, never played", "dropped"),
    new Option("Played", "played"),
    new Option("All", "all"),
  );

  async function load() {
    const { frame } = review;
    // What a pool held at the end is not kept.
    const isOver = hasEnded(frame);
    if (isOver) held.remove();
    /** @type {{total: number, offset: number, rows: PoolRow[]}} */
    const page = await review.get("pool", {
      which: which.value,
      search: search.value,
      offset,
      limit: PAGE_ROWS,
    });
    const headings = ["Item", "#Arrived", "#Plays", ...(isOver ? [] : ["#Now"])];
    const rows = page.rows.map((row) =>
      [row.label, moment(row.from, frame), whole(row.plays), fate(row)].slice(0, headings.length),
    );
    body.replaceChildren(rows.length > 0 ? table(headings, rows) : empty("No item matches."));
    pages.show(page);
  }

  const reload = oneAtATime(() => problem.attempt(load));

  /** @param {number} from */
  function show(from) {
    offset = from;
    reload();
  }

  if (review.frame.pool) review.addEventListener("change", () => show(0));
  return el(
    "div",
    { id: "pool-items", class: "fill" },
    el("div", { class: "toolbar" }, search, which),
    problem.node,
    body,
    el("div", { class: "toolbar" }, ...pages.nodes),
  );
}
