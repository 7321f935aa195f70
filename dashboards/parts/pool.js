/** @import { Frame, Part, Plays } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { bar, card, el, empty, setText } from "../lib/dom.js";
import { counted, figure, percent, whole } from "../lib/format.js";
import { length } from "../lib/time.js";
import { poolList } from "./pool-list.js";
import { ofPolicy } from "./summary.js";

/** The server sends at most this many of the held items. */
const MAX_CELLS = 120;

/**
 * The items that the pool holds now.
 * @param {Frame} first
 * @returns {Part}
 */
export function poolNow(first) {
  const size = first.pool?.size ?? 0;
  const cells = Array.from({ length: Math.min(size, MAX_CELLS) }, () => el("i"));
  const [picture, summary] = [
    el("div", { class: "pool", role: "img" }, ...cells),
    el("p", { class: "hint" }),
  ];
  const hint =
    "Each square is a place for one item. The stronger its colour, the more the item would add now; a dot marks a new item.";
  const link = el("a", { href: "#pool-items" }, "Read the items that are held, and those that were dropped");
  return ofPolicy({
    node: card("The pool", hint, "span-12", picture, summary, link),
    update({ pool, step }) {
      if (!pool) return;
      const most = Math.max(...pool.held.map(([, , gain]) => gain));
      cells.forEach((cell, i) => {
        const [label, from, gain] = pool.held[i] ?? [];
        cell.className = label === undefined ? "vacant" : step - from <= 1 ? "new" : "";
        cell.style.setProperty("--share", String(gain > 0 ? gain / most : 0));
        cell.title =
          label === undefined
            ? ""
            : `${label}: held for ${length(step - from, first)}, would add ${figure(gain)}`;
      });
      const held = `${whole(pool.itemsHeld)} of ${counted(size, "place")} are taken`;
      picture.setAttribute("aria-label", held);
      const gone = `${whole(pool.itemsSeen - pool.itemsHeld)} of the ${counted(pool.itemsSeen, "item")} so far were dropped or have expired`;
      setText(summary, `${held}${size > MAX_CELLS ? `, and ${MAX_CELLS} are shown` : ""}. ${gone}.`);
    },
  });
}

/**
 * The items that came through the pool: how many were played, how soon, and what became of each.
 * @param {Review} review
 */
export function poolCard(review) {
  const body = el("div", { class: "breakdowns" });
  /** @type {(title: string, rows: [label: string, count: number, note: string][]) => HTMLElement} */
  function panel(title, rows) {
    const most = Math.max(...rows.map(([, count]) => count));
    const items = rows.map(([label, count, note]) =>
      el(
        "li",
        {},
        el("span", { class: "name" }, label),
        el("span", { class: "number hint" }, note),
        bar(count / most),
      ),
    );
    return el(
      "div",
      {},
      el("h3", {}, title),
      rows.length > 0 ? el("ol", { class: "bars" }, ...items) : empty("No item that came later was played."),
    );
  }
  return {
    node: card(
      "Through the pool",
      "The pool keeps the items that promise most, and forgets the others.",
      "span-12",
      body,
      poolList(review),
    ),
    /** @type {(frame: Frame, plays: Plays) => void} */
    show({ pool }, { items, ages }) {
      const [seen, size] = [pool?.itemsSeen ?? 0, pool?.size ?? 0];
      const later = ages.reduce((sum, age) => sum + age.picks, 0);
      body.replaceChildren(
        panel("Items", [
          ["Arrived", seen, whole(seen)],
          ["Played", items, whole(items)],
          ["Room in the pool", size, whole(size)],
        ]),
        panel(
          "Age when played",
          ages.map((age) => [
            age.label,
            age.picks,
            `${percent(age.picks, later)} · ${counted(age.picks, "pick")}`,
          ]),
        ),
      );
    },
  };
}
