/** @import { Extension } from "../lib/types.js" */
/** @import { Report } from "../parts/report.js" */
import { download, errorMessage, get, request } from "../lib/api.js";
import { card, el, setText } from "../lib/dom.js";
import { remembered } from "../lib/session.js";
import { openUploads } from "../lib/uploads.js";
import { editor } from "../parts/editor.js";
import { reference } from "../parts/reference.js";
import { reportView } from "../parts/report.js";

const POLL_MS = 700;

/**
 * @typedef {object} JobKind
 * @property {string} title
 * @property {string} hint
 * @property {string} noun the name of the job's input, such as "Plan"
 * @property {string[]} formats the file formats of the report
 *
 * @typedef {{state: "idle" | "running" | "ended", error?: string | null, report: Report | null}} JobState
 */

/** @type {Record<string, JobKind>} */
export const JOBS = {
  compare: {
    title: "Compare policies",
    hint: "Gives each policy the same audiences, over the settings and seeds that you choose.",
    noun: "Experiment",
    formats: ["html", "csv", "json"],
  },
  load: {
    title: "Load test",
    hint: "Sends this server arrivals at planned rates, whether or not it keeps up, and shows throughput and latency.",
    noun: "Plan",
    formats: ["html", "json"],
  },
};

/**
 * A page that starts a long job on the server, and follows its report.
 * @param {HTMLElement} main
 * @param {string} name
 */
export async function jobPage(main, name) {
  const { title, hint, noun, formats } = JOBS[name];
  /** @type {[{name: string, yaml: string}[], Extension[]]} */
  const [presets, extensions] = await Promise.all([get(`/${name}/presets`), get("/extensions")]);
  const uploads = await openUploads();
  const draft = remembered(`draft-${name}`, presets[0].yaml);
  if (!presets.some((preset) => preset.yaml === draft.read()))
    presets.unshift({ name: "your own", yaml: draft.read() });
  const text = editor(draft.read(), `${noun} in YAML`);
  text.node.addEventListener("input", () => draft.write(text.text()));
  const held = [...new Set(uploads.files.filter((file) => !file.lost).map((file) => file.name))];
  const choice = el("select", { id: "preset" }, ...presets.map((preset) => el("option", {}, preset.name)));
  choice.selectedIndex = presets.findIndex((preset) => preset.yaml === draft.read());
  choice.addEventListener("change", () => {
    text.replace(presets[choice.selectedIndex].yaml);
    draft.write(text.text());
  });
  const problem = el("p", { class: "problem", role: "alert" });
  const banner = el("p", { class: "banner", role: "status" });
  const view = reportView("h2");
  /** Incremented when a button's request starts and when it ends, so it is odd in between. */
  let actionCounter = 0;

  /** @param {() => Promise<Response | void>} action */
  async function attempt(action) {
    actionCounter++;
    let error = "";
    try {
      const response = await action();
      if (response) show(await response.json());
    } catch (failure) {
      error = errorMessage(failure);
    }
    actionCounter++;
    text.mark(error);
    setText(problem, error.replace(/^\w+:(\d+)(?::\d+)?/, "Line $1"));
  }

  /** @type {(label: string, classes: string, action: () => Promise<Response | void>) => HTMLButtonElement} */
  const button = (label, classes, action) =>
    el("button", { type: "button", class: classes, onclick: () => attempt(action) }, label);
  const start = button("Start", "primary", () => {
    start.disabled = true;
    return request(`/${name}?${new URLSearchParams(uploads.query())}`, {
      method: "POST",
      body: text.text(),
      type: "application/yaml",
    });
  });
  const stop = button("Stop", "", () => request(`/${name}/stop`, { method: "POST" }));
  const downloads = el(
    "div",
    { class: "downloads", role: "group", "aria-label": "Download" },
    el("span", { class: "hint" }, "Download"),
    ...formats.map((format) =>
      button(format.toUpperCase(), "quiet", () =>
        download(`/${name}/report?format=${format}`, `${name}.${format}`),
      ),
    ),
  );

  /** @param {JobState} job */
  function show({ state, error, report }) {
    setText(banner, error ? `The job failed: ${error}` : "");
    start.disabled = state === "running";
    stop.disabled = state !== "running";
    downloads.hidden = state !== "ended";
    view.node.hidden = report === null;
    if (report) view.update(report);
  }

  /**
   * Ignores a reply if a button's request overlapped the poll, because the reply may be out of
   * date.
   */
  async function poll() {
    const before = actionCounter;
    try {
      const job = await get(`/${name}`);
      if (actionCounter === before && actionCounter % 2 === 0) show(job);
    } catch (failure) {
      setText(banner, errorMessage(failure));
    }
    setTimeout(poll, POLL_MS);
  }

  document.title = `${title} · Setlist`;
  show({ state: "idle", report: null });
  main.replaceChildren(
    banner,
    el("header", { class: "heading" }, el("h1", {}, title), el("p", { class: "hint" }, hint)),
    card(
      noun,
      "Choose one, and change it as you like.",
      "job",
      el(
        "div",
        { class: "field" },
        el("label", { for: "preset", class: "unseen" }, `Bundled ${noun.toLowerCase()}`),
        choice,
      ),
      text.node,
      held.length > 0 &&
        el(
          "p",
          { class: "notes" },
          "It can read ",
          el("a", { href: "/data" }, "your files"),
          ` by name: ${held.join(", ")}.`,
        ),
      problem,
      el("div", { class: "actions" }, start, stop, downloads),
      el("details", { class: "types" }, el("summary", {}, "Policies and other types"), reference(extensions)),
    ),
    view.node,
  );
  await poll();
}
