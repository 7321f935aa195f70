/** @import { Frame, Part } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { lineChart } from "../lib/chart.js";
import { card, el, empty, setText } from "../lib/dom.js";
import { figure, people, percent, racerOf, under, whole } from "../lib/format.js";
import { policySeries } from "../lib/theme.js";
import { hasClock, length, stepAxis, timeOf } from "../lib/time.js";
import { nowPlaying, recentPicks } from "./playing.js";
import { ofPolicy, satisfaction, showsStays, tiles, totalUtility } from "./summary.js";

/** The share of the history's points that each rate is averaged over. */
const SMOOTHING = 0.03;

/**
 * @param {HTMLElement} node
 * @param {number | null} left the share of the demand's budget that remains, or null if it has none
 * @param {number} satisfied
 */
function styleCircle(node, left, satisfied) {
  node.style.setProperty("--left", String(left ?? 0));
  node.classList.toggle("unannounced", left === null);
  node.style.setProperty("--satisfied", String(satisfied));
  return node;
}

/** @returns {Part} */
function audienceCard() {
  const circles = el("div", { class: "crowd", role: "img" });
  const [nobody, count] = [empty(""), el("span", { class: "count" })];
  /** @type {(left: number | null, satisfied: number, text: string) => HTMLElement} */
  const sample = (left, satisfied, text) =>
    el("span", {}, styleCircle(el("i", { class: "demand" }), left, satisfied), text);
  const withBudget = [
    sample(1, 0, "just arrived"),
    sample(0.5, 0.5, "halfway"),
    sample(0.1, 1, "satisfied, about to leave"),
  ];
  const withoutBudget = sample(null, 0.5, "no budget: may leave at any time");
  const legend = el("p", { class: "legend hint" }, ...withBudget, withoutBudget, count);
  const hint =
    "Each circle is a person, or “demand”. The ring shows their remaining budget, if they have one, and the fill shows how satisfied they are.";
  return {
    node: card("The audience", hint, "span-7", circles, nobody, legend),
    update(frame) {
      const audience = frame.audience ?? [];
      while (circles.children.length > audience.length) circles.lastChild?.remove();
      audience.forEach(([id, budget, remaining, satisfied], i) => {
        const node = /** @type {HTMLElement} */ (
          circles.children[i] ?? circles.appendChild(el("i", { class: "demand" }))
        );
        const known = budget !== null && remaining !== null;
        const stay = known ? `${length(remaining, frame)} of ${length(budget, frame)} left` : "no budget";
        styleCircle(node, known ? remaining / budget : null, satisfied / 100).title =
          `${id}: ${stay}, ${satisfied}% satisfied`;
      });
      withBudget.forEach((each) => (each.hidden = audience.every(([, budget]) => budget === null)));
      withoutBudget.hidden = audience.every(([, budget]) => budget !== null);
      const all = people(frame.activeDemands);
      setText(
        count,
        audience.length < frame.activeDemands ? `A sample of ${audience.length} from ${all}` : all,
      );
      circles.setAttribute("aria-label", all);
      circles.dataset.size = audience.length <= 24 ? "few" : audience.length <= 48 ? "medium" : "many";
      circles.hidden = legend.hidden = audience.length === 0;
      nobody.hidden = audience.length > 0;
      setText(
        nobody,
        frame.open ? "Nobody is here. Post demands to this run to add people." : "Nobody is here just now.",
      );
    },
  };
}

/**
 * A chart over the run's steps, which shares the page's zoom.
 * @param {Review} review
 * @param {{title: string, hint: string, y: string, series: string[], colours?: () => number[], counts?: boolean}} options
 * @param {(points: ReturnType<Review["curves"]>) => (number | null)[][]} lines
 * @returns {Part}
 */
function stepChart(review, { title, hint, ...options }, lines) {
  const chart = lineChart({ ...stepAxis(review.frame), ...options, zoom: review });
  function update() {
    const points = review.curves();
    chart.draw(points.step, lines(points));
  }
  review.addEventListener("curves", update);
  return { node: card(title, hint, "span-6", chart.node), update };
}

/** @param {ReturnType<Review["curves"]>} points */
function rates({ step, utility }) {
  const span = Math.ceil(step.length * SMOOTHING);
  return utility.map((totals) =>
    totals.map((total, i) => {
      const from = i - span;
      return from < 0 ? null : (total - totals[from]) / (step[i] - step[from]);
    }),
  );
}

/**
 * The tiles that count those who have left.
 * @returns {Parameters<typeof tiles>[0]}
 */
function departures() {
  /** @type {(count: "unserved" | "impatient") => (frame: Frame) => [string, string]} */
  const share = (count) => (frame) => {
    const racer = racerOf(frame);
    return [percent(racer[count], racer.left), `${whole(racer[count])} of ${whole(racer.left)} who left`];
  };
  /** @type {(frame: Frame) => [string, string]} */
  const timeListened = (frame) => {
    const { stepsSeen, left } = racerOf(frame);
    return stepsSeen === null || left === 0
      ? ["–", "by those who left"]
      : [length(stepsSeen, frame), `${length(stepsSeen / left, frame)} for each who left`];
  };
  return [
    ["Left with nothing", share("unserved")],
    ["Time listened", timeListened, showsStays],
    ["Lost patience", share("impatient"), (frame) => frame.racers.some((racer) => racer.impatient > 0)],
  ];
}

/**
 * The parts of a run in which demands arrive.
 * @param {Review} review
 */
export function audienceParts(review) {
  const first = review.frame;
  const series = first.racers.map((racer) => racer.policy);
  /** @type {(frame: Frame) => [string, string]} */
  const utility = (frame) => [figure(frame.utility), `the total over everyone${under(frame)}`];
  const totals = tiles([
    ["Utility", utility],
    ["Length", (frame) => [length(frame.step, frame), `for ${people(racerOf(frame).left)}`]],
    ...departures(),
  ]);
  /** @type {(frame: Frame) => [string, string]} */
  const time = (frame) => [
    timeOf(frame.step, frame),
    [frame.start && frame.time?.split("T")[0], `step ${whole(frame.step)}`].filter(Boolean).join(", "),
  ];
  return {
    tiles: tiles([
      ["Utility", utility],
      hasClock(first)
        ? ["Time", time]
        : ["Step", (frame) => [whole(frame.step), "at most one item starts per step"]],
      ["Here now", (frame) => [whole(frame.activeDemands), `${whole(racerOf(frame).left)} have left`]],
      ...departures(),
    ]),
    totals,
    race: totalUtility(first, "race span-8", review),
    now: [nowPlaying("span-4"), ofPolicy(audienceCard()), ofPolicy(recentPicks("span-5"))],
    charts: [
      stepChart(
        review,
        {
          title: "Utility per step",
          hint: "What each pick adds, averaged over a few steps.",
          y: "Utility per step",
          series,
        },
        rates,
      ),
      ofPolicy(
        stepChart(
          review,
          {
            title: "Active demands",
            hint: "How many people are paying attention.",
            y: "Demands",
            series: ["Active"],
            colours: () => [policySeries(review.frame)],
            counts: true,
          },
          (points) => [points.load],
        ),
      ),
      satisfaction("Those who left", "Nobody has left yet.", "span-12"),
    ],
  };
}
