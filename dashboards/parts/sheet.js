import { lineChart } from "../lib/chart.js";
import { bar, card, el, redrawing, table } from "../lib/dom.js";

/**
 * A report, as the Java class of this name writes it.
 * @typedef {object} Sheet
 * @property {string} title
 * @property {string} subtitle
 * @property {number | null} progress
 * @property {{good: boolean, text: string} | null} verdict
 * @property {string[]} notes
 * @property {{label: string, value: string, note: string}[]} tiles
 * @property {SheetChart[]} charts
 * @property {{title: string, headings: string[], rows: string[][]}[]} tables
 *
 * @typedef {object} SheetChart
 * @property {string} title
 * @property {string} hint
 * @property {string} x
 * @property {string} y
 * @property {number[]} positions
 * @property {string[]} ticks
 * @property {boolean} logarithmic
 * @property {{name: string, values: (number | null)[]}[]} lines
 */

/** @param {SheetChart} chart */
function chartCard({ title, hint, x, y, ticks, logarithmic, lines }) {
  const series = lines.map((line) => line.name);
  const plot = lineChart({ x, y, series, ticks, logarithmic, measured: true, tall: true });
  const keys = series.map((name, i) => el("span", { class: `key series-${i}` }, name));
  const node = card(title, hint, "span-6", plot.node, keys.length > 1 && el("p", { class: "keys" }, ...keys));
  return { node, draw: plot.draw };
}

/**
 * Draws a report, and keeps its charts while its figures change.
 * @param {"h1" | "h2"} level that of its title
 */
export function sheetView(level) {
  const [top, charts, tables] = [0, 1, 2].map(() => el("div", { class: "grid" }));
  /** @type {ReturnType<typeof chartCard>[]} */
  let cards = [];

  const drawTop = redrawing(top, (/** @type {Omit<Sheet, "charts" | "tables">} */ sheet) => [
    el(
      "header",
      { class: "heading span-12" },
      el(level, { class: "title" }, sheet.title),
      el("p", { class: "hint" }, sheet.subtitle),
      sheet.progress !== null && bar(sheet.progress),
    ),
    sheet.verdict &&
      el(
        "p",
        { class: `verdict span-12 ${sheet.verdict.good ? "good" : ""}`, role: "status" },
        sheet.verdict.text,
      ),
    sheet.notes.length > 0 && el("p", { class: "notes span-12" }, sheet.notes.join("\n")),
    sheet.tiles.length > 0 &&
      el(
        "dl",
        { class: "tiles span-12" },
        ...sheet.tiles.map(({ label, value, note }) =>
          el(
            "div",
            { class: "card tile" },
            el("dt", {}, label),
            el("dd", {}, el("strong", {}, value), el("span", { class: "hint" }, note)),
          ),
        ),
      ),
  ]);
  const layOutCharts = redrawing(charts, (/** @type {SheetChart[]} */ shapes) => {
    cards = shapes.map(chartCard);
    return cards.map((each) => each.node);
  });
  const drawTables = redrawing(tables, (/** @type {Sheet["tables"]} */ grids) =>
    grids.map(({ title, headings, rows }) =>
      card(
        title,
        "",
        headings.length > 6 ? "span-12" : "span-6",
        el("div", { class: "scrolls", tabindex: 0 }, table(headings, rows)),
      ),
    ),
  );

  return {
    node: el("div", { class: "sheet" }, top, charts, tables),
    /** @param {Sheet} sheet */
    update({ charts: plots, tables: grids, ...rest }) {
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
      drawTables(grids);
    },
  };
}
