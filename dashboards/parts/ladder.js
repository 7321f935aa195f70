/** @import { Child } from "../lib/dom.js" */
import { bar, el } from "../lib/dom.js";
import { seriesOf } from "../lib/theme.js";

/**
 * A ladder, as the Java class Ladder writes it.
 * @typedef {{today: {name: string} | null, rungs: Rung[], notes: string[]}} Ladder
 *
 * @typedef {object} Rung
 * @property {string} policy
 * @property {string} action
 * @property {number | null} utility
 * @property {number | null} gain
 * @property {{text: string} | null} interval
 * @property {string} figure
 * @property {string} basis
 */

/**
 * What a ladder's card holds.
 * @param {Ladder} ladder
 * @param {Child} download stands beside the gain of the file
 * @returns {Child[]}
 */
export function ladderParts({ today, rungs, notes }, download) {
  const most = Math.max(...rungs.map((rung) => rung.gain ?? 0));
  const row = (/** @type {Rung} */ { policy, action, utility, gain, interval, figure, basis }) =>
    el(
      "li",
      {},
      el("p", { class: "action" }, `If you ${action} `, el("code", {}, policy)),
      el("strong", { class: "gain" }, figure),
      gain !== null && bar(Math.max(0, gain) / most, `series-${seriesOf([policy])[0]}`),
      el("p", { class: "hint" }, basis, interval && ` 95% interval: ${interval.text}.`),
      policy === "fixed" && utility !== null && download,
    );
  return [
    el("h2", { class: "eyebrow" }, "The answer"),
    today && el("p", { class: "today" }, `Gain over today, which is ${today.name}`),
    el("ol", {}, ...rungs.map(row)),
    ...notes.map((note) => el("p", { class: "hint" }, note)),
  ];
}
