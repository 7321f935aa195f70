/** @import { Extension, Model } from "../lib/types.js" */
import { el, setText } from "../lib/dom.js";
import { pluginBadge } from "./reference.js";

const SPEEDS = {
  "function-arriving": [
    ["5", "5 steps/s"],
    ["20", "20 steps/s"],
    ["200", "200 steps/s"],
  ],
  "item-arriving": [
    ["10", "10 items/s"],
    ["1000", "1,000 items/s"],
    ["100000", "100,000 items/s"],
  ],
};
const OTHER_SPEEDS = [
  ["max", "Max speed"],
  ["manual", "Step by step"],
];
const LOOP_LENGTHS = ["10", "100"];

/**
 * @param {string} name
 * @param {HTMLElement} input
 * @param {HTMLElement | string} [hint]
 */
export function field(name, input, hint) {
  input.id = `field-${name.replace(/\W/g, "-")}`;
  return el(
    "div",
    { class: "field" },
    el("label", { for: input.id }, name),
    input,
    hint && el("span", { class: "hint" }, hint),
  );
}

/** @param {Record<string, string | number>} attributes */
export const numberInput = (attributes) =>
  el("input", { type: "number", placeholder: "as in the scenario", ...attributes });

/**
 * The fields of the form that change a scenario. An empty field changes nothing.
 * @param {Extension[]} allPolicies
 */
export function settings(allPolicies) {
  const [policy, speed, policyHint, racedPolicies] = [
    el("select"),
    el("select"),
    el("span"),
    el("div", { class: "choices" }),
  ];
  const [seed, rate, budget] = [
    numberInput({ step: 1 }),
    numberInput({ min: 0, step: "any" }),
    numberInput({ min: 1, step: 1 }),
  ];
  const endless = el("input", { type: "checkbox" });
  const rateField = field("Arrival rate", rate, "New demands in each step, on average.");
  const endlessField = el("label", { class: "choice" }, endless, "Keep generating demands, without end");
  /** @type {Extension[]} */
  let policies = [];
  const describePolicy = () =>
    setText(
      policyHint,
      policies.find((each) => each.name === policy.value)?.summary ?? "How the next item is chosen.",
    );
  policy.addEventListener("change", describePolicy);

  return {
    nodes: [
      field("Policy", policy, policyHint),
      el("fieldset", {}, el("legend", {}, "Race it against"), racedPolicies),
      el(
        "div",
        { class: "pair" },
        field("Seed", seed, "The same seed gives the same audience."),
        field("Speed", speed, "You can change it later."),
      ),
      el(
        "div",
        { class: "pair" },
        rateField,
        field("Largest budget", budget, "Each demand sees 1 to this many items."),
      ),
      endlessField,
    ],

    /**
     * Shows the policies and fields that apply to a scenario.
     * @param {Model} model
     * @param {boolean} generated whether the scenario generates its audience
     */
    fit(model, generated) {
      rateField.hidden = model === "item-arriving";
      endlessField.hidden = rateField.hidden || !generated;
      if (policies[0]?.model === model) return;
      policies = allPolicies
        .filter((each) => each.model === model)
        .flatMap((each) =>
          each.name.endsWith("-K")
            ? LOOP_LENGTHS.map((k) => ({ ...each, name: each.name.replace(/K$/, k) }))
            : each,
        );
      policy.replaceChildren(
        new Option("As in the scenario", ""),
        ...policies.map((each) => new Option(each.plugin ? `${each.name} (plug-in)` : each.name, each.name)),
      );
      racedPolicies.replaceChildren(
        ...policies.map(({ name, plugin }) =>
          el(
            "label",
            { class: "choice" },
            el("input", { type: "checkbox", value: name }),
            name,
            plugin && pluginBadge(),
          ),
        ),
      );
      speed.replaceChildren(
        ...[...SPEEDS[model], ...OTHER_SPEEDS].map(([value, text]) => new Option(text, value)),
      );
      describePolicy();
    },

    /** The user's changes, each as field=value. */
    changes() {
      const race = [...racedPolicies.querySelectorAll("input")]
        .filter((box) => box.checked)
        .map((box) => box.value);
      return [
        `clock=${speed.value}`,
        policy.value && `policy=${policy.value}`,
        race.length > 0 ? `race=[${race}]` : "",
        seed.value && `seed=${seed.value}`,
        rate.value && !rateField.hidden ? `audience.arrivals={type: poisson, rate: ${rate.value}}` : "",
        budget.value && `audience.budget={type: uniform, max: ${budget.value}}`,
        endless.checked && !endlessField.hidden ? "audience.size=endless" : "",
      ].filter(Boolean);
    },
  };
}
