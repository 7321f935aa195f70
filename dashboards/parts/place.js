/** @import { Alternative, Explanation, Part } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { bar, card, el, empty, present } from "../lib/dom.js";
import { figure, people, whole } from "../lib/format.js";
import { oneAtATime, problemLine } from "../lib/review.js";
import { reachedList } from "./why.js";

const PAUSE_MS = 1000;

/** @param {Explanation} explanation */
function content(explanation) {
  const { pick, present: readers, runnersUp } = explanation;
  const others = runnersUp ?? [];
  const most = Math.max(pick.gain, ...others.map((each) => each.gain));
  const row = (/** @type {Pick<Alternative, "label" | "gain">} */ each) =>
    el(
      "li",
      { class: each === pick ? "chosen" : "" },
      el("span", { class: "name", title: each.label }, each.label),
      el("span", { class: "number" }, figure(each.gain)),
      bar(each.gain / most, each === pick ? "" : "faint"),
    );
  const above = pick.step > 0 ? " to the places above" : "";
  const added =
    pick.served > 0
      ? `adds ${figure(pick.gain)}${above}, for ${whole(pick.served)} of them`
      : `adds nothing${above}`;
  const comparison =
    most > pick.gain * (1 + 1e-9)
      ? "An item below would add more here, though moving it need not raise the total."
      : "No item below would add more here.";
  return present([
    el("p", { class: "eyebrow" }, `Place ${whole(pick.step + 1)}`),
    el("p", { class: "title" }, pick.label),
    el(
      "p",
      {},
      `This place is seen by ${people(readers)}. The item ${added}. ${runnersUp ? comparison : ""}`,
    ),
    pick.served > 0 && el("h3", {}, "Whom it serves"),
    pick.served > 0 && reachedList(explanation),
    others.length > 0 && el("h3", {}, "What items below would add here"),
    others.length > 0 &&
      el("ol", { class: "bars" }, ...[pick, ...others].toSorted((a, b) => b.gain - a.gain).map(row)),
  ]);
}

/**
 * Explains the selected place of a ranking, and at first the top one.
 * @param {Review} review
 * @returns {Part}
 */
export function placeCard(review) {
  const problem = problemLine();
  const body = el("div", { class: "fill", tabindex: 0, role: "group", "aria-label": "The selected place" });
  let shown = "";

  async function load() {
    const slot = review.selectedStep ?? 0;
    if (!review.frame.slots?.[slot]?.item) return body.replaceChildren(empty("No item has this place."));
    const policy = review.racer.policy;
    const explanation = await review.get(`schedule/${slot}`);
    if (policy === review.racer.policy) body.replaceChildren(...content(explanation));
  }

  // Each reply serves the ranking to every demand, so a running stream must not ask at every frame.
  const reload = oneAtATime(async () => {
    await problem.attempt(load);
    if (review.frame.state === "running") await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  });
  review.addEventListener("select", reload);
  return {
    node: card("Why this place", "", "why-card place span-5", problem.node, body),
    update({ policy, slots }) {
      const ranking = JSON.stringify([policy, slots?.map((slot) => slot.item)]);
      if (ranking !== shown) reload();
      shown = ranking;
    },
  };
}
