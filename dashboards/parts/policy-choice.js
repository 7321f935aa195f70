/** @import { Part } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { el, setText } from "../lib/dom.js";
import { policySeries } from "../lib/theme.js";

/**
 * Chooses the policy that every card of a race shows.
 * @param {Review} review
 * @returns {Part}
 */
export function policyChoice(review) {
  const radios = review.frame.racers.map(({ policy }) =>
    el("input", { type: "radio", name: "policy", value: policy, onchange: () => review.choose(policy) }),
  );
  const label = (/** @type {HTMLInputElement} */ radio) =>
    el("label", { class: `series-${policySeries(review.frame, radio.value)}` }, radio, radio.value);
  const problem = el("p", { class: "problem", role: "alert" });
  const node = el(
    "section",
    { class: "policy-choice span-12", "aria-label": "Policy" },
    el("strong", {}, "Show"),
    el(
      "div",
      { class: "policies", role: "radiogroup", "aria-label": "Policy to show" },
      ...radios.map(label),
    ),
    problem,
  );

  function update() {
    const { racer, unknownPolicy } = review;
    radios.forEach((radio) => (radio.checked = radio.value === racer.policy));
    setText(
      problem,
      unknownPolicy ? `This run has no policy "${unknownPolicy}", so ${racer.policy} is shown.` : "",
    );
    node.hidden = radios.length < 2 && !unknownPolicy;
  }

  review.addEventListener("policy", update);
  return { node, update };
}
