/** @import { Frame, Part } from "../lib/types.js" */
import { bar, el, empty, notice, redrawOnChange } from "../lib/dom.js";
import { hasEnded, itemsArrive, people, racerOf, whole } from "../lib/format.js";
import { watch } from "../lib/live.js";
import { Review } from "../lib/review.js";
import { policySeries } from "../lib/theme.js";
import { answer } from "../parts/answer.js";
import { audienceParts } from "../parts/audience.js";
import { controls } from "../parts/controls.js";
import { connectionBanner } from "../parts/connection.js";
import { editCard } from "../parts/edit.js";
import { leftOutCard } from "../parts/left-out.js";
import { policyChoice } from "../parts/policy-choice.js";
import { poolCard, poolNow } from "../parts/pool.js";
import { rankingParts } from "../parts/ranking.js";
import { reviewBar } from "../parts/review-bar.js";
import { rulesCard } from "../parts/rules.js";
import { scheduleCards } from "../parts/schedule.js";
import { stateBadge } from "../parts/summary.js";
import { timelineCard } from "../parts/timeline.js";
import { weekCard } from "../parts/week.js";
import { whyCard } from "../parts/why.js";

/**
 * @param {Frame} first
 * @returns {Part}
 */
function heading(first) {
  let frame = first;
  const node = el("header", { class: "heading span-12" });
  const isRace = first.racers.length > 1;
  const policies = isRace ? `${first.racers.length} policies` : `Policy ${first.policy}`;
  const draw = redrawOnChange(node, () => [
    el("div", { class: "top" }, el("h1", {}, frame.name), stateBadge(frame)),
    el(
      "p",
      { class: "hint" },
      `${policies} · seed ${frame.seed} · guarantee${isRace ? ` of ${frame.policy}` : ""}:  ${frame.guarantee.replace(": ", "; ")} · `,
      el("a", { href: `/again/${frame.id}` }, "Run again with changes"),
    ),
    frame.error && el("p", { class: "problem", role: "alert" }, `The run failed: ${frame.error}`),
  ]);
  return {
    node,
    update(latest) {
      frame = latest;
      draw([frame.policy, frame.state, frame.clock === "manual"]);
    },
  };
}

/**
 * How much of a known audience has come and gone.
 * @returns {Part}
 */
function progress() {
  const node = el("div", { class: "run-progress span-12", role: "progressbar", "aria-label": "Progress" });
  return {
    node,
    update(frame) {
      const [{ audienceSize }, { left }] = [frame, racerOf(frame)];
      node.hidden = !audienceSize;
      if (!audienceSize) return;
      node.setAttribute("aria-valuenow", String(Math.floor((100 * left) / audienceSize)));
      const text = `${whole(left)} of ${people(audienceSize)} have come and gone`;
      node.replaceChildren(bar(left / audienceSize), el("span", { class: "hint" }, text));
    },
  };
}

/**
 * A card that follows the review, and not the frames.
 * @type {(node: HTMLElement) => Part}
 */
const still = (node) => ({ node, update() {} });

/**
 * The page's parts in order: while the run is under way, and once it has ended.
 * @param {Review} review
 * @returns {{underWay: Part[], ended: Part[]}}
 */
function layouts(review) {
  const first = review.frame;
  const [top, choice, leftOut] = [heading(first), reviewBar(review), still(leftOutCard(review))];
  const notes = still(el("p", { class: "notes span-12" }, first.notes?.join("\n")));
  const policy = policyChoice(review);
  if (itemsArrive(first)) {
    const ranking = rankingParts(review);
    return {
      underWay: [top, controls(first), policy, ...ranking, choice, leftOut, notes],
      ended: [top, answer(review), policy, ...ranking, choice, leftOut, notes],
    };
  }
  const pool = poolCard(review);
  const { schedule, mostPlayed } = scheduleCards(review, (plays) => pool.show(review.frame, plays));
  const picks = [
    weekCard(review),
    schedule,
    whyCard(review),
    editCard(review),
    rulesCard(review),
    timelineCard(review),
    mostPlayed,
    ...(first.pool ? [pool.node] : []),
  ].map(still);
  const { tiles, totals, race, now, charts } = audienceParts(review);
  const held = first.pool ? [poolNow(first)] : [];
  return {
    underWay: [
      top,
      controls(first),
      progress(),
      policy,
      tiles,
      race,
      ...now,
      ...held,
      ...charts,
      choice,
      ...picks,
      leftOut,
      notes,
    ],
    ended: [top, answer(review), policy, choice, totals, ...picks, leftOut, race, ...charts, notes],
  };
}

/**
 * @param {HTMLElement} main
 * @param {string} id
 */
export function runPage(main, id) {
  const grid = el("div", { class: "grid" }, el("div", { class: "span-12" }, empty("Connecting…")));
  const banner = connectionBanner(grid);
  /** @type {{review: Review, underWay: Part[], ended: Part[]} | undefined} */
  let page;
  /** @type {Part[]} */
  let parts = [];

  /** @param {Frame} frame */
  function show(frame) {
    if (!page) {
      document.title = `${frame.name} · Setlist`;
      const review = new Review(frame);
      review.addEventListener("policy", () => showPolicy(review.racer.policy));
      page = { review, ...layouts(review) };
      main.replaceChildren(banner.node, grid);
    }
    page.review.frame = frame;
    // The first frame is of the run's own policy, and a race that ends moves on to its winner.
    showPolicy(page.review.racer.policy);
    if (frame.policy !== page.review.racer.policy) return;
    const layout = hasEnded(frame) ? page.ended : page.underWay;
    if (layout !== parts) {
      parts = layout;
      grid.replaceChildren(...parts.map((part) => part.node));
    }
    grid.className = `grid series-${policySeries(frame)} ${hasEnded(frame) ? "ended" : ""}`;
    page.review.update(frame);
    parts.forEach((part) => part.update(frame));
  }

  const missing = notice(
    "No such run",
    "The run was deleted, or is being resumed after a failure. A resumed run will appear here.",
    el("a", { class: "button primary", href: "/#runs" }, "See the runs"),
  );
  main.replaceChildren(banner.node, grid);
  const showPolicy = watch(id, show, (connection) => {
    banner.show(connection);
    if (connection === "gone" && !page && !missing.isConnected) main.replaceChildren(missing);
  });
}
