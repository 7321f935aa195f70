/** @import { Frame, Part, Status } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { curves, lineChart } from "../lib/chart.js";
import { card, el, empty, redrawOnChange, setText, table } from "../lib/dom.js";
import { figure, itemsArrive, percent, under, whole } from "../lib/format.js";
import { keyClasses } from "../lib/theme.js";
import { hasClock, length, stepAxis } from "../lib/time.js";
import { zoomBar } from "./zoom.js";

/** @type {Record<string, string>} */
const POLICY_HINTS = {
  plan: "plans for departures and arrivals",
  greedy: "the largest gain for the people here",
  learn: "estimates tastes as it goes",
  fixed: "the best list made in advance",
  hindsight: "knows the future",
  random: "a random item",
  playlist: "your own list, in a loop",
};

/** @param {string} policy */
const policyHint = (policy) =>
  POLICY_HINTS[policy] ??
  policy.replace(/^loop-top-(\d+)$|.*/, (_, count) =>
    count ? `the ${count} most popular items, in a loop` : "",
  );

/** @param {Status} status */
export function stateBadge(status) {
  const waits = status.state === "running" && status.clock === "manual";
  return el("span", { class: `badge ${waits ? "paused" : status.state}` }, waits ? "manual" : status.state);
}

/**
 * Whether time listened and impatience are worth showing.
 * @param {Status} status
 */
export const showsStays = (status) =>
  hasClock(status) || status.racers.some((totals) => totals.impatient > 0);

/**
 * Makes a card's title say which policy of a race it shows.
 * @param {Part} part
 * @returns {Part}
 */
export function ofPolicy({ node, update }) {
  const name = el("span");
  node.querySelector("h2")?.append(name);
  return {
    node,
    update(frame) {
      setText(name, under(frame));
      update(frame);
    },
  };
}

/**
 * A row of headline figures.
 * @param {[label: string, read: (frame: Frame) => [value: string, note: string], shown?: (frame: Frame) => boolean][]} figures
 * @returns {Part}
 */
export function tiles(figures) {
  const cells = figures.map(([label, read, shown]) => {
    const [value, note] = [el("strong"), el("span", { class: "hint" })];
    return {
      read,
      shown,
      value,
      note,
      node: el("div", { class: "card tile" }, el("dt", {}, label), el("dd", {}, value, note)),
    };
  });
  return {
    node: el("dl", { class: "tiles span-12" }, ...cells.map((cell) => cell.node)),
    update(frame) {
      for (const { read, shown, value, note, node } of cells) {
        node.hidden = shown?.(frame) === false;
        const texts = read(frame);
        setText(value, texts[0]);
        setText(note, texts[1]);
      }
    },
  };
}

/**
 * Total utility over time, with the standings when policies race.
 * @param {Frame} first
 * @param {string} classes
 * @param {Review} [review] shares the zoom, and takes a click to the schedule
 * @returns {Part}
 */
export function totalUtility(first, classes, review) {
  const race = first.racers.length > 1;
  const names = first.racers.map((totals) => totals.policy);
  const chart = lineChart({
    ...(itemsArrive(first) ? { x: "Items seen" } : stepAxis(first)),
    y: "Total utility",
    series: names,
    logarithmic: itemsArrive(first),
    tall: true,
    zoom: review,
  });
  const standings = el("div", {
    class: "standings scrolls",
    tabindex: 0,
    role: "group",
    "aria-label": "Standings",
  });
  const drawStandings = redrawOnChange(standings, (/** @type {Frame["racers"]} */ racers) => {
    const best = Math.max(...racers.map((totals) => totals.utility));
    const stays = showsStays({ ...first, racers });
    const rows = racers
      .map((totals, i) => ({
        totals,
        name: el(
          "span",
          { class: keyClasses(names, i) },
          totals.policy,
          el("span", { class: "hint" }, policyHint(totals.policy)),
        ),
      }))
      .sort((a, b) => b.totals.utility - a.totals.utility)
      .map(({ totals, name }) => [
        name,
        figure(totals.utility),
        totals.utility * (1 + 1e-9) >= best ? "leads" : percent(best - totals.utility, best),
        percent(totals.unserved, totals.left),
        ...(stays
          ? [
              totals.stepsSeen === null ? "–" : length(totals.stepsSeen, first),
              percent(totals.impatient, totals.left),
            ]
          : []),
      ]);
    const more = stays ? ["#Listened", "#Lost patience"] : [];
    return [table(["Policy", "#Utility", "#Behind the leader", "#Left out", ...more], rows)];
  });
  const hint = race
    ? "Each line is one policy, on the same audience. Higher means more people got what they wanted."
    : "The total rises whenever someone gets a new item that they want.";
  const zoomed = el("p", { class: "hint", hidden: true }, "Utility counts from the start of this range.");
  let latest = first;
  function draw() {
    const { step, utility } = review?.curves() ?? curves(latest);
    chart.draw(step, utility);
    zoomed.hidden = !review?.range;
  }
  review?.addEventListener("curves", draw);
  return {
    node: card(
      race ? "The race" : "Total utility",
      hint,
      classes,
      chart.node,
      zoomed,
      review && zoomBar(review),
      race && standings,
    ),
    update(frame) {
      latest = frame;
      draw();
      if (race) drawStandings(frame.racers);
    },
  };
}

/**
 * A histogram of the satisfaction of the demands that have left.
 * @param {string} title
 * @param {string} whileEmpty
 * @param {string} classes
 * @returns {Part}
 */
export function satisfaction(title, whileEmpty, classes) {
  const body = el("div", { class: "fill" });
  const draw = redrawOnChange(body, (/** @type {number[]} */ bins) => {
    const [all, max] = [bins.reduce((sum, count) => sum + count), Math.max(...bins)];
    if (all === 0) return [empty(whileEmpty)];
    const names = bins.map(
      (count, bin) => `${bin === 0 ? "nothing" : `up to ${10 * bin}%`}: ${whole(count)}`,
    );
    const columns = bins.map((count, bin) => {
      const share = el("span", { class: "value" }, count > 0 ? percent(count, all) : "");
      const column = el("div", { title: names[bin], class: bin === 0 ? "nothing" : "" }, share, el("i"));
      column.style.setProperty("--share", String(count / max));
      return column;
    });
    const ticks = bins.map((_, bin) => el("span", {}, bin === 0 ? "None" : String(10 * bin)));
    return [
      el("div", { class: "histogram", role: "img", "aria-label": names.join(", ") }, ...columns),
      el("div", { class: "ticks", "aria-hidden": "true" }, ...ticks),
      el("p", { class: "axis-label" }, "Satisfaction, up to this many percent"),
    ];
  });
  const hint =
    "The share of people by satisfaction: their utility, as a share of the most that their budget allowed, or of all that they wanted if they had none.";
  return ofPolicy({ node: card(title, hint, classes, body), update: (frame) => draw(frame.satisfaction) });
}
