/** @import { Frame, Part, Pick } from "../lib/types.js" */
import { bar, card, el, empty, redrawOnChange, table } from "../lib/dom.js";
import { figure, hasEnded, people, whole } from "../lib/format.js";

/**
 * @param {string} policy
 * @param {boolean} othersAddMore whether another item would have added more
 */
function whyChosen(policy, othersAddMore) {
  if (policy === "plan" && othersAddMore)
    return "Other items would add more now, but can wait until more people arrive.";
  if (policy === "plan" || policy === "greedy") return "No other choice added more.";
  if (policy === "random" || /^loop-top-\d+$/.test(policy)) {
    return `${policy} chose it without looking at who is here.`;
  }
  return `${policy} chose it.`;
}

/**
 * What was placed at the last step, and why.
 * @param {string} classes
 * @returns {Part}
 */
export function nowPlaying(classes) {
  const body = el("div", { class: "fill" });
  /** @type {(content: {pick?: Pick, others: Pick[], step: number, policy: string, over: boolean}) => (Node | false)[]} */
  const content = ({ pick, others, step, policy, over }) => {
    if (step === 0)
      return [empty(over ? "Nobody came, so nothing was played." : "Nothing has been played yet.")];
    if (!pick || (pick.step !== step - 1 && !over)) {
      return [empty("Nothing is playing: no allowed item would add utility for anyone here.")];
    }
    const runnersUp = others.filter((other) => other.step === pick.step);
    const largest = Math.max(pick.gain, ...runnersUp.map((other) => other.gain));
    const reason = whyChosen(policy, pick.gain < largest);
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
      el("p", { class: "eyebrow" }, `${over ? "Last played, at step" : "Step"} ${whole(pick.step)}`),
      el("p", { class: "title" }, pick.label),
      el(
        "p",
        { class: "why" },
        `Adds ${figure(pick.gain)} for ${people(pick.served)} who wanted it. ${reason}`,
      ),
      runnersUp.length > 0 && el("h3", {}, "Compared with the runners-up"),
      runnersUp.length > 0 && el("ol", { class: "bars" }, ...rows),
    ];
  };
  const draw = redrawOnChange(body, content);
  return {
    node: card(
      "Playing now",
      "Everyone gets the same item. A repeat adds nothing for those who had it.",
      `playing ${classes}`,
      body,
    ),
    update: (frame) =>
      draw({
        pick: frame.picks?.[0],
        others: frame.runnersUp ?? [],
        step: frame.step,
        policy: frame.policy,
        over: hasEnded(frame),
      }),
  };
}

/**
 * @param {string} classes
 * @returns {Part}
 */
export function recentPicks(classes) {
  const body = el("div", { class: "fill" });
  const draw = redrawOnChange(body, (/** @type {Pick[]} */ picks) => {
    const rows = picks.map((pick) => [whole(pick.step), pick.label, whole(pick.served), figure(pick.gain)]);
    return [rows.length > 0 ? table(["#Step", "Item", "#Served", "#Gain"], rows) : empty("No picks yet.")];
  });
  return {
    node: card(
      "Recent picks",
      "The latest first, with the number of people who gained from each.",
      classes,
      body,
    ),
    update: (/** @type {Frame} */ frame) => draw(frame.picks ?? []),
  };
}
