/** @import { JobHeading } from "../lib/jobs.js" */
import { errorMessage, get, request } from "../lib/api.js";
import { card, el, empty, redrawOnChange, setText } from "../lib/dom.js";
import { JOBS, jobPath } from "../lib/jobs.js";
import { dateTime, exactTime } from "./date.js";
import { button } from "./inputs.js";

const REFRESH_MS = 2000;

/** @param {JobHeading} job */
export function jobBadge({ state, complete, error }) {
  const tone = state === "running" ? "running" : complete && !error ? "finished" : "failed";
  const text = error ? "failed" : state === "ended" && !complete ? "stopped" : state;
  return el("span", { class: `badge ${tone}` }, text);
}

/**
 * The stored jobs of one kind, kept up to date.
 * @param {string} kind
 * @param {JobHeading[]} initial
 * @param {(running: JobHeading | undefined) => void} onRefresh
 */
export function jobList(kind, initial, onRefresh) {
  const { name } = JOBS[kind];
  const [body, problem] = [el("div"), el("p", { class: "problem", role: "alert" })];

  /** @param {JobHeading} job */
  function row(job) {
    const exactName = `${job.title} from ${exactTime(job.created)}`;
    const remove = () =>
      confirm(`Delete ${exactName} and its result?\n\n${job.outline} · id ${job.id}`) &&
      refresh(request(jobPath(kind, job.id), { method: "DELETE" }));
    return el(
      "li",
      {},
      el(
        "div",
        { class: "about" },
        el(
          "div",
          { class: "line" },
          el("a", { href: `/${kind}/${job.id}` }, job.title),
          el("span", { class: "hint" }, dateTime(job.created)),
          (!job.complete || job.error) && jobBadge(job),
        ),
        el("span", { class: "hint" }, job.complete ? job.outline : `Planned: ${job.outline}`),
        job.verdict && el("span", { class: `outcome ${job.verdict.good ? "good" : ""}` }, job.verdict.text),
      ),
      job.state !== "running" && button("Delete", "quiet", remove, { "aria-label": `Delete ${exactName}` }),
    );
  }
  const draw = redrawOnChange(body, (/** @type {JobHeading[]} */ jobs) => [
    jobs.length > 0 ? el("ul", { class: "jobs" }, ...jobs.map(row)) : empty(`No ${name}s yet.`),
  ]);

  /** @param {JobHeading[]} jobs */
  function show(jobs) {
    draw(jobs);
    onRefresh(jobs.find((job) => job.state === "running"));
  }

  /** @param {Promise<unknown>} [after] */
  async function refresh(after) {
    try {
      await after;
      show(await get(`/${kind}/jobs`));
      setText(problem, "");
    } catch (failure) {
      setText(problem, `This list is stale. ${errorMessage(failure)}`);
    }
  }

  const poll = () => setTimeout(() => (document.hidden ? poll() : refresh().then(poll)), REFRESH_MS);
  show(initial);
  poll();
  const node = card(`Earlier ${name}s`, "The latest 100 are kept.", "", problem, body);
  node.id = "earlier";
  return node;
}
