/** @import { Wording } from "./schema-form.js" */

export const GROUPS_LIST = "suggested-groups";
export const ITEMS_LIST = "suggested-items";

const AMOUNTS = { geometric: "Many briefly, a few for long", uniform: "Evenly between two values" };

/** @type {Record<string, string>} By the name of a rule's field. */
export const RULE_HINTS = {
  at: "Such as :00, 7am or Mon-Fri 07:00.",
  when: "Such as Mon-Fri 6am-9am; Sun 20:00-22:00.",
};

/** @type {Record<string, Wording>} The fields of an audience's `told`. */
export const TOLD_WORDS = {
  likes: { label: "Likes known of each person", hint: 'A number, or "none".', unset: "All" },
  recognised: {
    label: "Share of people recognised",
    hint: "Such as 60%. The rest are strangers.",
    unset: "100%",
  },
  history: {
    label: "Earlier people",
    hint: "A number or a share. All their likes are known, and they are not scored.",
    unset: "None",
  },
  feedback: { label: "Feedback", hint: "Policies hear who liked each pick.", unset: "Default (no)" },
};

/**
 * Plain words for the common fields of a scenario. Other fields, and those of plug-ins, are shown
 * with the schema's names and descriptions.
 * @type {Record<string, Wording>}
 */
export const SCENARIO_WORDS = {
  budget: { options: { ...AMOUNTS, none: "They do not say" }, unset: "1 to 100 steps" },
  stay: { options: AMOUNTS, unset: "As long as they say" },
  patience: {
    label: "Patience",
    hint: "People leave after this long with nothing that they like.",
    unset: "Unlimited",
    options: AMOUNTS,
  },
  "geometric.mean": { label: "On average", hint: "" },
  "geometric.max": { label: "At most", hint: "", unset: "20 × the average" },
  "uniform.min": { label: "From", hint: "", unset: "1" },
  "uniform.max": { label: "To", hint: "" },
  likeAbove: {
    label: "A like is a count above",
    hint: "0 takes every play. For ratings out of 5, try 3.5.",
    unset: "0",
  },
  size: { label: "How many people", hint: "" },
  "tastes.size": { label: "How many people", hint: 'A number, or "endless".' },
  "table.size": { label: "How many people", hint: "Fewer takes a random sample.", unset: "All" },
  gap: { label: "A visit ends after a pause of", hint: "People come and go as the log says.", unset: "30m" },
  holdOut: {
    label: "Score only the last",
    hint: "Such as 7d. Policies then know only what came before it.",
    unset: "The whole log",
  },
  arrivals: {
    label: "When people arrive",
    hint: "",
    unset: "Evenly",
    options: {
      uniform: "Evenly over a time",
      poisson: "At a steady rate",
      ramp: "At a rising rate",
      burst: "In bursts",
      daily: "With the time of day",
    },
  },
  rate: { label: "Arrival rate" },
  stepSeconds: { label: "Seconds in a step", unset: "No clock" },
  start: { label: "Starts at", hint: "Such as 2026-03-02 00:00." },
  timeZone: { label: "Time zone", hint: "Such as Europe/Berlin.", unset: "No clock changes" },
  length: { label: "Lasts", hint: "Such as 7d.", unset: "Until all have left" },
  seed: { label: "Seed", hint: "The same seed gives the same audience.", unset: "1" },

  id: { hint: "" },
  duration: { label: "Length", hint: "", unset: "1 step" },
};
