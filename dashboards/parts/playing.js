/** @import { Frame, Part, Pick } from "../lib/types.js" */
import { bar, card, el, empty, redrawOnChange, table } from "../lib/dom.js";
import { figure, hasEnded, people, racerOf, whole } from "../lib/format.js";
import { hasClock, length, timeOf } from "../lib/time.js";
import { ofPolicy } from "./summary.js";
import { whyChosen, whyExpected } from "./why.js";

/** @typedef {import("../lib/time.js").StepClock} StepClock */

/** @type {(frame: Frame) => StepClock} */
const clockOf = ({ stepSeconds, start, timeZone, startMillis }) => ({
  stepSeconds,
  start,
  timeZone,
  startMillis,
});

/**
 * What was placed at the last step, and why.
 * @param {string} classes
 * @returns {Part}
 */
export function nowPlaying(classes) {
  const body = el("div", { class: "fill" });
  /** @type {(content: {pick?: Pick, others: Pick[], step: number, policy: string, hidden: boolean, over: boolean, clock: StepClock}) => (Node | false)[]} */
  const content = ({ pick, others, step, policy, hidden, over, clock }) => {
    if (step === 0)
      return [empty(over ? "Nobody came, so nothing was played." : "Nothing has been played yet.")];
    if (!pick || (pick.step + (pick.duration ?? 1) < step && !over)) {
      const known = hidden ? "is known to" : "would";
      return [empty(`Nothing is playing: no allowed item ${known} add utility for anyone here.`)];
    }
    const runnersUp = others.filter((other) => other.step === pick.step);
    const largest = Math.max(pick.gain, ...runnersUp.map((other) => other.gain));
    const reason = hidden
      ? whyExpected(policy, pick)
      : whyChosen(policy, pick, runnersUp.length > 0 || !pick.duration ? runnersUp : null);
    const when = hasClock(clock) ? timeOf(pick.step, clock) : `step ${whole(pick.step)}`;
    const howLong = pick.duration ? `, for ${length(pick.duration, clock)}` : "";
    const added = `Adds ${figure(pick.gain)} for ${people(pick.served)} who wanted it. `;
    const rows = [pick, ...runnersUp].map((each) =>
      el(
        "li",
        {},
        el("span", { class: "name" }, each.label),
        el("span", { class: "number" }, figure(each.gain)),
        bar(each.gain / largest, each === pick ? "" : "faint"),
      ),
    );
    return [
      el("p", { class: "eyebrow" }, `${over ? "Last played, at" : "From"} ${when}${howLong}`),
      el("p", { class: "title" }, pick.label),
      el(
        "p",
        { class: "why" },
        `${pick.served > 0 ? added : pick.pinned ? "" : "It adds nothing for anyone here. "}${reason}`,
      ),
      runnersUp.length > 0 && el("h3", {}, "Compared with the runners-up"),
      runnersUp.length > 0 && el("ol", { class: "bars" }, ...rows),
    ];
  };
  const draw = redrawOnChange(body, content);
  /** The runners-up of the latest pick. Frames lack them while a long item goes on. */
  let others = /** @type {Pick[]} */ ([]);
  let shown = "";
  return ofPolicy({
    node: card(
      "Playing now",
      "Everyone gets the same item. A repeat adds nothing for those who had it.",
      `playing ${classes}`,
      body,
    ),
    update(frame) {
      const pick = frame.picks?.[0];
      if (shown !== frame.policy) [others, shown] = [[], frame.policy];
      others = frame.runnersUp?.[0]?.step === pick?.step ? (frame.runnersUp ?? []) : others;
      draw({
        pick,
        others,
        clock: clockOf(frame),
        step: frame.step,
        policy: frame.policy,
        hidden: racerOf(frame).hidesTastes,
        over: hasEnded(frame),
      });
    },
  });
}

/**
 * @param {string} classes
 * @returns {Part}
 */
export function recentPicks(classes) {
  const body = el("div", { class: "fill" });
  const draw = redrawOnChange(body, (/** @type {{picks: Pick[], clock: StepClock}} */ { picks, clock }) => {
    const rows = picks.map((pick) => [
      hasClock(clock) ? timeOf(pick.step, clock) : whole(pick.step),
      pick.label,
      ...(pick.pinned && pick.served === 0 ? ["pinned", ""] : [whole(pick.served), figure(pick.gain)]),
    ]);
    return [
      rows.length > 0
        ? table([hasClock(clock) ? "#Time" : "#Step", "Item", "#Reached", "#Gain"], rows)
        : empty("No picks yet."),
    ];
  });
  return {
    node: card(
      "Recent picks",
      "The latest first, with the number of people who gained from each.",
      classes,
      body,
    ),
    update: (/** @type {Frame} */ frame) => draw({ picks: frame.picks ?? [], clock: clockOf(frame) }),
  };
}
