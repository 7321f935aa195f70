/** @import { Frame, Part } from "../lib/types.js" */
import { curves, lineChart } from "../lib/chart.js";
import { card, el, empty, setText } from "../lib/dom.js";
import { figure, hasEnded, people, percent, whole } from "../lib/format.js";
import { hasClock, length, stepAxis, timeOf } from "../lib/time.js";
import { nowPlaying, recentPicks } from "./playing.js";
import { satisfaction, showsStays, tiles, totalUtility } from "./summary.js";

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
        hasEnded(frame)
          ? "Everyone has left."
          : frame.open
            ? "Nobody is here. Post demands to this run to add people."
            : "Nobody is here just now.",
      );
    },
  };
}

/**
 * @param {Frame} first
 * @returns {Part}
 */
function gainPerStep(first) {
  const chart = lineChart({
    ...stepAxis(first),
    y: "Utility per step",
    series: first.racers.map((totals) => totals.policy),
  });
  return {
    node: card("Utility per step", "What each pick adds, averaged over a few steps.", "span-6", chart.node),
    update(frame) {
      const { step, utility } = curves(frame);
      const span = Math.ceil(step.length * SMOOTHING);
      const rates = utility.map((totals) =>
        totals.map((total, i) => {
          const from = Math.max(0, i - span);
          return i === 0 ? null : (total - totals[from]) / (step[i] - step[from]);
        }),
      );
      chart.draw(step, rates);
    },
  };
}

/**
 * @param {Frame} first
 * @returns {Part}
 */
function activeDemands(first) {
  const chart = lineChart({ ...stepAxis(first), y: "Demands", series: ["Active"], counts: true });
  return {
    node: card("Active demands", "How many people are paying attention.", "span-6", chart.node),
    update(frame) {
      const { step, load } = curves(frame);
      chart.draw(step, [load]);
    },
  };
}

/**
 * @param {Frame} frame
 * @returns {[string, string]}
 */
function timeListened(frame) {
  const { stepsSeen, left } = frame.racers[0];
  return stepsSeen === null || left === 0
    ? ["–", "by those who left"]
    : [length(stepsSeen, frame), `${length(stepsSeen / left, frame)} for each who left`];
}

/**
 * The parts of a run in which demands arrive.
 * @param {Frame} first
 * @returns {Part[]}
 */
export function audienceParts(first) {
  return [
    tiles([
      ["Utility", (frame) => [figure(frame.utility), "the total over all demands"]],
      hasClock(first)
        ? [
            "Time",
            (frame) => [
              timeOf(frame.step, frame),
              [frame.start && frame.time?.split("T")[0], `step ${whole(frame.step)}`]
                .filter(Boolean)
                .join(", "),
            ],
          ]
        : ["Step", (frame) => [whole(frame.step), "at most one item starts per step"]],
      ["Here now", (frame) => [whole(frame.activeDemands), `of ${whole(frame.arrivals)} who have arrived`]],
      [
        "Left with nothing",
        ({ racers: [own] }) => [
          percent(own.unserved, own.left),
          `${whole(own.unserved)} of ${whole(own.left)} who left`,
        ],
      ],
      ["Time listened", timeListened, showsStays],
      [
        "Lost patience",
        ({ racers: [own] }) => [
          percent(own.impatient, own.left),
          `${whole(own.impatient)} of ${whole(own.left)} who left`,
        ],
        showsStays,
      ],
    ]),
    totalUtility(first, "span-8"),
    nowPlaying("span-4"),
    audienceCard(),
    recentPicks("span-5"),
    gainPerStep(first),
    activeDemands(first),
    satisfaction("Those who left", "Nobody has left yet.", "span-12"),
  ];
}
