/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Offer, Ownership } from "../lib/ownership.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { Extension } from "../lib/types.js" */
/** @import { DataFile } from "../lib/uploads.js" */
/** @import { Value } from "../lib/values.js" */
import { get } from "../lib/api.js";
import { shellWord } from "../lib/command.js";
import { oneLine, toYaml, yamlDocument } from "../lib/document.js";
import { el, redrawOnChange, setText, table } from "../lib/dom.js";
import { followProposal, followScenarioFile, openChanges } from "../lib/ownership.js";
import { propose, sectionOf } from "../lib/proposal.js";
import { READING_FIELDS, needsInspection, problemOf, withRole } from "../lib/roles.js";
import { remembered } from "../lib/session.js";
import { openUploads } from "../lib/uploads.js";
import { isSame, valueAt } from "../lib/values.js";
import { dropZone } from "../parts/drop-zone.js";
import { fileList } from "../parts/file-list.js";
import { afterClick, button, offer } from "../parts/inputs.js";
import { scenarioEditor } from "../parts/scenario-editor.js";

const FILE_NAME = "mine.yaml";
const READING = "Reading your files…";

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
  if (used.some(needsInspection)) return READING;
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
 * Takes over the corrections that were typed into the YAML, so that the previews show them.
 * @type {(files: DataFile[], scenario: YamlDocument, proposal: Value) => void}
 */
function adoptCorrections(files, scenario, proposal) {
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
}

/** @param {YamlDocument} scenario */
function commandFor(scenario) {
  const policies = [scenario.get(["policy"]) ?? [], scenario.get(["race"]) ?? []].flat().map(oneLine);
  const output = scenario.get(["catalog"]) ? "--m3u schedule.m3u" : "--picks-csv schedule.csv";
  return [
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
  const draft = remembered(
    "draft-data",
    /** @type {{text: string, source?: Value, state?: Ownership}} */ ({ text: "" }),
  );
  let { source, state } = draft.read();
  const scenario = yamlDocument(draft.read().text);
  const openOffers = () =>
    (state?.offers ?? []).filter((each) => openChanges(each, scenario.get([])).length > 0);
  const offers = el("div", { class: "stack offers", role: "status" });
  const drawOffers = redrawOnChange(offers, (/** @type {Offer[]} */ all) =>
    all.map((each) =>
      offer(
        each.text,
        [
          [each.action, () => answer(each, true)],
          ["Keep mine", () => answer(each, false)],
        ],
        each.details,
      ),
    ),
  );

  function save() {
    draft.write({ text: scenario.text(), source, state });
    drawOffers(openOffers());
  }
  scenario.onChange(save);

  /** @type {(chosen: Offer, accepted: boolean) => void} */
  function answer(chosen, accepted) {
    state &&= { ...state, offers: state.offers.filter((each) => !isSame(each, chosen)) };
    const changes = accepted ? openChanges(chosen, scenario.get([])) : [];
    changes.forEach(([path, , value]) => scenario.set(path, value ?? undefined));
    save();
    editor.refresh();
    /** @type {HTMLElement | null} */ (
      offers.querySelector("button") ?? editor.node.querySelector(".launcher .primary")
    )?.focus({ preventScroll: true });
  }

  /** It waits while the YAML is broken, since following would discard what was typed. */
  function followFiles() {
    const own = withRole(files, "scenario");
    const [before, after] = [source, own?.text ? own.id : (propose(files) ?? source)];
    if (isSame(before, after) || (!scenario.isValid() && typeof before === "object" && !own)) return;
    source = after;
    if (own?.text) {
      state = followScenarioFile(scenario, state, own.name, own.text);
    } else if (typeof before === "object") {
      state = followProposal(
        scenario,
        schema,
        state ?? { written: before, own: [], offers: [] },
        before,
        after,
      );
    } else {
      scenario.replace(toYaml(after));
      state = { written: after, own: [], offers: [] };
    }
    save();
  }

  function clear() {
    [...files].forEach(uploads.remove);
    source = state = undefined;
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
      obstacle: () =>
        obstacleIn(files) ||
        (openOffers().some((each) => each.blocks)
          ? "Answer the question on your settings, above the files."
          : ""),
      isBusy: () => obstacleIn(files) === READING,
      markLost: () => uploads.markLost().then(list.update),
    },
    el("div", { class: "stack files" }, offers, list.node, advice),
  );
  editor.yaml.addEventListener("change", () => {
    if (!scenario.isValid()) return;
    adoptCorrections(files, scenario, source);
    afterClick(list.update);
  });
  // The start page leaves these when it sends some files here and refuses others.
  const refusals = remembered("refusals", /** @type {string[]} */ ([]));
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
    el(
      "div",
      { class: "stack" },
      dropZone(uploads, list.update, { refused: refusals.read() }),
      intro,
      editor.node,
    ),
  );
  refusals.write([]);
  save();
  list.update();
}
