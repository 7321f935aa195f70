/** @import { Part } from "../lib/types.js" */
/** @import { Query, Review } from "../lib/review.js" */
import { el, setText } from "../lib/dom.js";
import { hasEnded, itemsArrive, whole } from "../lib/format.js";
import { problemLine } from "../lib/review.js";
import { hasClock, moment } from "../lib/time.js";

/**
 * Says how far the cards below it go, and has the chosen policy's downloads.
 * @param {Review} review
 * @returns {Part}
 */
export function reviewBar(review) {
  const problem = problemLine();
  const policies = el("strong", { hidden: review.frame.racers.length < 2 });

  /** @type {(name: string, format: string, route: string, query?: () => Query) => HTMLElement} */
  function file(name, format, route, query = () => ({ format: format.toLowerCase() })) {
    const onclick = async () => {
      button.disabled = true;
      await problem.attempt(() => review.download(route, query()));
      button.disabled = false;
    };
    const button = el(
      "button",
      { type: "button", onclick },
      `${name} `,
      el("span", { class: "hint" }, format),
    );
    return button;
  }

  const ranks = itemsArrive(review.frame);
  const caption = el("span", { class: "hint" });
  const [playlist, replay] = [file("Playlist", "M3U", "schedule"), file("Replay", "M3U", "schedule")];
  const warning = el("p", { class: "hint" });
  const timing = el("p", { class: "problem", role: "alert", hidden: true });
  const downloads = el(
    "div",
    { class: "downloads", role: "group", "aria-label": "Download" },
    caption,
    file("Report", "HTML", "report", () => ({ bound: review.upperBound !== null, ladder: review.hasLadder })),
    file(ranks ? "Ranking" : "Schedule", "CSV", "schedule"),
    !ranks && playlist,
    !ranks && replay,
    file("Listeners", "CSV", "outcomes"),
    file("Result", "JSON", "result", () => ({ bound: review.upperBound !== null })),
    file("Scenario", "JSON", "scenario", () => ({})),
  );
  const [title, asOf] = [el("h2"), el("span", { class: "hint" })];
  const refresh = el("button", { type: "button", class: "quiet", onclick: () => review.refresh() }, "Update");
  const nextWeek = el("button", { type: "button", hidden: true });
  nextWeek.addEventListener("click", async () => {
    nextWeek.disabled = true;
    await problem.attempt(() => review.startRun("next-week"));
    nextWeek.disabled = false;
  });
  const node = el(
    "section",
    { id: "review", class: "card review-bar span-12", "aria-label": "Policy and downloads" },
    el("div", { class: "top" }, title, policies, asOf, refresh, el("span", { class: "spacer" }), nextWeek),
    downloads,
    timing,
    warning,
    problem.node,
  );

  function update() {
    const { frame, shown, racer } = review;
    setText(policies, racer.policy);
    const subject = hasEnded(frame) ? "The details" : "So far";
    setText(title, `${subject}${policies.hidden ? "" : " for"}`);
    const reached =
      shown && (ranks ? `After ${whole(shown.step)} items` : `Up to ${moment(shown.step, frame)}`);
    setText(asOf, reached && !hasEnded(frame) ? reached : "");
    refresh.hidden = !shown || shown.step === frame.step;
    setText(caption, frame.state === "finished" ? "Download" : "Download, marked as unfinished");
    const days = (frame.step * (frame.stepSeconds ?? 0)) / 86400;
    setText(nextWeek, Math.round(days) === 7 ? "Schedule next week" : "Schedule what follows");
    nextWeek.hidden = review.rules?.whyNoNextWeek !== null;
    setText(warning, review.replay ?? "");
    playlist.hidden = review.replay !== null;
    replay.hidden = warning.hidden = review.replay === null;
  }

  problem.attempt(async () => {
    review.caveats = (await review.get("answer", { policy: null })).policies;
    update();
  });

  let timedFor = "";
  async function showTiming() {
    const key = `${review.racer.policy} ${review.shown?.step}`;
    if (!review.shown || !hasClock(review.frame) || key === timedFor) return;
    timedFor = key;
    /** @type {{m3uWarnings: string[]}} */
    const { m3uWarnings } = await review.get("schedule", { limit: 1 });
    if (key !== timedFor) return;
    setText(timing, m3uWarnings.map((each) => `The M3U ${each}.`).join(" "));
    timing.hidden = m3uWarnings.length === 0;
  }

  review.addEventListener("change", update);
  review.addEventListener("change", () => problem.attempt(showTiming));
  review.addEventListener("rules", update);
  // A run under way loads nothing for these cards until they come into view.
  new IntersectionObserver(
    (entries) => entries.some((each) => each.isIntersecting) && !review.shown && review.refresh(),
    {
      rootMargin: "100000px 0px 0px",
    },
  ).observe(node);
  return { node, update };
}
