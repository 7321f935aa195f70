/** @import { Frame, Part, Status } from "../lib/types.js" */
import { curves, lineChart } from "../lib/chart.js";
import { card, el, empty, redrawing, setText, table } from "../lib/dom.js";
import { figure, itemsArrive, percent, whole } from "../lib/format.js";

/** @type {Record<string, string>} */
const GISTS = {
  plan: "looks ahead to who will leave and come",
  greedy: "whatever adds most for those here",
  random: "anything at all",
};

/** @param {string} policy */
const gist = (policy) =>
  GISTS[policy] ??
  policy.replace(/^loop-top-(\d+)$|.*/, (_, count) => (count ? `the ${count} biggest hits, on repeat` : ""));

/** @param {Status} status */
export function stateBadge(status) {
  const waits = status.state === "running" && status.clock === "manual";
  return el("span", { class: `badge ${waits ? "paused" : status.state}` }, waits ? "manual" : status.state);
}

/**
 * A row of headline figures.
 * @param {[label: string, read: (frame: Frame) => [value: string, note: string]][]} figures
 * @returns {Part}
 */
export function tiles(figures) {
  const cells = figures.map(([label, read]) => {
    const [value, note] = [el("strong"), el("span", { class: "hint" })];
    return {
      read,
      value,
      note,
      node: el("div", { class: "card tile" }, el("dt", {}, label), el("dd", {}, value, note)),
    };
  });
  return {
    node: el("dl", { class: "tiles span-12" }, ...cells.map((cell) => cell.node)),
    update(frame) {
      for (const { read, value, note } of cells) {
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
 * @returns {Part}
 */
export function totalUtility(first, classes) {
  const race = first.racers.length > 1;
  const chart = lineChart({
    x: itemsArrive(first) ? "Items seen" : "Step",
    y: "Total utility",
    series: first.racers.map((racer) => racer.policy),
    logarithmic: itemsArrive(first),
    tall: true,
  });
  const standings = el("div", { class: "standings" });
  const drawStandings = redrawing(standings, (/** @type {Frame["racers"]} */ racers) => {
    const best = Math.max(...racers.map((racer) => racer.utility));
    const rows = racers
      .map((racer, i) => ({
        racer,
        name: el(
          "span",
          { class: `key series-${i}` },
          racer.policy,
          el("span", { class: "hint" }, gist(racer.policy)),
        ),
      }))
      .sort((a, b) => b.racer.utility - a.racer.utility)
      .map(({ racer, name }) => [
        name,
        figure(racer.utility),
        percent(racer.utility, best),
        percent(racer.unserved, racer.left),
      ]);
    return [table(["Policy", "#Utility", "#Of the best", "#Got nothing"], rows)];
  });
  const hint = race
    ? "Each line is one way of choosing, for the very same audience. Higher means more people got what they wanted."
    : "It rises whenever someone gets something that they want and have not had.";
  return {
    node: card(race ? "The race" : "Total utility", hint, classes, chart.node, race && standings),
    update(frame) {
      const { step, utility } = curves(frame);
      chart.draw(step, utility);
      if (race) drawStandings(frame.racers);
    },
  };
}

/**
 * The spread of satisfaction among the demands whose time is over.
 * @param {string} title
 * @param {string} whileEmpty
 * @param {string} classes
 * @returns {Part}
 */
export function satisfaction(title, whileEmpty, classes) {
  const body = el("div", { class: "fill" });
  const draw = redrawing(body, (/** @type {number[]} */ bins) => {
    const [all, most] = [bins.reduce((sum, count) => sum + count), Math.max(...bins)];
    if (all === 0) return [empty(whileEmpty)];
    const names = bins.map(
      (count, bin) => `${bin === 0 ? "nothing" : `up to ${10 * bin}%`}: ${whole(count)}`,
    );
    const columns = bins.map((count, bin) => {
      const share = el("span", { class: "value" }, count > 0 ? percent(count, all) : "");
      const column = el("div", { title: names[bin], class: bin === 0 ? "nothing" : "" }, share, el("i"));
      column.style.setProperty("--share", String(count / most));
      return column;
    });
    const ticks = bins.map((_, bin) => el("span", {}, bin === 0 ? "None" : String(10 * bin)));
    return [
      el("div", { class: "histogram", role: "img", "aria-label": names.join(", ") }, ...columns),
      el("div", { class: "ticks", "aria-hidden": "true" }, ...ticks),
      el("p", { class: "axis-label" }, "Satisfaction, up to this many percent"),
    ];
  });
  const hint = "The share of people by satisfaction: what they got, out of the most that their time allowed.";
  return { node: card(title, hint, classes, body), update: (frame) => draw(frame.satisfaction) };
}
