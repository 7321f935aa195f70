/** @import { Alternative, Explanation } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { bar, card, el, empty, present } from "../lib/dom.js";
import { figure, people, whole } from "../lib/format.js";
import { oneAtATime, problemLine } from "../lib/review.js";
import { length, moment } from "../lib/time.js";

const NAMES_AT_FIRST = 3;
const OUTSIDE = "A program outside the server chose it.";

/** @typedef {{gain: number, duration?: number, pinned?: boolean}} Choice */

const perStep = (/** @type {Choice} */ choice) => choice.gain / (choice.duration ?? 1);

const isOutside = (/** @type {string} */ policy) => /^outside(-|$)/.test(policy);

const isEdited = (/** @type {string} */ policy) => policy.startsWith("edited-");

/** Whether a policy picks without looking at who is there. */
const isBlind = (/** @type {string} */ policy) => /^(random|playlist|fixed|loop-top-\d+)$/.test(policy);

/**
 * Why a policy made a pick, in a sentence.
 * @param {string} policy
 * @param {Choice} pick
 * @param {Choice[] | null} runnersUp the best of the other allowed items, if they are known
 * @param {boolean} [mayBeDropped] whether a pool may not have held them
 */
export function whyChosen(policy, pick, runnersUp, mayBeDropped = false) {
  if (pick.pinned) return "It is pinned to this time.";
  if (isOutside(policy)) return OUTSIDE;
  if (isEdited(policy)) return "It was locked, kept from the earlier schedule, or fitted between such picks.";
  if (isBlind(policy)) {
    return `${policy === "playlist" ? "Your playlist" : policy} plays without looking at who is here.`;
  }
  if (!runnersUp || (policy !== "plan" && policy !== "greedy")) return `${policy} chose it.`;
  const more = [pick, ...runnersUp].some((each) => (each.duration ?? 1) > 1) ? "more for its length" : "more";
  if (!runnersUp.some((other) => perStep(other) > perStep(pick) * (1 + 1e-9))) {
    return pick.gain === 0 ? "It fills what would be silence." : `No other allowed item would add ${more}.`;
  }
  if (policy === "greedy") {
    return mayBeDropped ? `No other allowed item in the pool would add ${more}.` : "greedy chose it.";
  }
  const dropped = mayBeDropped ? ", or the pool did not hold it" : "";
  return `Another item would add ${more} now, but plan expects to do better by waiting with it${dropped}.`;
}

/**
 * Why a policy that was not told the true tastes made a pick.
 * @param {string} policy
 * @param {Choice} pick
 * @param {number} [expected] the gain that it expected, if that is known
 */
export function whyExpected(policy, pick, expected) {
  if (pick.pinned || isBlind(policy) || isOutside(policy) || isEdited(policy) || policy === "hindsight") {
    return whyChosen(policy, pick, null);
  }
  const basis = policy === "learn" ? "what it had learned" : "what it was told";
  return expected === undefined
    ? `${policy} chose it from ${basis}, without knowing their true tastes.`
    : `From ${basis}, ${policy} expected it to add ${expected > 0 ? figure(expected) : "nothing"}.`;
}

/** @param {Explanation} explanation */
function whoGained({ pick, present: here, hadItAlready }) {
  const had = hadItAlready > 0 ? ` ${whole(hadItAlready)} had it already.` : "";
  if (pick.pinned && pick.served === 0) return "";
  if (here === 0) return "Nobody was here.";
  if (pick.served === 0) return `It added nothing for the ${people(here)} here.${had}`;
  return `It reached ${whole(pick.served)} of the ${people(here)} here, and added ${figure(pick.gain)}.${had}`;
}

/** @param {Explanation} explanation */
export function reachedList({ pick, reached }) {
  const list = el("ul", { class: "names", tabindex: -1 });
  /** @param {number} count */
  function show(count) {
    const names = reached
      .slice(0, count)
      .map((each) => el("li", { title: `Gained ${figure(each.gain)}` }, each.demand));
    const more = `and ${whole(pick.served - names.length)} more`;
    const onclick = () => show(reached.length).focus();
    const rest =
      count < reached.length ? el("button", { type: "button", class: "link", onclick }, more) : more;
    list.replaceChildren(...names, ...(names.length < pick.served ? [el("li", {}, rest)] : []));
    return list;
  }
  return show(NAMES_AT_FIRST);
}

/** @type {(explanation: Explanation, review: Review) => (Node | string)[]} */
function content(explanation, { frame, racer }) {
  const { pick, expected, outside, runnersUp, barred } = explanation;
  const why = outside
    ? OUTSIDE
    : expected === null
      ? whyChosen(racer.policy, pick, runnersUp, Boolean(frame.pool))
      : whyExpected(racer.policy, pick, expected);
  const wouldHave = expected === null ? "would have added" : "would truly have added";
  const choices = [...barred, { ...pick, rule: null, reason: null }, ...(runnersUp ?? [])];
  const most = Math.max(...choices.map(perStep));
  const timed = choices.some((each) => each.duration > 1);
  const row = (/** @type {Alternative} */ each) =>
    el(
      "li",
      { class: each.item === pick.item ? "chosen" : "" },
      el("span", { class: "name", title: each.label }, each.label),
      el(
        "span",
        { class: "number" },
        `${figure(each.gain)}${timed ? ` in ${length(each.duration, frame)}` : ""}`,
      ),
      bar(perStep(each) / most, each.item === pick.item ? "" : each.rule ? "full" : "faint"),
      each.rule &&
        el("span", { class: "hint rule" }, `Barred: ${present([each.rule, each.reason]).join(". ")}`),
    );
  const howLong = pick.duration > 1 ? `, for ${length(pick.duration, frame)}` : "";
  return present([
    el("p", { class: "eyebrow" }, `${moment(pick.step, frame)}${howLong}`),
    el("p", { class: "title" }, pick.label),
    el("p", {}, `${whoGained(explanation)} ${why}`),
    pick.served > 0 && el("h3", {}, "Whom it reached"),
    pick.served > 0 && reachedList(explanation),
    choices.length > 1 &&
      el("h3", {}, frame.pool ? `What items ${wouldHave}, held or not` : `What each ${wouldHave}`),
    choices.length > 1 &&
      el("ol", { class: "bars" }, ...choices.toSorted((a, b) => perStep(b) - perStep(a)).map(row)),
  ]);
}

/**
 * Explains the pick that is selected in the schedule.
 * @param {Review} review
 */
export function whyCard(review) {
  const problem = problemLine();
  const body = el("div", { class: "fill", tabindex: 0, role: "group", "aria-label": "The selected pick" });

  async function load() {
    const [step, { policy }] = [review.selectedStep, review.racer];
    if (step === null) return body.replaceChildren(empty("No pick is selected."));
    const explanation = await review.get(`schedule/${step}`).catch((failure) => {
      body.replaceChildren();
      throw failure;
    });
    if (policy === review.racer.policy) body.replaceChildren(...content(explanation, review));
  }

  review.addEventListener(
    "select",
    oneAtATime(() => problem.attempt(load)),
  );
  return card("Why this pick", "", "why-card span-5", problem.node, body);
}
