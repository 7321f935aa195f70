/** @import { Frame, Part } from "../lib/types.js" */
import { errorMessage, get, runPath } from "../lib/api.js";
import { card, el, setText } from "../lib/dom.js";
import { figure } from "../lib/format.js";

/**
 * After the run has finished, offers to compute an upper bound on the optimum.
 * @param {Frame} first
 * @returns {Part}
 */
export function bound(first) {
  const message = el("p", { role: "status" });
  const button = el("button", { type: "button", onclick: computeBound }, "Work out the bound");

  async function computeBound() {
    button.disabled = true;
    setText(message, "Computing the bound; this takes a few seconds…");
    try {
      const { upperBound, proven } = await get(`${runPath(first.id)}/result?bound=true`);
      message.className = "verdict good";
      setText(message, `This run is ${proven}: no sequence is worth more than ${figure(upperBound)}.`);
      button.hidden = true;
    } catch (failure) {
      message.className = "problem";
      setText(message, errorMessage(failure));
      button.disabled = false;
    }
  }

  const hint = "An upper bound limits the utility of every sequence, even one chosen with hindsight.";
  const node = card("How good was it?", hint, "span-12", el("div", { class: "actions" }, button, message));
  return { node, update: (frame) => (node.hidden = frame.state !== "finished") };
}
