import uPlot from "/assets/vendor/uPlot.esm.js";
import { el } from "./dom.js";
import { selectByDragging } from "./drag.js";
import { compact, figure, whole } from "./format.js";
import { colour, seriesOf } from "./theme.js";

/** Lines differ in pattern as well as colour. */
const DASHES = [[], [9, 4], [2, 4], [10, 4, 2, 4], [5, 5], [14, 4]];
const CHARACTER_WIDTH = 8;
const SCALE_TICK_WIDTH = 70;
const FEW_POINTS = 12;
const WASH_OPACITY = "16";
const FONT = "12px system-ui, sans-serif";

/**
 * @typedef {object} ChartOptions
 * @property {string} x the label of the horizontal axis
 * @property {string} y
 * @property {string[]} series the name of each line
 * @property {() => number[]} [colours] the number of each line's colour, if it does not follow from its name
 * @property {boolean} [logarithmic] whether the horizontal axis is logarithmic
 * @property {boolean} [counts] whether the values are whole numbers
 * @property {boolean} [measured] whether the points are separate measurements, not a run's history
 * @property {string[]} [ticks] labels to show instead of the positions 0, 1 and so on
 * @property {Scale} [scale] how to label the horizontal axis, if not with numbers
 * @property {boolean} [tall]
 * @property {Zoom} [zoom] shares the zoom with other charts; by default each chart has its own
 *
 * @typedef {object} Zoom
 * @property {[from: number, until: number] | null} range
 * @property {(range: [number, number] | null) => void} zoom
 * @property {(position: number) => void} [seek] handles a click
 *
 * @typedef {object} Scale
 * @property {(min: number, max: number, count: number) => {at: number, label: string}[]} ticks up to about `count`
 * @property {(position: number) => string} name
 */

/**
 * @param {string} label
 * @param {boolean} integral
 * @returns {uPlot.Axis}
 */
function axis(label, integral) {
  return {
    label,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: () => colour("muted"),
    grid: { stroke: () => colour("grid"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) =>
      ticks.map((tick) =>
        tick === null || (integral && tick % 1 !== 0)
          ? ""
          : compact(tick, (ticks.at(-1) ?? 0) - (ticks.at(-2) ?? 0)),
      ),
  };
}

/**
 * A line chart that fills its box, follows the theme, and zooms to a range that is dragged.
 * @param {ChartOptions} options
 */
export function lineChart({
  x,
  y,
  series,
  colours = () => seriesOf(series),
  logarithmic = false,
  counts = false,
  measured = false,
  ticks = [],
  scale,
  tall = false,
  zoom,
}) {
  const named = ticks.length > 0;
  const tickWidth = CHARACTER_WIDTH * (1 + Math.max(...ticks.map((tick) => tick.length)));
  const logLog = logarithmic && measured;
  const readout = el("div", { class: "readout", hidden: true });
  const reset = el(
    "button",
    { type: "button", class: "reset", hidden: true, onclick: () => view.zoom(null) },
    "Reset zoom",
  );
  const node = el("div", { class: `chart ${tall ? "tall" : ""}` }, readout, reset);
  /** @type {Zoom} */
  const view = zoom ?? {
    range: null,
    zoom(range) {
      view.range = range;
      reset.hidden = !range;
      plot.setData(plot.data);
    },
  };

  /** @param {uPlot} plot */
  function showReadout({ cursor: { idx }, data }) {
    readout.hidden = typeof idx !== "number";
    if (typeof idx !== "number") return;
    const values = series.map((name, i) => {
      const value = data[i + 1][idx];
      return `${name}: ${typeof value === "number" ? (counts ? whole : figure)(value) : "–"}`;
    });
    const format = scale?.name ?? (data[0][idx] % 1 === 0 ? whole : figure);
    const position = named ? ticks[idx] : format(data[0][idx]);
    readout.textContent = [`${x} ${position}`, ...values].join("\n");
  }

  const lines = series.map((label, i) => ({
    label,
    stroke: () => colour(`series-${colours()[i]}`),
    fill: () => (i === 0 && !measured ? `${colour(`series-${colours()[0]}`)}${WASH_OPACITY}` : "transparent"),
    width: i === 0 ? 2.25 : 1.75,
    dash: DASHES[i % DASHES.length].map((length) => length * devicePixelRatio),
    points: { show: (/** @type {uPlot} */ plot) => measured && plot.data[0].length <= FEW_POINTS, dash: [] },
  }));
  const plot = new uPlot(
    {
      width: 300,
      height: 150,
      padding: [10, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false } },
      hooks: { setCursor: [showReadout] },
      scales: {
        x: {
          time: false,
          distr: logarithmic ? 3 : 1,
          range: (_, min, max) => {
            if (view.range) return view.range;
            if (named) return [-0.2, ticks.length - 0.8];
            if (logarithmic)
              return measured && min > 0 ? [min / 1.1, max * 1.1] : [1, Math.max(max || 0, 10)];
            return measured ? [0, max || 1] : [min || 0, Math.max(max || 0, 10)];
          },
        },
        y: logLog ? { distr: 3 } : { range: (_, __, max) => [0, max > 0 ? max * 1.08 : 1] },
      },
      axes: [
        {
          ...axis(x, !measured),
          size: 26,
          space: () => (view.range ? 80 : 50),
          ...(logarithmic && { splits: powersOfTen, filter: (_, all) => all }),
          ...(scale && scaleAxis(scale)),
          ...(named && {
            splits: (plot) =>
              ticks
                .map((_, i) => i)
                .filter((i) => i % Math.ceil((ticks.length * tickWidth) / plot.width) === 0),
            values: (_, shown) => shown.map((i) => ticks[i]),
          }),
        },
        { ...axis(y, counts), size: 48, ...(logLog && { splits: powersOfTen, filter: (_, all) => all }) },
      ],
      series: [{}, ...lines],
    },
    [[], ...series.map(() => [])],
    node,
  );
  plot.root.setAttribute("role", "img");
  plot.root.setAttribute("aria-label", `${y} by ${x}`);
  const valueAt = (/** @type {number} */ share) => plot.posToVal(share * plot.over.clientWidth, "x");
  if (!named)
    selectByDragging(
      plot.over,
      (from, to) => view.zoom([valueAt(from), valueAt(to)]),
      (at) => view.seek?.(valueAt(at)),
    );
  new ResizeObserver(() => {
    if (node.clientWidth > 0) plot.setSize({ width: node.clientWidth, height: node.clientHeight });
  }).observe(node);
  addEventListener("themechange", () => plot.redraw());

  return {
    node,
    /**
     * @param {number[]} xs
     * @param {(number | null)[][]} ys
     */
    draw(xs, ys) {
      const first = logarithmic && xs[0] === 0 ? 1 : 0;
      plot.setData([xs.slice(first), ...ys.map((values) => values.slice(first))]);
    },
  };
}

/**
 * @param {Scale} scale
 * @returns {uPlot.Axis}
 */
function scaleAxis(scale) {
  /** @type {string[]} */
  let labels = [];
  return {
    splits(plot, _, min, max) {
      const ticks = scale.ticks(min, max, Math.max(2, plot.width / SCALE_TICK_WIDTH - 1));
      labels = ticks.map((tick) => tick.label);
      return ticks.map((tick) => tick.at);
    },
    values: () => labels,
  };
}

/** @type {(plot: uPlot, axis: number, min: number, max: number) => number[]} */
const powersOfTen = (_, __, min, max) => {
  const first = Math.ceil(Math.log10(min) - 1e-9);
  const count = Math.floor(Math.log10(max) + 1e-9) - first + 1;
  return count > 0
    ? Array.from({ length: count }, (_, i) => 10 ** (first + i))
    : [Math.ceil(min), Math.floor(max)];
};

/**
 * The run's history, with the current step as its last point.
 * @param {import("./types.js").Frame} frame
 */
export function curves({ history, step, racers, itemsHeld, activeDemands }) {
  const past = history.step.at(-1) === step ? history.step.length - 1 : history.step.length;
  return {
    step: [...history.step.slice(0, past), step],
    load: [...history.load.slice(0, past), itemsHeld ?? activeDemands],
    utility: racers.map((totals, i) => [...history.utility[i].slice(0, past), totals.utility]),
  };
}
