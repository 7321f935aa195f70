/** @import { Lanes } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { card, el, empty, present } from "../lib/dom.js";
import { selectByDragging } from "../lib/drag.js";
import { compact, percent } from "../lib/format.js";
import { headingMenu, oneAtATime, problemLine } from "../lib/review.js";
import { stepAxis } from "../lib/time.js";
import { zoomBar } from "./zoom.js";

const MAX_BINS = 1000;
const TICK_PIXELS = 80;

/** The least height of a bin that is not empty, so that a rare item can be seen. */
const MIN_SHARE = 0.12;

/**
 * The outline of bars of these heights, from 0 to 1.
 * @param {number[]} heights
 * @param {string} classes
 */
function outline(heights, classes) {
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  const tops = heights.map(
    (height) => `V${(1 - (height > 0 ? Math.max(MIN_SHARE, height) : 0)).toFixed(2)}h1`,
  );
  path.setAttribute("d", `M0 1${tops.join("")}V1Z`);
  path.setAttribute("class", classes);
  return path;
}

/** @type {(lane: Lanes["lanes"][0]) => SVGElement} */
function picture({ kind, name, filled, closed }) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const share = percent(
    filled.reduce((sum, each) => sum + each, 0),
    filled.length,
  );
  const attributes = {
    viewBox: `0 0 ${filled.length} 1`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": `${name}: ${share} of the time`,
  };
  Object.entries(attributes).forEach(([attribute, value]) => svg.setAttribute(attribute, value));
  svg.append(outline(closed.map(Number), "closed"), outline(filled, kind));
  return svg;
}

/** @type {(from: number, until: number, count: number) => {at: number, label: string}[]} */
function stepTicks(from, until, count) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, (until - from) / count)));
  const gap = power * ([1, 2, 5].find((each) => (until - from) / (each * power) <= count) ?? 10);
  const first = Math.ceil(from / gap);
  return Array.from({ length: Math.floor(until / gap) - first + 1 }, (_, i) => (first + i) * gap).map(
    (at) => ({ at, label: compact(at, gap) }),
  );
}

/**
 * What plays when, with a lane for each group and pinned item, and the rules.
 * @param {Review} review
 */
export function timelineCard(review) {
  const [problem, menu] = [problemLine(), headingMenu(() => reload())];
  const [names, lanes, ticks] = [
    el("div", { class: "lane-names", "aria-hidden": "true" }),
    el("div"),
    el("div", { class: "lane-ticks", "aria-hidden": "true" }),
  ];
  const [marker, rules, nothing] = [
    el("i", { class: "marker", hidden: true }),
    el("div", { class: "rules" }),
    empty("No step has been decided."),
  ];
  const area = el("div", { class: "lanes" }, lanes, marker);
  const chart = el("div", { class: "timeline" }, names, el("div", {}, area, ticks));
  let [from, until] = [0, 0];
  const stepAt = (/** @type {number} */ share) => from + share * (until - from);

  /** @type {(node: HTMLElement, step: number) => HTMLElement} */
  function place(node, step) {
    node.style.left = `${(100 * (step - from)) / (until - from)}%`;
    return node;
  }

  function showSelected() {
    const step = review.selectedStep ?? -1;
    place(marker, step).hidden = step < from || step >= until;
  }

  function drawTicks() {
    const count = Math.max(2, area.clientWidth / TICK_PIXELS);
    const marks = until > from ? (stepAxis(review.frame).scale?.ticks ?? stepTicks)(from, until, count) : [];
    ticks.replaceChildren(...marks.map(({ at, label }) => place(el("span", {}, label), at)));
  }

  async function load() {
    const bins = Math.max(100, Math.min(MAX_BINS, area.clientWidth));
    /** @type {Lanes} */
    const reply = await review.get("timeline", {
      from: review.range?.[0],
      until: review.range?.[1],
      bins,
      by: menu.node.value,
    });
    ({ from, until } = reply);
    chart.hidden = until === from;
    nothing.hidden = until > from;
    menu.show(reply);
    const shown = reply.lanes.filter((lane) => lane.kind !== "silence" || lane.filled.some(Boolean));
    names.replaceChildren(...shown.map((lane) => el("span", { class: "name", title: lane.name }, lane.name)));
    lanes.replaceChildren(...shown.map(picture));
    chart.style.setProperty("--lanes", String(shown.length));
    const hasHours = shown.some((lane) => lane.closed.length > 0);
    rules.replaceChildren(
      ...present([
        hasHours && el("p", { class: "hint closed-key" }, "The rules do not let the group start"),
        reply.rules.length > 0 && el("h3", {}, "The rules"),
        reply.rules.length > 0 && el("ul", {}, ...reply.rules.map((rule) => el("li", {}, rule))),
      ]),
    );
    drawTicks();
    showSelected();
  }

  const reload = oneAtATime(() => problem.attempt(load));
  nothing.hidden = true;
  selectByDragging(
    area,
    (a, b) => review.zoom([stepAt(a), stepAt(b)]),
    (at) => review.seek(stepAt(at)),
  );
  new ResizeObserver(drawTicks).observe(area);
  let policy = review.racer.policy;
  review.addEventListener("change", () => {
    if (policy !== review.racer.policy) menu.clear();
    policy = review.racer.policy;
    reload();
  });
  review.addEventListener("zoom", () => review.shown && reload());
  review.addEventListener("select", showSelected);
  const bar = zoomBar(review);
  bar.prepend(menu.node);
  const hint = "What plays when. A taller mark fills more of that time.";
  return card("The timeline", hint, "span-8", problem.node, chart, nothing, bar, rules);
}
