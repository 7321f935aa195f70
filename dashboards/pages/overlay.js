/** @import { Origin } from "../lib/settings.js" */
/** @import { Frame } from "../lib/types.js" */
import { errorMessage, get, runPath } from "../lib/api.js";
import { curves, lineChart } from "../lib/chart.js";
import { card, el, empty, notice, redrawOnChange, setText } from "../lib/dom.js";
import { figure, itemsArrive, percent, racerOf, whole } from "../lib/format.js";
import { watch } from "../lib/live.js";
import { MAX_OVERLAID, onCommonSteps, overlayPath } from "../lib/overlay.js";
import { differingPaths, settingName, settingValue, withMovedRate } from "../lib/settings.js";
import { keyClasses, seriesOf } from "../lib/theme.js";
import { stepAxis } from "../lib/time.js";
import { dateTime } from "../parts/date.js";
import { select } from "../parts/inputs.js";

const LETTERS = "ABCDEF";

/**
 * @typedef {object} Overlaid
 * @property {string} id
 * @property {Origin} origin
 * @property {Frame} frame the latest, which is of the policy that is shown
 * @property {string} [chosen] the policy that the user chose
 * @property {(policy: string) => void} showPolicy
 * @property {import("../lib/live.js").Connection} connection
 */

/** @param {Overlaid} run */
const totals = (run) => racerOf(run.frame);

/** @param {Overlaid} run */
const settingsOf = (run) => withMovedRate(run.origin.settings, run.frame);

/** @param {Overlaid[]} runs */
const policiesOf = (runs) => runs.map((run) => run.frame.policy);

/** @type {(run: Overlaid, runs: Overlaid[]) => string} Names a run by the first setting that differs. */
function describe(run, runs) {
  const [path] = differingPaths(runs.map(settingsOf));
  const isSameName = runs.every((each) => each.frame.name === run.frame.name);
  const name =
    path && isSameName ? `${settingName(path)} ${settingValue(settingsOf(run), path)}` : run.frame.name;
  return `${name} (${run.frame.policy})`;
}

/** @type {(runs: Overlaid[]) => string[][]} Each row's heading, and then a cell for each run. */
function rows(runs) {
  /** @type {(heading: string, cell: (run: Overlaid) => string) => string[]} */
  const row = (heading, cell) => [heading, ...runs.map(cell)];
  const ranks = itemsArrive(runs[0].frame);
  return [
    ...differingPaths(runs.map(settingsOf)).map((path) =>
      row(settingName(path), (run) => settingValue(settingsOf(run), path)),
    ),
    row(
      "State",
      (run) => ({ live: run.frame.state, stale: "not connected", gone: "deleted" })[run.connection],
    ),
    row(ranks ? "Items seen" : "Steps", (run) => whole(run.frame.step)),
    row("Utility", (run) => figure(totals(run).utility)),
    ...(ranks
      ? []
      : [
          row("People who arrived", (run) => whole(run.frame.arrivals)),
          row("Utility for each", (run) => figure(totals(run).utility / (run.frame.arrivals || 1))),
          row("Left with nothing", (run) => percent(totals(run).unserved, totals(run).left)),
        ]),
  ];
}

/** @type {(runs: Overlaid[]) => {node: HTMLElement, update: () => void}} */
function sideBySide(runs) {
  const links = runs.map((run, i) => el("a", {}, `${LETTERS[i]}: ${run.frame.name}`));
  const heading = (/** @type {Overlaid} */ run, /** @type {number} */ i) =>
    el("th", { scope: "col" }, links[i], el("div", { class: "hint" }, dateTime(run.origin.created)));
  const policy = (/** @type {Overlaid} */ run, /** @type {number} */ i) => {
    if (run.frame.racers.length === 1) return el("td", {}, run.frame.policy);
    const options = run.frame.racers.map((each) => [each.policy, each.policy]);
    const list = select(`policy-${i}`, options, run.frame.policy, (chosen) => {
      run.chosen = chosen;
      run.showPolicy(chosen);
      const address = overlayPath(runs.map((each) => (each.chosen ? `${each.id}:${each.chosen}` : each.id)));
      history.replaceState(null, "", address);
    });
    list.setAttribute("aria-label", `Policy of ${LETTERS[i]}`);
    return el("td", {}, el("div", { class: "field" }, list));
  };
  const body = el("tbody");
  const draw = redrawOnChange(body, (/** @type {string[][]} */ all) =>
    all.map(([name, ...cells]) =>
      el("tr", {}, el("th", { scope: "row" }, name), ...cells.map((cell) => el("td", {}, cell))),
    ),
  );
  const table = el(
    "table",
    { class: "side-by-side" },
    el("thead", {}, el("tr", {}, el("th", { scope: "col" }, "Run"), ...runs.map(heading))),
    el("tbody", {}, el("tr", {}, el("th", { scope: "row" }, "Policy"), ...runs.map(policy))),
    body,
  );
  return {
    node: card(
      "Side by side",
      "The settings in which the runs differ, and their results.",
      "span-12",
      el("div", { class: "scrolls", tabindex: 0 }, table),
    ),
    update() {
      draw(rows(runs));
      runs.forEach(({ id, frame: { policy } }, i) => {
        links[i].className = keyClasses(policiesOf(runs), i);
        links[i].href = `${runPath(id)}?${new URLSearchParams({ policy })}`;
      });
    },
  };
}

/**
 * @param {Overlaid[]} runs
 * @param {string} title
 * @param {(run: Overlaid) => (number | null)[]} valuesOf
 * @param {boolean} counts whether the values are whole numbers
 */
function overlayChart(runs, title, valuesOf, counts) {
  const [{ frame: first }] = runs;
  const shareClock = runs.every(
    ({ frame }) => frame.stepSeconds === first.stepSeconds && frame.start === first.start,
  );
  const axis = itemsArrive(first)
    ? { x: "Items seen", logarithmic: true }
    : stepAxis(shareClock ? first : {});
  const plot = lineChart({
    ...axis,
    y: title,
    series: runs.map((_, i) => LETTERS[i]),
    colours: () => seriesOf(policiesOf(runs)),
    counts,
    tall: true,
  });
  const keys = runs.map(() => el("span"));
  return {
    node: card(title, "", "span-6", plot.node, el("p", { class: "keys" }, ...keys)),
    update() {
      const lines = onCommonSteps(
        runs.map((run) => ({ steps: curves(run.frame).step, values: valuesOf(run) })),
      );
      plot.draw(lines.steps, lines.values);
      runs.forEach((run, i) => {
        keys[i].className = keyClasses(policiesOf(runs), i);
        setText(keys[i], `${LETTERS[i]}: ${describe(run, runs)}`);
      });
    },
  };
}

/** @type {(entry: string, onChange: () => void) => Promise<Overlaid>} Follows a run, and resolves with its first frame. */
async function follow(entry, onChange) {
  const [id, chosen] = entry.split(/:(.*)/s);
  const origin = await get(`${runPath(id)}/origin`);
  return new Promise((resolve, reject) => {
    /** @type {Overlaid | undefined} */
    let run;
    const showPolicy = watch(
      id,
      (frame) => {
        if (!run && chosen && frame.policy !== chosen) {
          if (frame.racers.some((each) => each.policy === chosen)) return showPolicy(chosen);
          return reject(new Error(`the run "${id}" has no policy "${chosen}"`));
        }
        run = Object.assign(
          run ?? { id, origin, chosen, showPolicy, connection: /** @type {const} */ ("live") },
          {
            frame,
          },
        );
        resolve(run);
        onChange();
      },
      (connection) => {
        if (run) run.connection = connection;
        else if (connection === "gone") reject(new Error(`the run "${id}" cannot be opened`));
        if (connection !== "live") onChange();
      },
    );
  });
}

/**
 * Several runs in the same charts, kept up to date.
 * @param {HTMLElement} main
 */
export async function overlayPage(main) {
  const ids = [...new Set(new URLSearchParams(location.search).getAll("run"))];
  const back = el("a", { href: "/#runs" }, "Choose other runs");
  const refuse = (/** @type {string} */ cause) =>
    main.replaceChildren(notice("These runs cannot be overlaid", cause, back));
  document.title = "Overlaid runs · Setlist";
  if (ids.length < 2 || ids.length > MAX_OVERLAID) return refuse(`Choose 2 to ${MAX_OVERLAID} runs.`);
  /** @type {{node: HTMLElement, update: () => void}[]} */
  let parts = [];
  const update = () => parts.forEach((part) => part.update());
  main.replaceChildren(empty("Connecting…"));
  const outcomes = await Promise.allSettled(ids.map((id) => follow(id, update)));
  const runs = outcomes.flatMap((each) => (each.status === "fulfilled" ? [each.value] : []));
  const missing = outcomes.flatMap((each) => (each.status === "rejected" ? [errorMessage(each.reason)] : []));
  if (runs.length === 0) return refuse(`Left out: ${missing.join("; ")}.`);
  if (runs.some((run) => run.frame.model !== runs[0].frame.model)) {
    return refuse("People arrive in some of them, and items in others, so their charts have different axes.");
  }
  const load = itemsArrive(runs[0].frame) ? "Items held" : "People present";
  parts = [
    overlayChart(
      runs,
      "Utility",
      (run) => curves(run.frame).utility[run.frame.racers.indexOf(totals(run))],
      false,
    ),
    overlayChart(runs, load, (run) => curves(run.frame).load, true),
    sideBySide(runs),
  ];
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el("h1", {}, "Overlaid runs"),
      el(
        "p",
        { class: "hint" },
        "A larger or longer-staying audience gives more utility under any policy. ",
        back,
      ),
      missing.length > 0 && el("p", { class: "problem", role: "alert" }, `Left out: ${missing.join("; ")}.`),
    ),
    el("div", { class: "grid" }, ...parts.map((part) => part.node)),
  );
  update();
}
