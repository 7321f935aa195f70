/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { Extension } from "../lib/types.js" */
/** @import { DataFile } from "../lib/uploads.js" */
/** @import { Value } from "../lib/values.js" */
import { get } from "../lib/api.js";
import { shellWord } from "../lib/command.js";
import { oneLine, toYaml, yamlDocument } from "../lib/document.js";
import { el, setText, table } from "../lib/dom.js";
import { propose, sectionOf } from "../lib/proposal.js";
import { READING_FIELDS, needsInspection, problemOf, withRole } from "../lib/roles.js";
import { fieldAt } from "../lib/schema.js";
import { remembered } from "../lib/session.js";
import { openUploads } from "../lib/uploads.js";
import { changesBetween, isSame, valueAt } from "../lib/values.js";
import { dropZone } from "../parts/drop-zone.js";
import { fileList } from "../parts/file-list.js";
import { button } from "../parts/inputs.js";
import { scenarioEditor } from "../parts/scenario-editor.js";

const FILE_NAME = "mine.yaml";

/** The notes on a file's columns and counts, which its card shows. */
const ON_THE_CARDS = / = column \d| rows, [\d,]+ left out| tracks in [\d,]+ entries/;

function guide() {
  const rows = [
    ["Plays", "Who likes what", "user, track, plays"],
    ["Log", "Who came when", "user, track, time"],
    ["Histories", "Or, a file for each person", "Exports from Spotify or Last.fm"],
    ["Catalog", "What you can play", "id, title, artist, length"],
    ["Current playlist", "What you play now, to compare with", "An M3U, or a track on each line"],
  ];
  return el(
    "section",
    { class: "card guide", "aria-label": "The files" },
    el("p", {}, "One file is enough to start. Columns are found by their headings, in any order."),
    table(["File", "Says", "For example"], rows),
  );
}

/**
 * Why the files cannot be run yet, or empty.
 * @param {DataFile[]} files
 */
function obstacleIn(files) {
  const used = files.filter((file) => file.role !== "unused");
  if (used.length === 0) return "Add a file, or give one a role.";
  if (used.some(needsInspection)) return "Reading your files…";
  const faulty = used.find(problemOf);
  return faulty ? `${faulty.name} needs your attention. Correct it, or remove it.` : "";
}

/**
 * What the files leave open, and what is assumed in its place.
 * @param {DataFile[]} files
 */
function adviceOn(files) {
  const [plays, log] = [withRole(files, "plays"), withRole(files, "log")];
  if (withRole(files, "scenario") || withRole(files, "other")) return "";
  if (!plays && !withRole(files, "history") && (!log || log.inspection?.kind === "listeners")) {
    return "No file says who likes what, so tastes are made up, and the result says nothing about your real listeners. Add their plays.";
  }
  const { holdOut, told } = propose(files).audience;
  return [
    plays && log && `People come and go as in ${log.name}, and like what ${plays.name} says.`,
    holdOut && `The proposal scores only the last ${holdOut === "7d" ? "week" : "day"} of ${log?.name}.`,
    told
      ? "The proposal assumes that you know all the likes of half of these people, and 3 likes of each of the others, who alone are scored."
      : holdOut && "It assumes that you recognise those who return, and know what they played before.",
    (holdOut || told) && "Change that under Audience.",
    !withRole(files, "catalog") && "Add a track list to get names and lengths.",
    !withRole(files, "playlist") && "Add today's playlist to learn how much better you can do.",
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * Changes only what the files have changed, so that the user's other settings stay.
 * @type {(scenario: YamlDocument, schema: Schema, before: Value, after: Value) => void}
 */
function follow(scenario, schema, before, after) {
  if (!before || before.model !== after.model || isSame(before, scenario.get([]))) {
    return scenario.replace(toYaml(after));
  }
  changesBetween(before, after).forEach(([path, value]) => scenario.set(path, value));
  if (before.audience.type === after.audience.type) return;
  for (const name of Object.keys(scenario.get(["audience"]))) {
    if (!fieldAt(schema, scenario.get([]), ["audience", name])) scenario.set(["audience", name], undefined);
  }
}

/**
 * Takes over the corrections that were typed into the YAML, so that the previews show them.
 * @type {(files: DataFile[], scenario: YamlDocument, proposal: Value) => boolean} whether there were any
 */
function adoptCorrections(files, scenario, proposal) {
  const before = JSON.stringify(files.map((file) => file.settings));
  for (const file of files) {
    const section = sectionOf(files, file);
    if (!section || scenario.get([...section, "file"]) !== file.name) continue;
    for (const name of READING_FIELDS) {
      const typed = scenario.get([...section, name]);
      if (isSame(typed, file.settings[name] ?? valueAt(proposal, [...section, name]))) continue;
      if (typed === undefined) delete file.settings[name];
      else file.settings[name] = oneLine(typed);
    }
  }
  return before !== JSON.stringify(files.map((file) => file.settings));
}

/** @param {YamlDocument} scenario */
function commandFor(scenario) {
  const policies = [scenario.get(["policy"]) ?? [], scenario.get(["race"]) ?? []].flat().map(oneLine);
  const output = scenario.get(["catalog"]) ? "--m3u schedule.m3u" : "--picks-csv schedule.csv";
  return [
    `# With ${FILE_NAME} saved beside your files`,
    `./setlist run ${FILE_NAME} ${output}`,
    ...(policies.length > 1
      ? [`./setlist compare ${FILE_NAME} --seeds 1 --policies ${shellWord(policies.join())}`]
      : []),
  ].join("\n");
}

/**
 * The page that leads from the user's own files to a run.
 * @param {HTMLElement} main
 */
export async function dataPage(main) {
  /** @type {[Extension[], Schema]} */
  const [extensions, schema] = await Promise.all([get("/extensions"), get("/scenario.schema.json")]);
  const uploads = await openUploads();
  const { files } = uploads;
  // The source is what the text was last made from: a proposal, or the id of an uploaded scenario.
  const draft = remembered("draft-data", { text: "", source: /** @type {Value} */ (undefined) });
  let { source } = draft.read();
  const scenario = yamlDocument(draft.read().text);
  scenario.onChange(() => draft.write({ text: scenario.text(), source }));

  function followFiles() {
    const own = withRole(files, "scenario");
    const before = source;
    source = own?.text ? own.id : (propose(files) ?? source);
    if (isSame(before, source)) return;
    if (own?.text) scenario.replace(own.text);
    else follow(scenario, schema, typeof before === "object" ? before : undefined, source);
    draft.write({ text: scenario.text(), source });
  }

  function clear() {
    [...files].forEach(uploads.remove);
    source = undefined;
    scenario.replace("");
    list.update();
  }

  const advice = el("p", { class: "advice" });
  const list = fileList(uploads, schema, () => {
    const isReady = !obstacleIn(files);
    if (isReady) followFiles();
    setText(advice, isReady ? adviceOn(files) : "");
    editor.node.hidden = again.hidden = files.length === 0;
    editor.node.classList.toggle("files-only", source === undefined);
    intro.hidden = files.length > 0;
    editor.refresh();
  });
  const editor = scenarioEditor(
    scenario,
    {
      schema,
      extensions,
      fileName: FILE_NAME,
      command: () => commandFor(scenario),
      fileFields: ["file", "tastes", ...READING_FIELDS],
      query: uploads.query,
      showsNote: (note) => !ON_THE_CARDS.test(note),
      obstacle: () => obstacleIn(files),
    },
    el("div", { class: "stack files" }, list.node, advice),
  );
  editor.yaml.addEventListener("change", () => {
    if (scenario.isValid() && adoptCorrections(files, scenario, source)) list.update();
  });
  const intro = guide();
  const again = button("Start over", "quiet", clear);

  document.title = "Your data · Setlist";
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el("div", { class: "top spread" }, el("h1", {}, "Your data"), again),
      el(
        "p",
        { class: "hint" },
        "Find out what to play, how much better that is, and who is still left out. ",
        el("a", { href: "/manual/dashboard#your-data" }, "How it works"),
      ),
    ),
    el("div", { class: "stack" }, dropZone(uploads, list.update), intro, editor.node),
  );
  list.update();
}
