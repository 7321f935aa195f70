/** @import { Status } from "../lib/types.js" */
import { errorMessage, listRuns, request, runPath } from "../lib/api.js";
import { el, empty, setText } from "../lib/dom.js";
import { counted, figure, itemsArrive } from "../lib/format.js";
import { stateBadge } from "./summary.js";

const REFRESH_MS = 1000;
const RUNS_SHOWN = 50;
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
 * The link and the button stay in place between refreshes, so that they keep the focus.
 * @param {Status} first
 * @param {(run: Status) => void} onDelete
 */
function runRow(first, onDelete) {
  const [about, live] = [el("span", { class: "hint" }), el("div", { class: "live" })];
  const remove = el(
    "button",
    { type: "button", class: "quiet", "aria-label": `Delete ${first.name}`, onclick: () => onDelete(first) },
    "Delete",
  );
  return {
    node: el(
      "li",
      {},
      el("div", { class: "name" }, el("a", { href: runPath(first.id) }, first.name), about),
      live,
      remove,
    ),
    /** @param {Status} run */
    update(run) {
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
      row.update(run);
    }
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
  return el("div", { class: "card flush" }, problem, list, note);
}
