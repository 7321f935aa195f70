/** @import { Breaches, RuleReport } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { card, el, present, table } from "../lib/dom.js";
import { counted, whole } from "../lib/format.js";
import { oneAtATime, problemLine } from "../lib/review.js";

/**
 * Each breach or shortfall, with its time, its rule and its cause.
 * @type {(breaches: Breaches, review: Review) => HTMLElement}
 */
export const breachList = ({ total, first }, review) =>
  el(
    "ul",
    { class: "breaches" },
    ...first.map(({ step, time, rule, detail, cause }) =>
      el(
        "li",
        {},
        el("button", { type: "button", class: "link", onclick: () => review.seek(step) }, time),
        el("strong", {}, rule),
        el("span", {}, `${present([detail, cause]).join(". ")}.`),
      ),
    ),
    total > first.length && el("li", {}, `and ${whole(total - first.length)} more`),
  );

/** @type {(report: RuleReport, review: Review) => (Node | string)[]} */
function content({ picks, picksTried, items, rules, breaches }, review) {
  const skips = rules.some((each) => each.skipped > 0);
  const headings = ["Rule", "#Picks at which it barred items", "#Items barred then, on average"];
  const rows = rules.map(({ sentence, barredAt, barred, skipped }) => [
    sentence,
    whole(barredAt),
    barredAt > 0 ? whole(barred / barredAt) : "–",
    ...(skips ? [whole(skipped)] : []),
  ]);
  const tried = picksTried < picks ? `an even sample of ${whole(picksTried)} of the` : "the";
  return present([
    breaches.total === 0 ? el("p", { class: "kept" }, "Every rule is kept.") : breachList(breaches, review),
    table([...headings, ...(skips ? ["#Entries skipped"] : [])], rows),
    el(
      "p",
      { class: "hint" },
      `Counted at ${tried} ${counted(picks, "pick")} that no rule placed, among ${counted(items, "item")}.`,
      " An item that two rules bar counts for both.",
    ),
  ]);
}

/**
 * What each rule barred, and where the schedule falls short of one. It fetches the report for the whole page.
 * @param {Review} review
 */
export function rulesCard(review) {
  const [problem, body] = [problemLine(), el("div", { class: "stack" })];
  const node = card("What the rules did", "", "rule-report span-12", problem.node, body);

  async function load() {
    const { policy } = review.racer;
    /** @type {RuleReport} */
    const report = await review.get("rules").catch((failure) => {
      node.hidden = false;
      throw failure;
    });
    if (policy !== review.racer.policy) return;
    node.hidden = report.rules.length === 0;
    body.replaceChildren(...content(report, review));
    review.rules = report;
    review.emit("rules");
  }

  const reload = oneAtATime(() => problem.attempt(load));
  node.hidden = true;
  review.addEventListener(
    "change",
    () => review.frame.state === "finished" && !review.frame.pool && reload(),
  );
  return node;
}
