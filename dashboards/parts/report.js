/** @import { Ladder } from "./ladder.js" */
import { lineChart } from "../lib/chart.js";
import { bar, card, el, redrawOnChange, table } from "../lib/dom.js";
import { keyClasses } from "../lib/theme.js";
import { ladderParts } from "./ladder.js";

/**
 * A report, as the Java class Report writes it.
 * @typedef {object} Report
 * @property {string} title
 * @property {string} subtitle
 * @property {number | null} progress
 * @property {{good: boolean, text: string} | null} verdict
 * @property {Ladder | null} [ladder] absent from a report that an earlier release stored
 * @property {string[]} notes
 * @property {{label: string, value: string, note: string}[]} tiles
 * @property {ReportChart[]} charts
 * @property {{title: string, headings: string[], rows: string[][]}[]} tables
 *
 * @typedef {object} ReportChart
 * @property {string} title
 * @property {string} hint
 * @property {string} x
 * @property {string} y
 * @property {number[]} positions
 * @property {string[]} ticks
 * @property {boolean} logarithmic
 * @property {{name: string, values: (number | null)[]}[]} lines
 */

/** @param {ReportChart} chart */
function chartCard({ title, hint, x, y, ticks, logarithmic, lines }) {
  const series = lines.map((line) => line.name);
  const plot = lineChart({ x, y, series, ticks, logarithmic, measured: true, tall: true });
  const keys = series.map((name, i) => el("span", { class: keyClasses(series, i) }, name));
  const node = card(title, hint, "span-6", plot.node, keys.length > 1 && el("p", { class: "keys" }, ...keys));
  return { node, draw: plot.draw };
}

/**
 * A ladder without rungs is only a note.
 * @type {(ladder: Ladder, download: HTMLElement | undefined) => HTMLElement}
 */
const ladderOrNote = (ladder, download) =>
  ladder.rungs.length > 0
    ? el(
        "section",
        { class: "card ladder span-12", "aria-label": "The answer" },
        ...ladderParts(ladder, download),
      )
    : el("p", { class: "notes span-12" }, ladder.notes.join("\n"));

/**
 * Draws a report, and updates its charts in place when the figures change.
 * @param {"h1" | "h2"} level the heading level of the title
 * @param {HTMLElement} [download] gives the file that the ladder scores
 */
export function reportView(level, download) {
  const [top, charts, tables] = [0, 1, 2].map(() => el("div", { class: "grid" }));
  /** @type {ReturnType<typeof chartCard>[]} */
  let cards = [];

  const drawTop = redrawOnChange(top, (/** @type {Omit<Report, "charts" | "tables">} */ report) => [
    el(
      "header",
      { class: "heading span-12" },
      el(level, { class: "title" }, report.title),
      el("p", { class: "hint" }, report.subtitle),
      report.progress !== null && bar(report.progress),
    ),
    report.ladder && ladderOrNote(report.ladder, download),
    report.verdict &&
      el(
        "p",
        { class: `verdict span-12 ${report.verdict.good ? "good" : ""}`, role: "status" },
        report.verdict.text,
      ),
    report.notes.length > 0 && el("p", { class: "notes span-12" }, report.notes.join("\n")),
    report.tiles.length > 0 &&
      el(
        "dl",
        { class: "tiles span-12" },
        ...report.tiles.map(({ label, value, note }) =>
          el(
            "div",
            { class: "card tile" },
            el("dt", {}, label),
            el("dd", {}, el("strong", {}, value), el("span", { class: "hint" }, note)),
          ),
        ),
      ),
  ]);
  const layOutCharts = redrawOnChange(charts, (/** @type {ReportChart[]} */ shapes) => {
    cards = shapes.map(chartCard);
    return cards.map((each) => each.node);
  });
  const drawTables = redrawOnChange(tables, (/** @type {Report["tables"]} */ tableData) =>
    tableData.map(({ title, headings, rows }) =>
      card(
        title,
        "",
        headings.length > 6 || rows.length > 20 ? "span-12" : "span-6",
        el("div", { class: "scrolls", tabindex: 0 }, table(headings, rows)),
      ),
    ),
  );

  return {
    node: el("div", { class: "report" }, top, charts, tables),
    /** @param {Report} report */
    update({ charts: plots, tables: tableData, ...rest }) {
      drawTop(rest);
      layOutCharts(
        plots.map((plot) => ({
          ...plot,
          positions: [],
          lines: plot.lines.map(({ name }) => ({ name, values: [] })),
        })),
      );
      plots.forEach(({ positions, lines }, i) =>
        cards[i].draw(
          positions,
          lines.map((line) => line.values),
        ),
      );
      drawTables(tableData);
    },
  };
}
