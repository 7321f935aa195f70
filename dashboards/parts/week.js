/** @import { WeekGrid } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { card, el } from "../lib/dom.js";
import { percent } from "../lib/format.js";
import { headingMenu, oneAtATime, problemLine } from "../lib/review.js";

const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, "0"));
const DAY = new Intl.DateTimeFormat("en-GB", {
  weekday: "short",
  day: "numeric",
  month: "short",
  timeZone: "UTC",
});
const SERIES = [0, 1, 2, 3, 4, 6, 7, 8];

/** @type {(group: number, grid: WeekGrid) => string} */
const colour = (group, { groups }) => `var(--${group < groups.length ? `series-${SERIES[group]}` : "line"})`;

/** @type {(group: number, grid: WeekGrid) => string} */
const nameOf = (group, { groups }) => groups[group] ?? (groups.length > 0 ? "Others" : "Items");

/**
 * An hour as a stack of its groups' shares.
 * @type {(day: string, hour: WeekGrid["days"][0]["hours"][0], grid: WeekGrid, review: Review) => HTMLElement}
 */
function cell(day, { hour, step, steps }, grid, review) {
  const total = steps.reduce((sum, each) => sum + each);
  const shares = steps
    .map((filled, group) => ({ filled, group }))
    .filter(({ filled }) => filled > 0)
    .toSorted((a, b) => b.filled - a.filled)
    .map(({ filled, group }) => `${nameOf(group, grid)} ${percent(filled, total)}`);
  const title = `${day}, ${HOURS[hour]}:00: ${shares.join(", ")}`;
  const onclick = () => review.seek(step);
  const node = el("button", { type: "button", title, "aria-label": title, tabindex: -1, onclick });
  let below = 0;
  const stops = steps.map(
    (filled, group) => `${colour(group, grid)} 0 ${(100 * (below += filled)) / total}%`,
  );
  node.style.background = `linear-gradient(to top, ${stops.join(",")})`;
  node.style.gridColumn = String(hour + 2);
  return node;
}

/**
 * One tab stop for the whole grid: the arrow keys move between its hours.
 * @param {KeyboardEvent} event
 */
function moveFocus(event) {
  const from = event.target;
  if (!(from instanceof HTMLButtonElement)) return;
  const sameHour = (/** @type {Element | null | undefined} */ day) =>
    [...(day?.querySelectorAll("button") ?? [])].find(
      (each) => each.style.gridColumn === from.style.gridColumn,
    );
  const to = {
    ArrowLeft: from.previousElementSibling,
    ArrowRight: from.nextElementSibling,
    ArrowUp: sameHour(from.parentElement?.previousElementSibling),
    ArrowDown: sameHour(from.parentElement?.nextElementSibling),
  }[event.key];
  if (!(to instanceof HTMLButtonElement)) return;
  event.preventDefault();
  [from.tabIndex, to.tabIndex] = [-1, 0];
  to.focus();
}

/**
 * The days and hours of a run, coloured by group. It is hidden unless the run has several dates.
 * @param {Review} review
 */
export function weekCard(review) {
  const [problem, menu] = [problemLine(), headingMenu(() => reload())];
  const [days, legend] = [el("div", { class: "week" }), el("ul", { class: "legend" })];
  const more = el("p", { class: "hint" });
  days.addEventListener("keydown", moveFocus);
  const node = card(
    "The week",
    "The groups of the items that start in each hour, by length. Choose an hour to see its picks.",
    "span-12",
    problem.node,
    el("div", { class: "scroller" }, days),
    el("div", { class: "toolbar" }, menu.node, legend, more),
  );

  async function load() {
    /** @type {WeekGrid} */
    const grid = await review.get("grid", { by: menu.node.value });
    node.hidden = grid.days.length < 2;
    menu.show(grid);
    days.replaceChildren(
      el("div", { "aria-hidden": "true" }, el("span"), ...HOURS.map((hour) => el("span", {}, hour))),
      ...grid.days.map(({ date, hours }) => {
        const day = DAY.format(new Date(date));
        return el("div", {}, el("span", {}, day), ...hours.map((hour) => cell(day, hour, grid, review)));
      }),
    );
    days.querySelector("button")?.setAttribute("tabindex", "0");
    const shown = [...grid.groups, ""]
      .map((_, group) => group)
      .filter((group) => grid.days.some((day) => day.hours.some((hour) => hour.steps[group] > 0)));
    legend.replaceChildren(
      ...shown.map((group) => {
        const swatch = el("i", { class: "swatch" });
        swatch.style.background = colour(group, grid);
        return el("li", {}, swatch, nameOf(group, grid));
      }),
    );
    more.textContent = grid.more ? `These are the first ${grid.days.length} days.` : "";
  }

  const reload = oneAtATime(() => problem.attempt(load));
  let policy = review.racer.policy;
  node.hidden = true;
  review.addEventListener("change", () => {
    if (policy !== review.racer.policy) menu.clear();
    policy = review.racer.policy;
    if (review.frame.start) reload();
  });
  return node;
}
