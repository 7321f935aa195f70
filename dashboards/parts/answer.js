/** @import { Answer, Frame, Part } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { errorMessage } from "../lib/api.js";
import { bar, el, present, setText } from "../lib/dom.js";
import { figure, itemsArrive } from "../lib/format.js";

/** A larger run computes its bound only when asked, because that can take minutes. */
const SMALL_RUN = { arrivals: 20_000, steps: 100_000 };

/** @param {Frame} frame */
const hasQuickBound = (frame) =>
  frame.step <= SMALL_RUN.steps &&
  (itemsArrive(frame) ? !frame.open && !frame.endless : frame.arrivals <= SMALL_RUN.arrivals);

/**
 * A bar for each policy, and one for the upper bound.
 * @type {(frame: Frame, answer: Answer) => HTMLElement[]}
 */
function utilityBars({ racers }, { best, upperBound }) {
  const most = Math.max(upperBound ?? 0, ...racers.map((each) => each.utility));
  /** @type {(name: string, value: number, classes: string) => HTMLElement} */
  const row = (name, value, classes) =>
    el(
      "li",
      {},
      el("span", {}, name),
      el("span", { class: "number" }, figure(value)),
      bar(value / most, classes),
    );
  const rows = racers
    .toSorted((a, b) => b.utility - a.utility)
    .map((each) => row(each.policy, each.utility, each.policy === best ? "" : "faint"));
  return upperBound === null ? rows : [row("The best possible is at most", upperBound, "limit"), ...rows];
}

/**
 * The sentence that a run opens on once it has ended.
 * @param {Review} review
 * @returns {Part}
 */
export function answer(review) {
  const [sentence, leftOut] = [el("p", { class: "sentence", role: "status" }), el("p")];
  const [progress, bars] = [el("p", { class: "hint" }), el("ol", { class: "bars", "aria-label": "Utility" })];
  const button = el(
    "button",
    { type: "button", hidden: true, onclick: addBound },
    "How near is the best possible?",
  );
  let hasAsked = false;

  /** @param {boolean} bound */
  async function load(bound) {
    /** @type {Answer} */
    const reply = await review.get("answer", { policy: null, bound });
    review.upperBound = reply.upperBound;
    setText(sentence, reply.sentence);
    setText(leftOut, reply.leftOut);
    bars.replaceChildren(...utilityBars(review.frame, reply));
  }

  async function addBound() {
    button.hidden = true;
    setText(progress, "Working out how near this is to the best possible…");
    try {
      await load(true);
      const unlimited = review.frame.pool ? " and with room for every item" : "";
      setText(
        progress,
        `“The best possible” is the best sequence chosen with hindsight${unlimited}. Setlist computes an upper limit on it, so a true share is never lower than the one stated.`,
      );
    } catch (failure) {
      setText(progress, `The best possible is not known: ${errorMessage(failure)}.`);
      button.hidden = false;
    }
  }

  /** @param {Frame} frame */
  async function start(frame) {
    await load(false);
    if (frame.state === "finished" && hasQuickBound(frame)) await addBound();
    else button.hidden = frame.state !== "finished";
  }

  const alone =
    review.frame.racers.length === 1 && "Race it against another policy to see how much better it is.";
  const words = el("div", {}, el("h2", { class: "eyebrow" }, "The answer"), sentence, leftOut);
  words.append(...present([alone && el("p", { class: "hint" }, alone), progress, button]));
  const hint = el(
    "p",
    { class: "hint" },
    "Utility: how much of what they want people get, summed over everyone.",
  );
  return {
    node: el(
      "section",
      { class: "card answer span-12", "aria-label": "The answer" },
      words,
      el("div", {}, bars, hint),
    ),
    update(frame) {
      if (!hasAsked) start(frame).catch((failure) => setText(progress, errorMessage(failure)));
      hasAsked = true;
    },
  };
}
