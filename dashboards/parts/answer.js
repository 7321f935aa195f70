/** @import { Answer, Frame, Part } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { UNREACHABLE, errorMessage } from "../lib/api.js";
import { bar, el, present, setText } from "../lib/dom.js";
import { figure, itemsArrive } from "../lib/format.js";
import { problemLine } from "../lib/review.js";
import { policySeries } from "../lib/theme.js";
import { ladderParts } from "./ladder.js";

const BOUND_POLL_MS = 200;

/** A larger run computes its ladder and its bound only when asked, because that can take minutes. */
const SMALL_RUN = { arrivals: 20_000, steps: 100_000 };

/** @param {Frame} frame */
const isSmall = (frame) =>
  frame.step <= SMALL_RUN.steps &&
  (itemsArrive(frame) ? !frame.open && !frame.endless : frame.arrivals <= SMALL_RUN.arrivals);

/**
 * A bar for each policy, and one for the upper bound.
 * @type {(frame: Frame, answer: Answer) => HTMLElement[]}
 */
function utilityBars(frame, { upperBound, policies }) {
  const { racers } = frame;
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
  const label = (/** @type {string} */ policy) =>
    present([policy, policies.find((each) => each.policy === policy)?.advantage]).join(", ");
  const rows = racers
    .toSorted((a, b) => b.utility - a.utility)
    .map((each) => row(label(each.policy), each.utility, `series-${policySeries(frame, each.policy)}`));
  return upperBound === null ? rows : [row("The best possible is at most", upperBound, "limit"), ...rows];
}

/**
 * The ladder of a finished run, with the file that its first rung scores.
 * @param {Review} review
 */
function ladderCard(review) {
  const node = el("section", { class: "card ladder", hidden: true });
  const [progress, problem] = [el("p", { class: "hint", role: "status" }), problemLine()];
  const button = el("button", { type: "button", onclick: load }, "What would a file or live choice gain?");
  const onclick = () => problem.attempt(() => review.download("playlist", { policy: null }));
  const download = el("button", { type: "button", class: "primary", onclick }, "Playlist for tomorrow");

  async function load() {
    button.hidden = true;
    setText(progress, "Working out what a file, live choice and knowing all tastes would gain…");
    await problem.attempt(async () => {
      /** @type {Answer} */
      const { ladder } = await review.get("answer", { policy: null, ladder: true });
      review.hasLadder = true;
      if (ladder) node.replaceChildren(...present(ladderParts(ladder, download)), problem.node);
    });
    setText(progress, "");
    button.hidden = false;
  }

  return {
    node,
    /** @param {boolean} atOnce */
    async open(atOnce) {
      node.replaceChildren(el("h2", { class: "eyebrow" }, "The answer"), progress, problem.node, button);
      node.hidden = false;
      node.setAttribute("aria-label", "The answer");
      if (atOnce) await load();
    },
  };
}

/**
 * What a run opens on once it has ended: its ladder if it has one, and its race in a sentence.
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
  const [ladder, title] = [ladderCard(review), el("h2", { class: "eyebrow" }, "The answer")];
  const advice = el("p", { class: "hint", hidden: true });
  let hasAsked = false;

  /** @param {Answer} reply */
  function show(reply) {
    setText(sentence, reply.sentence);
    setText(leftOut, reply.leftOut);
    bars.replaceChildren(...utilityBars(review.frame, reply));
  }

  /** @param {boolean} bound */
  async function load(bound) {
    /** @type {Answer} */
    const reply = await review.get("answer", { policy: null, bound });
    review.upperBound = reply.upperBound;
    show(reply);
    return reply;
  }

  /**
   * Shows the valid bounds that the server finds on its way to the last one.
   * @param {Promise<unknown>} last
   */
  async function followBound(last) {
    const ended = last.then(
      () => null,
      () => null,
    );
    for (;;) {
      const pause = new Promise((resolve) => setTimeout(resolve, BOUND_POLL_MS, true));
      if (!(await Promise.race([ended, pause]))) return;
      const soFar = review.get("answer", { policy: null, boundSoFar: true }).catch(() => null);
      const reply = await Promise.race([ended, soFar]);
      if (reply) show(reply);
    }
  }

  async function addBound() {
    button.hidden = true;
    setText(progress, "Working out how near this is to the best possible…");
    try {
      const last = load(true);
      await followBound(last);
      await last;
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
    const reply = await load(false);
    let opening;
    if (reply.ladder) {
      setText(advice, reply.ladder.notes.join(" "));
      advice.hidden = false;
    } else if (frame.state === "finished" && !itemsArrive(frame)) {
      setText(title, "This run");
      race.setAttribute("aria-label", "This run");
      opening = ladder.open(isSmall(frame));
    }
    if (frame.state === "finished" && isSmall(frame)) await addBound();
    else button.hidden = frame.state !== "finished";
    await opening;
  }

  /** @param {Frame} frame */
  const ask = (frame) => start(frame).catch((failure) => setText(progress, errorMessage(failure)));
  addEventListener("reconnected", () => {
    if (!progress.textContent.includes(UNREACHABLE)) return;
    setText(progress, "");
    ask(review.frame);
  });

  const alone =
    review.frame.racers.length === 1 && "Race it against another policy to see how much better it is.";
  const words = el("div", {}, title, sentence, leftOut, advice);
  words.append(...present([alone && el("p", { class: "hint" }, alone), progress, button]));
  const hint = el(
    "p",
    { class: "hint" },
    "Utility: how much of what they want people get, summed over everyone.",
  );
  const race = el(
    "section",
    { class: "card answer", "aria-label": "The answer" },
    words,
    el("div", {}, bars, hint),
  );
  return {
    node: el("div", { class: "answers span-12" }, ladder.node, race),
    update(frame) {
      if (!hasAsked) ask(frame);
      hasAsked = true;
    },
  };
}
