/** @import { Job } from "../lib/jobs.js" */
import { download, errorMessage, get, request } from "../lib/api.js";
import { el, notice, redrawOnChange, setText } from "../lib/dom.js";
import { JOBS, jobPath } from "../lib/jobs.js";
import { problemLine } from "../lib/review.js";
import { remembered } from "../lib/session.js";
import { dateTime } from "../parts/date.js";
import { button, fold, labelled } from "../parts/inputs.js";
import { jobBadge } from "../parts/job-list.js";
import { reportView } from "../parts/report.js";

const POLL_MS = 700;

/** @type {(feed: string, onSubmit: (rate: string) => void) => HTMLElement} */
function rateForm(feed, onSubmit) {
  const input = el("input", {
    id: `rate-${feed}`,
    required: true,
    placeholder: "2000/s",
    autocomplete: "off",
  });
  const submit = (/** @type {Event} */ event) => {
    event.preventDefault();
    onSubmit(input.value);
  };
  return el(
    "form",
    { class: "rate", onsubmit: submit },
    labelled(`New rate of ${feed}`, input),
    el("button", { "aria-label": `Change the rate of ${feed}` }, "Change"),
  );
}

/** @param {Job} job */
function warning({ state, error, report }) {
  if (error) return `The job failed: ${error}`;
  // A report says so itself.
  return state === "interrupted" && !report ? "The server stopped before any figures had been saved." : "";
}

/**
 * One comparison or load test: what it was asked to do, which cannot be edited here, and its report.
 * @param {HTMLElement} main
 * @param {string} kind
 * @param {string} id
 */
export async function jobResultPage(main, kind, id) {
  const { name, noun, formats } = JOBS[kind];
  const path = jobPath(kind, id);
  const all = el("a", { href: `/${kind}#earlier` }, `All ${name}s`);
  /** @type {Job | undefined} */
  const first = await get(path).catch((failure) =>
    errorMessage(failure).startsWith("there is no") ? undefined : Promise.reject(failure),
  );
  if (!first) {
    main.replaceChildren(
      notice(`No such ${name}`, "It was deleted, or is no longer among the latest 100.", all),
    );
    return;
  }
  const [badge, rates] = [el("span"), el("div", { class: "actions" })];
  const problem = problemLine();
  const banner = el("p", { class: "banner", role: "status" });
  const playlist = button("Playlist for tomorrow", "primary", () =>
    attempt(() => download(`${path}/report?format=m3u`, "tomorrow.m3u")),
  );
  const view = reportView("h2", playlist);
  let [isRunning, isComplete] = [true, false];

  /** @param {() => Promise<unknown>} action */
  const attempt = (action) =>
    problem.attempt(() =>
      action().catch((failure) => Promise.reject(errorMessage(failure).replace(/^rates:[\d:]* /, ""))),
    );
  const stop = button("Stop", "", () => attempt(() => request(`${path}/stop`, { method: "POST" })));
  const again = button("Run again with changes", "primary", () => {
    remembered(`draft-${kind}`, "").write(first.yaml);
    location.assign(`/${kind}`);
  });
  const downloads = el(
    "div",
    { class: "downloads", role: "group", "aria-label": "Download" },
    el("span", { class: "hint" }, "Download"),
    ...formats.map((format) =>
      button(format.toUpperCase(), "quiet", () =>
        attempt(() =>
          download(
            `${path}/report?format=${format}`,
            `${kind}-${id}${isComplete ? "" : "-unfinished"}.${format}`,
          ),
        ),
      ),
    ),
  );
  const drawRates = redrawOnChange(rates, (/** @type {string[]} */ feeds) =>
    feeds.map((feed) =>
      rateForm(feed, (rate) =>
        attempt(() => request(`${path}/rates`, { method: "POST", body: JSON.stringify({ [feed]: rate }) })),
      ),
    ),
  );

  /** @param {Job} job */
  function show(job) {
    [isRunning, isComplete] = [job.state === "running", job.complete];
    badge.replaceChildren(jobBadge(job));
    setText(banner, warning(job));
    [stop.hidden, again.hidden] = [!isRunning, isRunning];
    downloads.hidden = isRunning || !job.report;
    rates.hidden = !job.adjustable?.length;
    drawRates(job.adjustable ?? []);
    view.node.hidden = !job.report;
    if (job.report)
      view.update({
        ...job.report,
        title: isComplete ? "Results" : isRunning ? "Results so far" : "Incomplete results",
      });
  }

  async function poll() {
    await get(path).then(show, (failure) => setText(banner, errorMessage(failure)));
    if (isRunning) setTimeout(poll, POLL_MS);
  }

  document.title = `${first.title} · Setlist`;
  main.replaceChildren(
    banner,
    el(
      "header",
      { class: "heading" },
      el("div", { class: "top" }, el("h1", {}, first.title), badge),
      el("p", { class: "hint" }, `A ${name} from `, dateTime(first.created), " · ", all),
    ),
    el(
      "section",
      { class: "card job", "aria-label": noun },
      el("p", { class: "outline" }, `${noun}: ${first.outline}.`),
      fold("yaml", "Its YAML", el("pre", { class: "command" }, first.yaml)),
      rates,
      problem.node,
      el("div", { class: "actions" }, stop, again, downloads),
    ),
    view.node,
  );
  show(first);
  if (isRunning) setTimeout(poll, POLL_MS);
}
