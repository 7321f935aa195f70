/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { Check, Extension } from "../lib/types.js" */
import { card, el, redrawOnChange } from "../lib/dom.js";
import { LOST_UPLOAD, isAboutLostUpload } from "../lib/uploads.js";
import { launcher } from "./launcher.js";
import { missingFiles } from "./missing-files.js";
import { reference } from "./reference.js";
import { scenarioForm } from "./scenario-form.js";
import { GROUPS_LIST, ITEMS_LIST } from "./scenario-words.js";
import { markField, namingInput } from "./schema-form.js";
import { yamlPanel } from "./yaml-panel.js";

/**
 * Everything that a page needs to change a scenario and start it: the forms, the YAML, the server's
 * notes, and the bar with the Start button.
 * @param {YamlDocument} scenario
 * @param {object} page
 * @param {Schema} page.schema
 * @param {Extension[]} page.extensions
 * @param {string} page.fileName of the YAML download
 * @param {() => string} page.command
 * @param {string[]} [page.fileFields] the audience's fields that the page sets itself
 * @param {() => string[][]} [page.query] parameters of the request that starts the run
 * @param {() => string} [page.obstacle] why the scenario cannot be run yet, or empty
 * @param {() => boolean} [page.isBusy] whether that obstacle will pass by itself
 * @param {() => Promise<unknown>} [page.markLost] given by a page that takes files itself. It is called
 *   when the server has dropped one.
 * @param {() => void} [page.onStart]
 * @param {(note: string) => boolean} [page.showsNote] false for a note that the page already shows
 * @param {Child[]} above cards that come before the forms
 */
export function scenarioEditor(scenario, page, ...above) {
  const {
    schema,
    extensions,
    fileName,
    command,
    fileFields = [],
    query = () => [],
    obstacle = () => "",
    isBusy = () => false,
    markLost,
    onStart = () => {},
    showsNote = () => true,
  } = page;
  /** @type {string[] | undefined} */
  let groups;
  const missing = missingFiles(() => bar.refresh());
  const form = scenarioForm(schema, { scenario, extensions, fileFields, groups: () => groups });
  const yaml = yamlPanel(scenario, { noun: "Scenario", fileName, command }, reference(extensions));
  const noteList = el("ul", { class: "note-list" });
  const notes = card("Notes", "What the server found when it read the scenario.", "", noteList);
  const drawNotes = redrawOnChange(noteList, (/** @type {string[]} */ all) =>
    all.map((note) => el("li", {}, note)),
  );
  const suggestions = el("div", { hidden: true });
  const suggest = redrawOnChange(
    suggestions,
    (/** @type {Pick<Check, "groups" | "firstItems">} */ { groups = [], firstItems: items = [] }) => [
      el("datalist", { id: GROUPS_LIST }, ...groups.map((group) => new Option("", group))),
      el("datalist", { id: ITEMS_LIST }, ...items.map(([id, label]) => new Option(label, id))),
    ],
  );
  const settings = el(
    "div",
    { class: "stack span-8" },
    ...above,
    missing.node,
    form.audience,
    form.rules,
    yaml.node,
  );
  const side = el("div", { class: "stack span-4" }, form.policies, notes, suggestions);
  const grid = el("div", { class: "grid top-aligned" }, settings, side);
  /** @type {HTMLElement | undefined} */
  let wrongInput;

  const bar = launcher(scenario, {
    query: () => [...query(), ...missing.query()],
    obstacle,
    isBusy,
    onStart,
    onCheck(check, reply) {
      if (isAboutLostUpload(reply)) {
        (markLost ?? missing.markLost)().catch(() => {});
        return LOST_UPLOAD;
      }
      const error = markLost ? reply : missing.explain(reply);
      yaml.mark(error);
      wrongInput = markField(grid, error);
      const shown = (check?.notes ?? []).flatMap((note) => note.split("\n")).filter(showsNote);
      notes.hidden = shown.length === 0;
      if (check) {
        groups = check.groups ?? [];
        drawNotes(shown);
        suggest({ groups, firstItems: check.firstItems });
      }
      return namingInput(error, wrongInput);
    },
    showError() {
      if (wrongInput) wrongInput.focus();
      else if (yaml.editor.querySelector(".wrong")) yaml.node.open = true;
    },
  });
  notes.hidden = true;
  yaml.node.open = !scenario.isValid();
  return {
    node: el("div", { class: "stack" }, grid, bar.node),
    yaml: yaml.editor,
    /** Call it after changing the scenario or its files from outside the forms. */
    refresh() {
      form.redraw();
      bar.refresh();
    },
  };
}
