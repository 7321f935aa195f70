/** @import { Exchange, Frame, Part, Quota } from "../lib/types.js" */
import { curves, lineChart } from "../lib/chart.js";
import { bar, card, el, empty, redrawOnChange, setText, table } from "../lib/dom.js";
import { counted, figure, hasEnded, people, whole } from "../lib/format.js";
import { satisfaction, tiles, totalUtility } from "./summary.js";

const RATE_WINDOW_MS = 2000;

/** @returns {Part} */
function rankingCard() {
  const list = el("ol", { class: "board", tabindex: 0, "aria-label": "Slots" });
  const note = el("p", { class: "hint" });
  const hint =
    "Each item is seen once. A new item takes a slot only if it is worth enough more than the slot's current item.";
  return {
    node: card("The ranking", hint, "span-7 rows-2", list, note),
    update(frame) {
      const slots = frame.slots ?? [];
      const largest = Math.max(...slots.map((slot) => slot.gain));
      slots.forEach((slot, i) => {
        const before = /** @type {HTMLElement | undefined} */ (list.children[i]);
        const item = JSON.stringify(slot.item);
        const row =
          before?.dataset.item === item
            ? before
            : el("li", { "data-item": item, class: before ? "exchanged" : "" });
        row.classList.toggle("vacant", slot.item === null);
        row.replaceChildren(
          el("span", { class: "slot" }, String(slot.step)),
          el("span", { class: "name" }, slot.label ?? "free"),
          bar(slot.gain / largest),
          el("span", { class: "number" }, slot.item === null ? "" : figure(slot.gain)),
        );
        if (!before) list.append(row);
        else if (row !== before) before.replaceWith(row);
      });
      const more = (frame.slotCount ?? 0) - slots.length;
      const waiting =
        frame.offline && !hasEnded(frame)
          ? `${frame.policy} is offline: it ranks once the stream has ended.`
          : "";
      setText(
        note,
        waiting ||
          (more > 0
            ? `The result has ${counted(more, "more slot")}.`
            : slots.length === 0
              ? "No demand sees any slot."
              : ""),
      );
    },
  };
}

/** @returns {Part} */
function exchanges() {
  const body = el("div", { class: "fill" });
  const draw = redrawOnChange(body, (/** @type {Exchange[]} */ latest) => {
    const rows = latest.map((each) => [
      whole(each.itemsSeen),
      String(each.slot),
      each.in ?? "–",
      each.out ?? "–",
    ]);
    return [rows.length > 0 ? table(["#At item", "#Slot", "In", "Out"], rows) : empty("None yet.")];
  });
  return {
    node: card("Latest exchanges", "Exchanges become rarer as the ranking improves.", "span-7", body),
    update: (frame) => draw(frame.exchanges ?? []),
  };
}

/**
 * @param {Frame} first
 * @returns {Part}
 */
function itemsHeld({ mostItemsHeld: bound }) {
  const chart = lineChart({
    x: "Items seen",
    y: "Items",
    series: bound ? ["Held", "Bound"] : ["Held"],
    logarithmic: true,
    counts: true,
  });
  const hint = bound
    ? `The policy holds at most ${whole(bound)} items (the dashed line), however long the stream is.`
    : "This policy has no fixed bound.";
  return {
    node: card("Items held", hint, "span-5", chart.node),
    update(frame) {
      const { step, load } = curves(frame);
      chart.draw(step, bound ? [load, load.map(() => bound)] : [load]);
    },
  };
}

/** @returns {Part} */
function quotas() {
  const body = el("div", { class: "fill" });
  /** @param {Quota["groups"][number]} use */
  const row = ({ group, used, limit }) =>
    el(
      "li",
      {},
      el("span", { class: "name" }, group),
      el("span", { class: "number" }, `${used} of ${limit}`),
      bar(used / limit, used < limit ? "" : "full"),
    );
  const draw = redrawOnChange(body, (/** @type {Quota[]} */ all) =>
    all.length === 0
      ? [empty("This scenario has no quota.")]
      : all.flatMap((quota) => [
          el("h3", {}, `By ${quota.by}`),
          quota.groups.length > 0
            ? el("ul", { class: "bars columns" }, ...quota.groups.map(row))
            : empty("None is used yet."),
        ]),
  );
  return {
    node: card("Quota use", "No group may take more than its share of the slots.", "span-5", body),
    update: (frame) => draw(frame.quotas ?? []),
  };
}

/** Returns a function that measures items per second from successive frames. */
function itemRateMeter() {
  /** @type {{at: number, step: number}[]} */
  let seen = [];
  return (/** @type {Frame} */ frame) => {
    const at = performance.now();
    seen = [...seen.filter((sample) => at - sample.at < RATE_WINDOW_MS), { at, step: frame.step }];
    const moving = frame.state === "running" && at - seen[0].at > RATE_WINDOW_MS / 10;
    return moving ? whole((1000 * (frame.step - seen[0].step)) / (at - seen[0].at)) : "–";
  };
}

/**
 * The parts of a run in which items arrive.
 * @param {Frame} first
 * @returns {Part[]}
 */
export function rankingParts(first) {
  const speed = itemRateMeter();
  return [
    tiles([
      [
        "Utility",
        (frame) => [
          figure(frame.utility),
          `the total over ${people(frame.activeDemands || frame.racers[0].left)}`,
        ],
      ],
      ["Items seen", (frame) => [whole(frame.step), `for ${counted(frame.slotCount ?? 0, "slot")}`]],
      [
        "Items held",
        (frame) => [
          whole(frame.itemsHeld ?? 0),
          frame.mostItemsHeld ? `of at most ${whole(frame.mostItemsHeld)}` : "with no fixed bound",
        ],
      ],
      ["Items per second", (frame) => [speed(frame), "over the last two seconds"]],
    ]),
    rankingCard(),
    totalUtility(first, "span-5"),
    itemsHeld(first),
    exchanges(),
    quotas(),
    satisfaction("Satisfaction", "This is computed when the stream ends.", "span-12"),
  ];
}
