/** @import { YamlDocument } from "../lib/document.js" */
/** @import { JobHeading } from "../lib/jobs.js" */
import { errorMessage, request } from "../lib/api.js";
import { el, setText } from "../lib/dom.js";
import { JOBS } from "../lib/jobs.js";
import { button } from "./inputs.js";

const TYPING_PAUSE_MS = 500;

/**
 * The bar that checks a plan or an experiment on the server after each change, and starts it.
 * @param {string} kind
 * @param {YamlDocument} job
 * @param {object} page
 * @param {() => string[][]} page.query the request's parameters
 * @param {(error: string) => string} page.mark shows an error in the page, and returns it as the bar should
 * @param {() => void} page.showError brings the place of the latest error into view
 */
export function jobLauncher(kind, job, { query, mark, showError }) {
  const [problem, status] = [el("p", { class: "problem", role: "alert" }), el("p", { role: "status" })];
  const start = button("Start", "primary", run);
  let [version, timer, isChecking, isStarting] = [0, 0, false, false];
  /** @type {string | undefined} The id of the job that is running. */
  let runningId;

  /** @param {boolean} dryRun */
  const send = async (dryRun) =>
    (
      await request(`/${kind}?${new URLSearchParams([...query(), ["dryRun", String(dryRun)]])}`, {
        method: "POST",
        body: job.text(),
        type: "application/yaml",
      })
    ).json();

  /** @type {(text: string, error: string) => void} */
  function show(text, error) {
    setText(status, text);
    setText(problem, mark(error).replace(/^\w+:(\d+)(?::\d+)?/, "Line $1"));
  }

  /** A check reads all the data, so it would disturb a running job, and only one is made at a time. */
  async function check() {
    if (isChecking || isStarting || runningId) return;
    const checked = version;
    isChecking = true;
    await send(true).then(
      ({ outline }) => checked === version && show(`Ready: ${outline}.`, ""),
      (failure) => checked === version && show("", errorMessage(failure)),
    );
    isChecking = false;
    if (checked !== version) check();
  }

  function refresh() {
    version++;
    clearTimeout(timer);
    if (runningId) return;
    timer = setTimeout(check, TYPING_PAUSE_MS);
    if (!problem.textContent) setText(status, "Checking…");
  }

  async function run() {
    version++;
    isStarting = start.disabled = true;
    show("Reading the data…", "");
    try {
      location.assign(`/${kind}/${(await send(false)).id}`);
    } catch (failure) {
      isStarting = start.disabled = false;
      show("", errorMessage(failure));
      showError();
    }
  }

  job.onChange(refresh);
  addEventListener("reconnected", refresh);
  refresh();
  return {
    node: el(
      "section",
      { class: "launcher", "aria-label": "Launch" },
      el("div", { class: "messages" }, problem, status),
      el("div", { class: "actions" }, start),
    ),
    refresh,
    /** @param {JobHeading | undefined} running */
    setRunning(running) {
      if (isStarting || running?.id === runningId) return;
      runningId = running?.id;
      start.disabled = Boolean(running);
      refresh();
      if (!running) return;
      show("", "");
      const link = el("a", { href: `/${kind}/${running.id}` }, running.title);
      status.append(link, ` is running. The server runs one ${JOBS[kind].name} at a time.`);
    },
  };
}
