/** @import { Status } from "../lib/types.js" */
import { errorMessage, listRuns, request, runPath } from "../lib/api.js";
import { el, empty, redrawOnChange, setText } from "../lib/dom.js";
import { counted, figure, itemsArrive } from "../lib/format.js";
import { MAX_OVERLAID, overlayPath } from "../lib/overlay.js";
import { differingPaths, settingName, settingValue, withMovedRate } from "../lib/settings.js";
import { policySeries } from "../lib/theme.js";
import { dateTime, exactTime } from "./date.js";
import { stateBadge } from "./summary.js";

const REFRESH_MS = 1000;
const RUNS_SHOWN = 50;
const SETTINGS_SHOWN = 6;
const SVG = "http://www.w3.org/2000/svg";

/** @param {number[]} values rising, and at least two */
function sparkline(values) {
  const max = Math.max(...values) || 1;
  const [svg, line] = [document.createElementNS(SVG, "svg"), document.createElementNS(SVG, "polyline")];
  svg.setAttribute("viewBox", "-1 -2 102 28");
  svg.setAttribute("aria-hidden", "true");
  line.setAttribute(
    "points",
    values.map((value, i) => `${(100 * i) / (values.length - 1)},${24 - (24 * value) / max}`).join(" "),
  );
  svg.append(line);
  return svg;
}

/**
 * The settings that set a run apart. A user's own scenario has no original to differ from, so it is
 * compared with the other runs of its name.
 * @type {(run: Status, all: Status[]) => string[]}
 */
function distinctSettings(own, all) {
  if (!own.settings) return [];
  const [{ name }, settings] = [own, withMovedRate(own.settings, own)];
  const namesakes = all.flatMap((run) =>
    run.name === name && run.settings && !run.settings.basedOn ? [run.settings] : [],
  );
  const paths = new Set([...settings.changed, ...(settings.basedOn ? [] : differingPaths(namesakes))]);
  const texts = [...paths].map((path) => `${settingName(path)}: ${settingValue(settings, path)}`);
  const more = texts.length - SETTINGS_SHOWN;
  return more > 0 ? [...texts.slice(0, SETTINGS_SHOWN), `and ${more} more`] : texts;
}

/** @param {Status} run */
const nameAndTime = (run) => (run.created ? `${run.name} from ${exactTime(run.created)}` : run.name);

/** @param {Status} run */
const policiesAndSteps = (run) =>
  `${run.racers.map((totals) => totals.policy).join(" vs ")} · ${counted(run.step, itemsArrive(run) ? "item" : "step")}`;

/**
 * The links and the inputs stay in place between refreshes, so that they keep the focus.
 * @param {Status} first
 * @param {() => void} onDelete
 */
function runRow(first, onDelete) {
  const [about, live] = [el("span"), el("div", { class: "live" })];
  const remove = el(
    "button",
    { type: "button", class: "quiet", "aria-label": `Delete ${nameAndTime(first)}`, onclick: onDelete },
    "Delete",
  );
  const box = el("input", { type: "checkbox", "aria-label": `Choose ${nameAndTime(first)} to overlay` });
  const again = el(
    "a",
    {
      class: "button quiet",
      href: `/again/${first.id}`,
      "aria-label": `Run again with changes: ${nameAndTime(first)}`,
    },
    "Run again",
  );
  const settings = el("div", { class: "settings" });
  const drawSettings = redrawOnChange(settings, (/** @type {string[]} */ texts) =>
    texts.map((text) => el("span", { title: text }, text)),
  );
  return {
    box,
    node: el(
      "li",
      {},
      box,
      el(
        "div",
        { class: "name" },
        el("a", { href: runPath(first.id) }, first.name),
        el(
          "span",
          { class: "hint" },
          first.created && dateTime(first.created),
          first.created && " · ",
          about,
        ),
        settings,
      ),
      live,
      el("div", { class: "row-actions" }, again, remove),
    ),
    /** @type {(run: Status, all: Status[]) => void} */
    update(run, all) {
      drawSettings(distinctSettings(run, all));
      setText(about, policiesAndSteps(run));
      live.className = `live series-${policySeries(run)}`;
      live.replaceChildren(
        stateBadge(run),
        sparkline(run.sparkline ?? [0, 0]),
        el(
          "span",
          { class: "number", title: "Utility" },
          figure(run.utility),
          run.racers.length > 1 && el("span", { class: "hint" }, run.policy),
        ),
      );
    },
  };
}

/**
 * The latest runs, kept up to date.
 * @param {Status[]} initial
 */
export function runList(initial) {
  /** @type {Map<string, ReturnType<typeof runRow>>} */
  const rows = new Map();
  let shown = initial;
  const [list, note, problem] = [
    el("ul", { class: "runs" }),
    empty(""),
    el("p", { class: "problem", role: "alert" }),
  ];

  const chosen = () => [...rows].filter(([, row]) => row.box.checked).map(([id]) => id);
  const overlay = el(
    "button",
    { type: "button", onclick: () => location.assign(overlayPath(chosen())) },
    "Overlay",
  );
  const choice = el("span", { class: "hint", role: "status" });
  const overlayBar = el("div", { class: "overlay-bar" }, overlay, choice);
  list.addEventListener("change", showChoice);

  function showChoice() {
    const count = chosen().length;
    overlayBar.hidden = rows.size < 2;
    overlayBar.classList.toggle("chosen", count > 0);
    overlay.disabled = count < 2 || count > MAX_OVERLAID;
    setText(
      choice,
      overlay.disabled ? `Tick 2 to ${MAX_OVERLAID} runs to see them in one chart.` : `${count} runs chosen.`,
    );
  }

  /** @param {Status[]} runs */
  function draw(runs) {
    shown = runs.slice(-RUNS_SHOWN);
    for (const [id, row] of rows) {
      if (!shown.some((run) => run.id === id) && rows.delete(id)) row.node.remove();
    }
    for (const run of shown) {
      const row = rows.get(run.id) ?? runRow(run, () => remove(run.id));
      if (!rows.has(run.id)) list.prepend(row.node);
      rows.set(run.id, row);
      row.update(run, shown);
    }
    showChoice();
    setText(
      note,
      runs.length === 0
        ? "No runs yet. Start one below."
        : `And ${counted(runs.length - shown.length, "older run")}.`,
    );
    note.hidden = runs.length > 0 && runs.length === shown.length;
  }

  /** @param {Promise<unknown>} [after] */
  async function refresh(after) {
    try {
      await after;
      draw(await listRuns());
      setText(problem, "");
    } catch (failure) {
      setText(problem, `This list is stale. ${errorMessage(failure)}`);
    }
  }

  /** @param {string} id */
  function remove(id) {
    const run = shown.find((each) => each.id === id);
    if (!run) return;
    const details = [`${policiesAndSteps(run)} · ${run.state} · id ${id}`, ...distinctSettings(run, shown)];
    if (confirm([`Delete ${nameAndTime(run)} and its result?`, "", ...details].join("\n")))
      refresh(request(runPath(id), { method: "DELETE" }));
  }

  const poll = () => setTimeout(() => (document.hidden ? poll() : refresh().then(poll)), REFRESH_MS);
  draw(initial);
  poll();
  return el("div", { class: "card flush" }, problem, list, note, overlayBar);
}
