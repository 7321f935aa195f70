/** @import { Extension, Model, Simulation } from "../lib/types.js" */
import { errorMessage, get, request, runPath } from "../lib/api.js";
import { card, el, notice, setText } from "../lib/dom.js";
import { dropZone } from "../parts/drop-zone.js";
import { editor } from "../parts/editor.js";
import { reference } from "../parts/reference.js";
import { field, numberInput, settings } from "../parts/settings.js";

const TYPING_PAUSE_MS = 400;

/**
 * Where the scenario comes from.
 * @typedef {object} ScenarioSource
 * @property {string} title
 * @property {string} description
 * @property {Model} model
 * @property {(feedback: HTMLElement) => HTMLElement} card
 * @property {() => {body: BodyInit, type: string, changes: string[]} | undefined} read
 * @property {() => boolean} isGenerated
 * @property {(message: string) => void} mark
 */

/**
 * @param {Simulation} simulation
 * @returns {ScenarioSource}
 */
function fromYaml({ name, description, model, yaml }) {
  const text = editor(`name: ${name}\n${yaml.replace(/^# yaml-language-server.*\n/, "").trimEnd()}`);
  return {
    title: `Start ${name}`,
    description,
    model,
    card: (feedback) =>
      card("Scenario", "Edit it freely. It is checked as you type.", "span-8", text.node, feedback),
    read: () => ({ body: text.text(), type: "application/yaml", changes: [] }),
    isGenerated: () => /^audience:/m.test(text.text()) && !/^[^#]*\bfile:/m.test(text.text()),
    mark: text.mark,
  };
}

/**
 * @param {File | undefined} file
 * @returns {ScenarioSource}
 */
function fromTable(file) {
  const threshold = numberInput({ min: 0, step: "any", placeholder: 0 });
  const more = el("textarea", { rows: 3, spellcheck: "false", placeholder: "audience.item=track" });
  const drop = dropZone((chosen) => {
    file = chosen;
    setText(drop.name, chosen.name);
    drop.node.dispatchEvent(new Event("input", { bubbles: true }));
  });
  if (file) setText(drop.name, file.name);
  const fields = [
    field("A like is a count above", threshold, "For ratings out of 5, try 3.5."),
    field("More settings", more, "One field=value on each line, for example to choose the columns."),
  ];
  return {
    title: "Start from your table",
    description: "Its users arrive over time, and each gains from the items that they like.",
    model: "function-arriving",
    card: (feedback) =>
      card(
        "Table",
        "CSV or tab-separated, with a header or without.",
        "span-8 form",
        drop.node,
        ...fields,
        feedback,
      ),
    read() {
      const lines = more.value
        .split("\n")
        .map((line) => line.trim())
        .filter(Boolean);
      const changes = [`audience.likeAbove=${threshold.value || 0}`, ...lines];
      // A name that starts with a bracket would be read as YAML.
      return (
        file && {
          body: file,
          type: "text/csv",
          changes: [`name=${file.name.replace(/^[[{]/, " $&")}`, ...changes],
        }
      );
    },
    isGenerated: () => false,
    mark() {},
  };
}

/**
 * @param {HTMLElement} main
 * @param {string} name a simulation's, or "table"
 * @param {File} [file]
 */
export async function startPage(main, name, file) {
  /** @type {[Simulation[], Extension[]]} */
  const [simulations, extensions] = await Promise.all([get("/simulations"), get("/extensions")]);
  const simulation = simulations.find((each) => each.name === name);
  if (!simulation && name !== "table") {
    main.replaceChildren(
      notice(
        "No such simulation",
        `No simulation is named "${name}".`,
        el("a", { href: "/#gallery" }, "See them all"),
      ),
    );
    return;
  }
  const source = simulation ? fromYaml(simulation) : fromTable(file);
  const options = settings(extensions.filter((each) => each.kind === "policy"));
  const [problem, notes] = [
    el("p", { class: "problem", role: "alert" }),
    el("p", { class: "notes", role: "status" }),
  ];
  const start = el("button", { class: "primary" }, "Start");
  let [attempts, timer] = [0, 0];

  /** @param {boolean} dryRun */
  async function send(dryRun) {
    const attempt = ++attempts;
    const scenario = source.read();
    try {
      if (!scenario && dryRun) return;
      if (!scenario) throw new Error("Choose a table first.");
      const query = new URLSearchParams(
        [...scenario.changes, ...options.changes()].map((change) => ["set", change]),
      );
      const reply = await (
        await request(`/runs?${query}&dryRun=${dryRun}`, {
          method: "POST",
          body: scenario.body,
          type: scenario.type,
        })
      ).json();
      if (!dryRun) return location.assign(runPath(reply.id));
      if (attempt !== attempts) return;
      options.fit(reply.model, source.isGenerated());
      report("", [`Ready to run with ${reply.policy}.`, ...reply.notes].join("\n"));
    } catch (failure) {
      if (attempt === attempts || !dryRun) report(errorMessage(failure), "");
      if (!dryRun) problem.scrollIntoView({ block: "nearest" });
      start.disabled = false;
    }
  }

  /** @type {(error: string, remarks: string) => void} */
  function report(error, remarks) {
    source.mark(error);
    setText(problem, error.replace(/^(?:scenario|table):(\d+)(?::\d+)?/, "Line $1").replace(/^set: /, ""));
    setText(notes, remarks);
  }

  const form = el(
    "form",
    { class: "grid top-aligned" },
    source.card(el("div", {}, problem, notes, reference(extensions))),
    card("Settings", "These override the scenario's values.", "span-4 form", ...options.nodes, start),
  );
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(send, TYPING_PAUSE_MS, true);
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(timer);
    start.disabled = true;
    send(false);
  });
  options.fit(source.model, source.isGenerated());
  document.title = `${source.title} · Setlist`;
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el("h1", {}, source.title),
      el("p", { class: "hint" }, source.description),
    ),
    form,
  );
  send(true);
}
