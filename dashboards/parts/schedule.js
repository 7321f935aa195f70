/** @import { Entry, Plays } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { bar, card, el, empty, setText } from "../lib/dom.js";
import { counted, figure, hasEnded, whole } from "../lib/format.js";
import { longList } from "../lib/long-list.js";
import { oneAtATime, problemLine, searchBox } from "../lib/review.js";
import { dayOf, hasClock, moment, stepAt, timeOf } from "../lib/time.js";

const PAGE_PICKS = 250;
const PAGES_KEPT = 20;

/** The list loads this many picks before and after those in view. */
const AHEAD = 60;

/** @type {(pick: Entry | undefined, review: Review) => Node[]} */
function cells(pick, { frame, edits }) {
  if (!pick) return [el("span", { class: "hint" }, "…")];
  const lock = edits.locks.get(pick.step);
  const isEdited = lock ? lock.item !== pick.item : edits.removed.has(pick.step);
  const label = isEdited ? (lock?.label ?? "To be filled in") : pick.label;
  const reached = pick.pinned && pick.served === 0 ? "pinned" : whole(pick.served);
  return [
    el("span", { class: "day" }, whole(dayOf(pick.step, frame))),
    el("span", { class: "when" }, hasClock(frame) ? timeOf(pick.step, frame) : whole(pick.step)),
    el("span", { class: "name", title: label }, lock && el("b", { class: "locked" }, "Locked"), label),
    el("span", { class: "number" }, isEdited ? "" : reached),
    el("span", { class: "number gain" }, isEdited ? "" : figure(pick.gain)),
  ];
}

/** @type {(step: number, pick: Entry, review: Review) => string} Why the pick is not the one at this step, or empty. */
function whyAnother(step, pick, { frame }) {
  const when = moment(step, frame);
  if (step < pick.step) return `Nothing plays at ${when}. This is the next pick.`;
  if (step < pick.step + pick.duration) return "";
  const cause =
    step >= frame.step && !hasEnded(frame) ? "The run has not reached" : "Nothing plays at or after";
  return `${cause} ${when}. This is the last pick.`;
}

/**
 * Every pick of the chosen policy. It loads a page at a time, and keeps a few.
 * @param {Review} review
 */
function scheduleCard(review) {
  /** @type {Map<number, Entry[]>} */
  let pages = new Map();
  /** @type {{item: string, label: string} | null} */
  let only = null;
  /** The step to show after the next load, which then starts the list afresh. */
  let target = /** @type {number | null} */ (null);
  let [inView, selected] = [[0, 0], -1];
  const pickAt = (/** @type {number} */ index) =>
    pages.get(Math.floor(index / PAGE_PICKS))?.[index % PAGE_PICKS];
  const filter = () => ({ search: search.value, item: only?.item });

  const [problem, count, nothing] = [problemLine(), el("span", { class: "hint", role: "status" }), empty("")];
  const detour = el("p", { class: "advice", role: "status" });
  /** The step that the user has asked for, until it is shown. */
  let sought = /** @type {number | null} */ (null);
  const search = searchBox("Search the schedule", () => show(0));
  const chip = el("button", { type: "button", class: "chip", hidden: true, onclick: () => showOnly(null) });
  const list = longList({
    id: "pick",
    label: "Picks",
    cells: (index) => cells(pickAt(index), review),
    onView(first, last) {
      inView = [Math.max(0, first - AHEAD), last + AHEAD];
      if (missingPage() !== undefined) load();
    },
    onSelect(index) {
      selected = index;
      setText(detour, "");
      announce();
    },
  });
  let total = 0;

  function missingPage() {
    const needed = [...inView, Math.max(0, selected)].map((index) =>
      Math.floor(Math.min(index, total - 1) / PAGE_PICKS),
    );
    return total === 0 ? undefined : needed.find((page) => !pages.has(page));
  }

  function announce() {
    const step = pickAt(selected)?.step;
    if (step !== undefined && step !== review.selectedStep) review.select(step);
  }

  const load = oneAtATime(() => problem.attempt(() => (target === null ? loadPage() : restart(target))));

  async function loadPage() {
    const page = missingPage();
    if (page === undefined) return;
    const reply = await review.get("schedule", { ...filter(), offset: page * PAGE_PICKS, limit: PAGE_PICKS });
    if (target !== null) return;
    pages = new Map([...pages].slice(1 - PAGES_KEPT)).set(page, reply.picks);
    list.redraw();
    announce();
    if (missingPage() !== undefined) load();
  }

  /** @param {number} step */
  async function restart(step) {
    target = null;
    const reply = await review.get("schedule", { ...filter(), step, limit: 1 });
    if (target !== null) return;
    const isFiltered = search.value.trim() !== "" || only !== null;
    [pages, total, selected] = [new Map(), reply.total, -1];
    setText(count, `${counted(total, "pick")}${isFiltered ? " found" : ""}`);
    setText(nothing, isFiltered ? "No pick matches." : "Nothing has been played.");
    nothing.hidden = total > 0;
    list.node.hidden = head.hidden = total === 0;
    list.setCount(total);
    list.redraw();
    if (total > 0) list.show(reply.offset);
    setText(detour, sought === step && total > 0 ? whyAnother(step, reply.picks[0], review) : "");
    sought = null;
    review.select(reply.picks[0]?.step ?? null);
  }

  /** @param {number} step */
  function show(step) {
    target = step;
    node.classList.toggle("days", hasClock(review.frame) && dayOf(review.frame.step, review.frame) > 1);
    load();
  }

  /** @param {{item: string, label: string} | null} item */
  function showOnly(item, step = item ? 0 : (review.selectedStep ?? 0)) {
    only = item;
    search.value = "";
    chip.hidden = !item;
    chip.replaceChildren(
      el("span", { class: "name" }, `Only ${item?.label}`),
      el("span", { class: "unseen" }, ": clear"),
    );
    show(step);
  }

  const timed = hasClock(review.frame);
  const goTo = el("input", { class: "go-to", "aria-label": timed ? "Go to a time" : "Go to a step" });
  goTo.placeholder = timed ? "Go to 14:30" : "Go to step";
  goTo.addEventListener("input", () => goTo.setCustomValidity(""));
  /** @param {Event} event */
  function onsubmit(event) {
    event.preventDefault();
    const step = stepAt(goTo.value, review.frame, review.selectedStep ?? 0, review.frame.step);
    if (step !== null && step >= 0) return review.seek(step);
    const help = timed ? "Type a time such as 14:30, or a day and a time such as 2 14:30." : "Type a step.";
    goTo.setCustomValidity(step === null ? help : `The run starts later, at ${moment(0, review.frame)}.`);
    goTo.reportValidity();
  }

  const columns = {
    day: "Day",
    when: timed ? "Time" : "Step",
    name: "Item",
    number: "Reached",
    "number gain": "Gain",
  };
  const head = el(
    "div",
    { class: "list-head", "aria-hidden": "true" },
    ...Object.entries(columns).map(([name, text]) => el("span", { class: name }, text)),
  );
  const node = card(
    "The schedule",
    "Every pick, in order. Choose one to see why it was made and whom it reached.",
    "schedule span-7",
    el("div", { class: "toolbar" }, search, el("form", { onsubmit }, goTo), chip, count),
    problem.node,
    detour,
    el("div", { class: "fill" }, head, list.node, nothing),
  );
  review.addEventListener("change", () => show(review.selectedStep ?? 0));
  review.edits.addEventListener("change", () => list.redraw());
  review.addEventListener("seek", (event) => {
    sought = /** @type {CustomEvent<number>} */ (event).detail;
    showOnly(null, sought);
    node.scrollIntoView({ block: "nearest" });
    list.node.focus({ preventScroll: true });
  });
  return { node, showOnly };
}

/**
 * The schedule, and the items that it plays most.
 * @param {Review} review
 * @param {(plays: Plays) => void} onPlays
 */
export function scheduleCards(review, onPlays) {
  const schedule = scheduleCard(review);
  const [problem, body] = [problemLine(), el("div", { class: "fill" })];

  /** @type {(item: Plays["top"][0], most: number) => HTMLElement} */
  function row(item, most) {
    const onclick = () => {
      schedule.showOnly(item);
      schedule.node.scrollIntoView({ block: "nearest" });
    };
    const name = el("button", { type: "button", class: "link name", title: item.label, onclick }, item.label);
    const counts = counted(item.plays, "play") + (item.served > 0 ? ` · reached ${whole(item.served)}` : "");
    return el("li", {}, name, el("span", { class: "number hint" }, counts), bar(item.plays / most));
  }

  async function load() {
    /** @type {Plays} */
    const plays = await review.get("plays", { limit: 10 });
    const { top, picks, items } = plays;
    body.replaceChildren(
      picks === 0
        ? empty("Nothing has been played.")
        : el("ol", { class: "bars" }, ...top.map((item) => row(item, top[0].plays))),
      el("p", { class: "hint" }, `${counted(items, "different item")} in ${counted(picks, "pick")}.`),
    );
    onPlays(plays);
  }

  review.addEventListener(
    "change",
    oneAtATime(() => problem.attempt(load)),
  );
  return {
    schedule: schedule.node,
    mostPlayed: card("Most played", "Choose an item to see when it plays.", "span-4", problem.node, body),
  };
}
