/** @import { Frame, Part, Pick } from "../lib/types.js" */
import { bar, card, el, empty, redrawing, table } from "../lib/dom.js";
import { figure, isOver, people, whole } from "../lib/format.js";

/**
 * @param {string} policy
 * @param {boolean} outdone whether another item would have added more
 */
function whyChosen(policy, outdone) {
  if (policy === "plan" && outdone) return "Others would add more, but can wait for more people.";
  if (policy === "plan" || policy === "greedy") return "No other choice added more.";
  return `${policy} chose it without looking at who is here.`;
}

/**
 * What was placed at the last step, and why.
 * @param {string} classes
 * @returns {Part}
 */
export function nowPlaying(classes) {
  const body = el("div", { class: "fill" });
  /** @type {(scene: {pick?: Pick, others: Pick[], step: number, policy: string, over: boolean}) => (Node | false)[]} */
  const scene = ({ pick, others, step, policy, over }) => {
    if (step === 0)
      return [empty(over ? "Nobody came, so nothing was played." : "Nothing has been played yet.")];
    if (!pick || (pick.step !== step - 1 && !over)) {
      return [empty("Silence: nothing that may be played would please anyone who is here.")];
    }
    const rivals = others.filter((other) => other.step === pick.step);
    const largest = Math.max(pick.gain, ...rivals.map((other) => other.gain));
    const reason = whyChosen(policy, pick.gain < largest);
    const rows = [pick, ...rivals].map((each) =>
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
      rivals.length > 0 && el("h3", {}, "Against the runners-up"),
      rivals.length > 0 && el("ol", { class: "bars" }, ...rows),
    ];
  };
  const draw = redrawing(body, scene);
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
        over: isOver(frame),
      }),
  };
}

/**
 * @param {string} classes
 * @returns {Part}
 */
export function recentPicks(classes) {
  const body = el("div", { class: "fill" });
  const draw = redrawing(body, (/** @type {Pick[]} */ picks) => {
    const rows = picks.map((pick) => [whole(pick.step), pick.label, whole(pick.served), figure(pick.gain)]);
    return [rows.length > 0 ? table(["#Step", "Item", "#Served", "#Gain"], rows) : empty("No picks yet.")];
  });
  return {
    node: card("Recent picks", "The latest first, with how many people each one pleased.", classes, body),
    update: (/** @type {Frame} */ frame) => draw(frame.picks ?? []),
  };
}
