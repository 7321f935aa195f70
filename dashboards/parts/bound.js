/** @import { Frame, Part } from "../lib/types.js" */
import { explain, get, runPath } from "../lib/api.js";
import { card, el, setText } from "../lib/dom.js";
import { figure } from "../lib/format.js";

/**
 * Offers, once the run has finished, to prove how close it came to the optimum.
 * @param {Frame} first
 * @returns {Part}
 */
export function bound(first) {
  const answer = el("p", { role: "status" });
  const button = el("button", { type: "button", onclick: prove }, "Work out the bound");

  async function prove() {
    button.disabled = true;
    setText(answer, "Working it out; this takes some seconds…");
    try {
      const { upperBound, proven } = await get(`${runPath(first.id)}/result?bound=true`);
      answer.className = "verdict good";
      setText(answer, `This run is ${proven}: no sequence is worth more than ${figure(upperBound)}.`);
      button.hidden = true;
    } catch (failure) {
      answer.className = "problem";
      setText(answer, explain(failure));
      button.disabled = false;
    }
  }

  const hint = "An upper bound says how much any sequence could have got, even one chosen with hindsight.";
  const node = card("How good was it?", hint, "span-12", el("div", { class: "actions" }, button, answer));
  return { node, update: (frame) => (node.hidden = frame.state !== "finished") };
}
