/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Preset } from "../lib/jobs.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { JobContext, JobForm } from "../parts/job-fields.js" */
import { get } from "../lib/api.js";
import { yamlDocument } from "../lib/document.js";
import { card, el, redrawOnChange } from "../lib/dom.js";
import { readyFirst } from "../lib/format.js";
import { JOBS } from "../lib/jobs.js";
import { remembered } from "../lib/session.js";
import { LOST_UPLOAD, isAboutLostUpload, openUploads } from "../lib/uploads.js";
import { COMPARE_FORM } from "../parts/compare-form.js";
import { labelled, select } from "../parts/inputs.js";
import { withDownloadNote } from "../parts/job-fields.js";
import { jobLauncher } from "../parts/job-launcher.js";
import { jobList } from "../parts/job-list.js";
import { LOAD_FORM } from "../parts/load-form.js";
import { missingFiles } from "../parts/missing-files.js";
import { reference } from "../parts/reference.js";
import { markField, namingInput, schemaForm } from "../parts/schema-form.js";
import { yamlPanel } from "../parts/yaml-panel.js";

/** @type {Record<string, JobForm>} */
const FORMS = { compare: COMPARE_FORM, load: LOAD_FORM };

/**
 * The description is left out, since it would not follow the changes made in the form.
 * @param {Preset} preset
 */
const textOf = ({ name, yaml }) => `name: ${name}\n${yaml.replace(/^description:.*\n/m, "")}`;

/** @type {(job: YamlDocument, presets: Preset[]) => HTMLElement} */
function presetChoice(job, presets) {
  const node = el("div", { class: "card preset" });
  const draw = redrawOnChange(node, (/** @type {number} */ index) => {
    const preset = presets[index];
    const options = presets.map((each, i) => [String(i), withDownloadNote(each)]);
    const choose = (/** @type {string} */ chosen) => {
      job.replace(textOf(presets[Number(chosen)]));
      document.getElementById("preset")?.focus();
    };
    return [
      labelled(
        "Start from",
        select("preset", preset ? options : [["-1", "Your own"], ...options], String(index), choose),
        preset?.description,
      ),
      preset?.available === false &&
        el(
          "p",
          { class: "advice" },
          "This one reads data that is not on the server. Download it and drop it below, or start the server with --data and its folder. ",
          el("a", { href: "/manual/data#sources-of-the-real-data" }, "Where the data comes from"),
        ),
    ];
  });
  const update = () => draw(presets.findIndex((preset) => textOf(preset) === job.text()));
  job.onChange(update);
  update();
  return node;
}

/**
 * The form's cards. The last one is for the side column.
 * @type {(form: JobForm, schema: Schema, context: JobContext) => HTMLElement[]}
 */
function formCards({ words, main, side }, schema, context) {
  const { job } = context;
  const sections = [...main, side].map(([title, hint, draw]) => {
    const form = schemaForm({ id: "job", schema, values: job, words }, (fields) => draw(fields, context));
    return { form, node: card(title, hint, "", form.node) };
  });
  /** @param {typeof sections} some */
  const redraw = (some) =>
    some.forEach(({ form }) => {
      form.node.disabled = !job.isValid();
      form.redraw();
    });
  // One card's choices depend on another's. The card with the focus redraws itself when it must.
  job.onChange((from) =>
    redraw(sections.filter(({ node }) => from === "text" || !node.contains(document.activeElement))),
  );
  redraw(sections);
  return sections.map(({ node }) => node);
}

/**
 * The page that starts a comparison or a load test, and lists the earlier ones.
 * @param {HTMLElement} main
 * @param {string} kind
 */
export async function jobPage(main, kind) {
  const { title, hint, name, noun, schema, manual } = JOBS[kind];
  const [presets, earlier, simulations, extensions, api, uploads] = await Promise.all([
    /** @type {Promise<Preset[]>} */ (get(`/${kind}/presets`)).then(readyFirst),
    get(`/${kind}/jobs`),
    get("/simulations"),
    get("/extensions"),
    get("/openapi.json"),
    openUploads(),
  ]);
  const draft = remembered(`draft-${kind}`, textOf(presets[0]));
  const job = yamlDocument(draft.read());
  job.onChange(() => draft.write(job.text()));

  const definitions = api.components.schemas;
  const cards = formCards(
    FORMS[kind],
    { ...definitions[schema], definitions },
    { job, simulations, extensions },
  );
  const fileName = `${noun.toLowerCase()}.yaml`;
  const held = [...new Set(uploads.files.filter((file) => !file.lost).map((file) => file.name))];
  const yaml = yamlPanel(
    job,
    { noun, fileName, command: () => `./setlist ${kind} ${fileName}` },
    held.length > 0 && el("p", { class: "notes" }, `It can read your files by name: ${held.join(", ")}.`),
    reference(extensions),
  );
  yaml.node.open = !job.isValid();
  const missing = missingFiles(() => bar.refresh());
  const grid = el(
    "div",
    { class: "grid top-aligned job-form" },
    el(
      "div",
      { class: "stack span-8" },
      presetChoice(job, presets),
      missing.node,
      ...cards.slice(0, -1),
      yaml.node,
    ),
    el("div", { class: "stack span-4" }, cards.at(-1)),
  );
  /** @type {HTMLElement | undefined} */
  let wrongInput;
  const bar = jobLauncher(kind, job, {
    query: () => [...uploads.query(), ...missing.query()],
    mark(error) {
      if (isAboutLostUpload(error)) {
        uploads
          .markLost()
          .then(missing.markLost)
          .catch(() => {});
        return LOST_UPLOAD;
      }
      const shown = missing.explain(error);
      yaml.mark(shown);
      // A list that is typed into one input has its errors shown there.
      wrongInput = markField(grid, shown) ?? markField(grid, shown.replace(/\[\d+\]: /, ": "));
      return namingInput(shown, wrongInput);
    },
    showError() {
      if (wrongInput) wrongInput.focus();
      else if (yaml.editor.querySelector(".wrong")) yaml.node.open = true;
    },
  });

  document.title = `${title} · Setlist`;
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el(
        "div",
        { class: "top spread" },
        el("h1", {}, title),
        earlier.length > 0 && el("a", { href: "#earlier" }, `Earlier ${name}s`),
      ),
      el("p", { class: "hint" }, `${hint} `, el("a", { href: `/manual/${manual}` }, "How it works")),
    ),
    el(
      "div",
      { class: "stack" },
      el("div", { class: "stack" }, grid, bar.node),
      jobList(kind, earlier, bar.setRunning),
    ),
  );
  if (location.hash === "#earlier") document.getElementById("earlier")?.scrollIntoView();
}
