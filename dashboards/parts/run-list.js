/** @import { Status } from "../lib/types.js" */
import { errorMessage, listRuns, request, runPath } from "../lib/api.js";
import { el, empty, redrawOnChange, setText } from "../lib/dom.js";
import { counted, figure, itemsArrive } from "../lib/format.js";
import { MAX_OVERLAID, overlayPath } from "../lib/overlay.js";
import { differingPaths, settingName, settingValue } from "../lib/settings.js";
import { dateTime } from "./date.js";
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
function distinctSettings({ name, settings }, all) {
  if (!settings) return [];
  const namesakes = all.flatMap((run) =>
    run.name === name && run.settings && !run.settings.basedOn ? [run.settings] : [],
  );
  const paths = new Set([...settings.changed, ...(settings.basedOn ? [] : differingPaths(namesakes))]);
  const texts = [...paths].map((path) => `${settingName(path)}: ${settingValue(settings, path)}`);
  const more = texts.length - SETTINGS_SHOWN;
  return more > 0 ? [...texts.slice(0, SETTINGS_SHOWN), `and ${more} more`] : texts;
}

/**
 * The links and the inputs stay in place between refreshes, so that they keep the focus.
 * @param {Status} first
 * @param {(run: Status) => void} onDelete
 */
function runRow(first, onDelete) {
  const [about, live] = [el("span"), el("div", { class: "live" })];
  const remove = el(
    "button",
    { type: "button", class: "quiet", "aria-label": `Delete ${first.name}`, onclick: () => onDelete(first) },
    "Delete",
  );
  const box = el("input", { type: "checkbox", "aria-label": `Choose ${first.name} to overlay` });
  const again = el(
    "a",
    {
      class: "button quiet",
      href: `/again/${first.id}`,
      "aria-label": `Run again with changes: ${first.name}`,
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
      setText(
        about,
        `${run.racers.map((totals) => totals.policy).join(" vs ")} · ${counted(run.step, itemsArrive(run) ? "item" : "step")}`,
      );
      live.replaceChildren(
        stateBadge(run),
        sparkline(run.sparkline ?? [0, 0]),
        el("span", { class: "number", title: "Utility" }, figure(run.utility)),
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
    const shown = runs.slice(-RUNS_SHOWN);
    for (const [id, row] of rows) {
      if (!shown.some((run) => run.id === id) && rows.delete(id)) row.node.remove();
    }
    for (const run of shown) {
      const row = rows.get(run.id) ?? runRow(run, remove);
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

  /** @param {Status} run */
  function remove(run) {
    if (confirm(`Delete "${run.name}" and its result?`))
      refresh(request(runPath(run.id), { method: "DELETE" }));
  }

  const poll = () => setTimeout(() => (document.hidden ? poll() : refresh().then(poll)), REFRESH_MS);
  draw(initial);
  poll();
  return el("div", { class: "card flush" }, problem, list, note, overlayBar);
}
