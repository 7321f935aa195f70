/** @import { EditCheck, Entry, Lock } from "../lib/types.js" */
/** @import { Review } from "../lib/review.js" */
import { card, el, present, setText } from "../lib/dom.js";
import { counted, figure, whole } from "../lib/format.js";
import { oneAtATime, problemLine, searchBox } from "../lib/review.js";
import { hasClock, length, moment, stepAt } from "../lib/time.js";
import { button } from "./inputs.js";
import { breachList } from "./rules.js";

/** @param {EditCheck} check */
function cost({ before, after }) {
  const change = after - before;
  if (Math.abs(change) <= 1e-9 * before) return "Utility stays the same for this audience.";
  const share = before > 0 ? ` (${Number(((100 * Math.abs(change)) / before).toPrecision(2))}%)` : "";
  const verb = change < 0 ? "falls" : "rises";
  return `Utility ${verb} by ${figure(Math.abs(change))}${share} for this audience, before the rest is filled in.`;
}

/**
 * The controls that replace, move or lock the selected pick.
 * @param {Review} review
 * @param {ReturnType<typeof problemLine>} problem
 */
function pickControls(review, problem) {
  /** @type {Entry | undefined} */
  let pick;
  const { frame, edits } = review;
  /** The selected pick as the edits leave it. */
  const current = () =>
    pick && (edits.locks.get(pick.step) ?? (edits.removed.has(pick.step) ? undefined : pick));
  const [title, matches] = [el("p", { class: "title" }), el("ul", { class: "matches" })];

  const find = oneAtATime(() =>
    problem.attempt(async () => {
      const words = search.value.trim();
      const step = pick?.step;
      /** @type {{item: string, label: string, duration: number, rule: string | null}[]} */
      const items =
        words && step !== undefined ? await review.get("replacements", { search: words, step }) : [];
      if (step !== pick?.step || step === undefined) return;
      matches.replaceChildren(
        ...items.map(({ item, label, duration, rule }) =>
          el(
            "li",
            {},
            button(label, "link", () => edits.lock({ step, item, label })),
            el(
              "span",
              { class: "hint" },
              present([length(duration, frame), rule && `Barred: ${rule}`]).join(" · "),
            ),
          ),
        ),
        ...present([words && items.length === 0 && el("li", { class: "hint" }, "No item matches.")]),
      );
    }),
  );
  const search = searchBox("Replace with…", find);

  const target = el("input", { class: "go-to", "aria-label": "Move to" });
  target.placeholder = hasClock(frame) ? "14:30" : "Step";
  async function move() {
    const from = current();
    const step = from ? stepAt(target.value, frame, from.step, frame.step) : null;
    if (!from || step === null || step < 0 || step >= frame.step) {
      throw new Error(
        hasClock(frame)
          ? "Type a time of the run, such as 14:30, or 2 14:30 for day 2."
          : "Type a step of the run.",
      );
    }
    /** @type {Entry} */
    const near = (await review.get("schedule", { step, limit: 1 })).picks[0];
    const fills = near.step <= step && step < near.step + near.duration;
    const to = !fills ? step : near.pinned ? near.step + near.duration : near.step;
    target.value = "";
    edits.move(from, to);
  }
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    problem.attempt(move);
  };
  const lock = button("Lock", "", () => {
    const chosen = current();
    if (chosen) edits.toggleLock(chosen, chosen.item === pick?.item);
  });
  const moveButton = el("button", {}, "Move");
  const controls = el(
    "div",
    { class: "toolbar" },
    search,
    el("form", { class: "toolbar", onsubmit }, target, moveButton),
    lock,
  );

  function draw() {
    const chosen = current();
    const name = pick?.pinned ? `${pick.label}, which its rule places` : (chosen?.label ?? "to be filled in");
    setText(title, pick ? `${moment(pick.step, frame)}: ${name}` : "Choose a pick in the schedule.");
    controls.hidden = !pick || pick.pinned;
    lock.disabled = moveButton.disabled = !chosen;
    setText(lock, pick && edits.locks.has(pick.step) ? "Unlock" : "Lock");
    search.value = "";
    matches.replaceChildren();
  }

  async function load() {
    const step = review.selectedStep;
    pick = step === null ? undefined : (await review.get("schedule", { step, limit: 1 })).picks[0];
    draw();
  }

  const reload = oneAtATime(() => problem.attempt(load));
  review.addEventListener("select", () => review.rules?.whyNoEdits === null && reload());
  review.addEventListener("rules", () => review.rules?.whyNoEdits === null && reload());
  edits.addEventListener("change", draw);
  return el("div", { class: "stack" }, title, controls, matches);
}

/**
 * Edits a finished schedule, and starts the run that fills in the rest.
 * @param {Review} review
 */
export function editCard(review) {
  const { edits, frame } = review;
  const problem = problemLine();
  const [origin, locks] = [el("p"), el("ul", { class: "locks", "aria-label": "Locked picks" })];
  const locksTitle = el("h3", {}, "Locked");
  const verdict = el("div", { class: "stack", role: "status" });
  const fill = button("Fill in the rest", "primary", async () => {
    fill.disabled = true;
    await problem.attempt(() => review.startRun("edits", edits.body()));
    fill.disabled = false;
  });
  const undo = button("Undo", "", () => edits.undo());

  const check = oneAtATime(() =>
    problem.attempt(async () => {
      const body = edits.body();
      if (!edits.hasChanges) return;
      /** @type {EditCheck} */
      const reply = await review.post("edits", body, { dryRun: true });
      if (body !== edits.body() || !edits.hasChanges) return;
      const { breaches } = reply;
      fill.disabled = false;
      verdict.replaceChildren(
        el("p", {}, cost(reply)),
        breaches.total === 0
          ? el("p", { class: "kept" }, "The edits break no rule.")
          : breachList(breaches, review),
      );
    }),
  );

  /** @param {Lock} lock */
  const row = ({ step, label }) =>
    el(
      "li",
      {},
      button(moment(step, frame), "link", () => review.seek(step)),
      el("span", {}, label),
    );

  edits.addEventListener("change", () => {
    locks.replaceChildren(...[...edits.locks.values()].toSorted((a, b) => a.step - b.step).map(row));
    locksTitle.hidden = edits.locks.size === 0;
    fill.disabled = true;
    undo.disabled = !edits.hasChanges;
    verdict.replaceChildren();
    check();
  });
  const node = card(
    "Edit",
    "A pick that you replace or move is locked. Filling in makes a new run, which keeps other picks where it can.",
    "edit span-12",
    origin,
    el(
      "div",
      { class: "breakdowns" },
      pickControls(review, problem),
      el("div", {}, locksTitle, locks, verdict, problem.node, el("div", { class: "toolbar" }, fill, undo)),
    ),
  );
  node.hidden = true;
  review.addEventListener("change", () => {
    node.hidden = true;
    edits.reset([]);
  });
  review.addEventListener("rules", () => {
    const { rules } = review;
    if (!rules) return;
    node.hidden = rules.whyNoEdits !== null;
    const { refill } = rules;
    const silence = refill?.silence
      ? ` No allowed item fitted ${length(refill.silence, frame)}, which is silent.`
      : "";
    origin.hidden = !refill;
    if (refill) {
      setText(
        origin,
        `Filling in kept ${whole(refill.kept)} of ${counted(refill.planned, "pick")} at their times, and placed ${whole(refill.placed)}.${silence}`,
      );
    }
    edits.reset(rules.locks);
  });
  return node;
}
