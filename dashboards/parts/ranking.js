/** @import { Exchange, Frame, Part, Quota } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { curves, lineChart } from "../lib/chart.js";
import { bar, card, el, empty, redrawOnChange, setText, table } from "../lib/dom.js";
import { counted, figure, hasEnded, people, racerOf, under, whole } from "../lib/format.js";
import { policySeries } from "../lib/theme.js";
import { placeCard } from "./place.js";
import { ofPolicy, satisfaction, tiles, totalUtility } from "./summary.js";

const RATE_WINDOW_MS = 2000;

/** @type {(review: Review, onChoice: () => void) => Part} */
function rankingCard(review, onChoice) {
  const list = el("ol", { class: "board", tabindex: 0, "aria-label": "Places" });
  let policy = "";
  const choose = (/** @type {number} */ slot) => {
    review.select(slot);
    onChoice();
  };
  const markChosen = () =>
    [...list.children].forEach((row, slot) =>
      row.setAttribute("aria-current", String(slot === (review.selectedStep ?? 0))),
    );
  review.addEventListener("select", markChosen);
  const note = el("p", { class: "hint" });
  const hint = "Each item is seen once. Choose one to see whom it serves in its place.";
  return {
    node: card("The ranking", hint, "span-7", list, note),
    update(frame) {
      const slots = frame.slots ?? [];
      const largest = Math.max(...slots.map((slot) => slot.gain));
      if (policy !== frame.policy) list.replaceChildren();
      policy = frame.policy;
      slots.forEach((slot, i) => {
        const before = /** @type {HTMLElement | undefined} */ (list.children[i]);
        const item = JSON.stringify(slot.item);
        // A row whose item stays keeps its button, and so the focus.
        const row =
          before?.dataset.item === item
            ? before
            : el(
                "li",
                { "data-item": item, class: before ? "exchanged" : "" },
                el("span", { class: "slot" }, whole(slot.step + 1)),
                slot.item === null
                  ? el("span", { class: "name" }, "free")
                  : el(
                      "button",
                      { type: "button", class: "link name", onclick: () => choose(i) },
                      slot.label,
                    ),
                bar(0),
                el("span", { class: "number" }),
              );
        row.classList.toggle("vacant", slot.item === null);
        row.children[2].replaceWith(bar(slot.gain / largest));
        setText(row.children[3], slot.item === null ? "" : figure(slot.gain));
        if (!before) list.append(row);
        else if (row !== before) before.replaceWith(row);
      });
      markChosen();
      const more = (frame.slotCount ?? 0) - slots.length;
      const waiting =
        frame.offline && !hasEnded(frame)
          ? `${frame.policy} is offline: it ranks once the stream has ended.`
          : "";
      setText(
        note,
        waiting ||
          (more > 0
            ? `The result has ${counted(more, "more place")}.`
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
      whole(each.slot + 1),
      each.in ?? "–",
      each.out ?? "–",
    ]);
    return [rows.length > 0 ? table(["#At item", "#Place", "In", "Out"], rows) : empty("None yet.")];
  });
  return {
    node: card("Latest exchanges", "Exchanges become rarer as the ranking improves.", "span-7", body),
    update: (frame) => draw(frame.exchanges ?? []),
  };
}

/**
 * @param {Review} review
 * @returns {Part}
 */
function itemsHeld(review) {
  const chart = lineChart({
    x: "Items seen",
    y: "Items",
    series: ["Held", "Bound"],
    colours: () => [policySeries(review.frame), 9],
    logarithmic: true,
    counts: true,
  });
  const hint = el("p", { class: "hint" });
  return {
    node: card("Items held", "", "span-5", hint, chart.node),
    update(frame) {
      const [{ step, load }, bound] = [curves(frame), frame.mostItemsHeld ?? null];
      chart.draw(step, [load, load.map(() => bound)]);
      setText(
        hint,
        bound
          ? `${frame.policy} holds at most ${whole(bound)} items (the dashed line), however long the stream is.`
          : `${frame.policy} has no fixed bound.`,
      );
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
    node: card("Quota use", "No group may take more than its share of the places.", "span-5", body),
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
 * @param {Review} review
 * @returns {Part[]}
 */
export function rankingParts(review) {
  const place = placeCard(review);
  const speed = itemRateMeter();
  return [
    tiles([
      [
        "Utility",
        (frame) => [
          figure(frame.utility),
          `the total over ${people(frame.activeDemands || racerOf(frame).left)}${under(frame)}`,
        ],
      ],
      ["Items seen", (frame) => [whole(frame.step), `for ${counted(frame.slotCount ?? 0, "place")}`]],
      [
        "Items held",
        (frame) => [
          whole(frame.itemsHeld ?? 0),
          (frame.mostItemsHeld ? `of at most ${whole(frame.mostItemsHeld)}` : "with no fixed bound") +
            under(frame),
        ],
      ],
      ["Items per second", (frame) => [speed(frame), "over the last two seconds"]],
    ]),
    ofPolicy(rankingCard(review, () => place.node.scrollIntoView({ block: "nearest" }))),
    ofPolicy(place),
    totalUtility(review.frame, "span-7"),
    ofPolicy(itemsHeld(review)),
    ofPolicy(exchanges()),
    ofPolicy(quotas()),
    satisfaction("Satisfaction", "This is computed when the stream ends.", "span-12"),
  ];
}
