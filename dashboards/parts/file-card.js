/** @import { Schema } from "../lib/schema.js" */
/** @import { Inspection } from "../lib/types.js" */
/** @import { DataFile, Role } from "../lib/uploads.js" */
/** @import { Values } from "../lib/values.js" */
import { el, table } from "../lib/dom.js";
import { fileSize, whole } from "../lib/format.js";
import {
  FORMAT_FIELDS,
  ROLE_NAMES,
  TIME_FIELDS,
  holdsTracks,
  needsInspection,
  problemOf,
  usualRole,
} from "../lib/roles.js";
import { valueAt } from "../lib/values.js";
import { afterClick, button, fold, labelled, select } from "./inputs.js";
import { inWords, schemaForm } from "./schema-form.js";

const PREVIEW_ROWS = 3;
const WARNING = "warning: ";

/** @type {Record<string, string>} */
const COLUMN_NAMES = {
  count: "Count or rating",
  path: "File",
  label: "Name",
  duration: "Length",
  end: "End time",
};
const TIME_UNIT = { label: "What 1 means in the times", hint: "Such as 1s or 10m.", unset: "Guessed" };

/** @type {Record<string, string>} */
const READING_HINTS = {
  timeZone: "Such as Europe/Paris.",
  encoding: "Such as windows-1251.",
  separator: "Such as tab or comma.",
};
const columnName = (/** @type {string} */ role) => COLUMN_NAMES[role] ?? inWords(role);

/**
 * @typedef {object} Card
 * @property {DataFile} file
 * @property {string} id
 * @property {Schema} schema
 * @property {() => void} changed call it after changing the file's settings
 * @property {(role: Role) => void} setRole
 * @property {() => void} remove
 * @property {() => void} addEntry adds a card for another file of the same archive
 */

/** @type {(found: Inspection, role: Role | undefined) => string} */
function counts({ source, counts, leftOut, from, until }, role) {
  const sizes = Object.entries(counts).map(([name, count]) =>
    count === 1 ? `1 ${name.replace(/ies$/, "y").replace(/s$/, "")}` : `${whole(count)} ${name}`,
  );
  // A playlist plays its repeats.
  const dropped = Object.entries(leftOut)
    .filter(([reason]) => role !== "playlist" || reason !== "repeated")
    .map(([reason, count]) => `${whole(count)} ${reason}`);
  const span = from && until && /^\d{4}-/.test(from) && `${from.slice(0, 10)} to ${until.slice(0, 10)}`;
  return [
    source && source[0].toUpperCase() + source.slice(1),
    ...sizes,
    span,
    dropped.length > 0 && `left out: ${dropped.join(", ")}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @type {(found: Inspection, name: string) => HTMLElement | false} */
function preview({ firstRows, columns }, name) {
  const keys = [...new Set(firstRows.flatMap(Object.keys))];
  const sourceOf = (/** @type {string} */ key) => {
    const role = { label: "title", file: "path", seconds: "duration" }[key] ?? key;
    const heading = columns.find((column) => column.role === role)?.heading;
    return heading && heading.toLowerCase() !== columnName(key).toLowerCase() ? ` (${heading})` : "";
  };
  const rows = firstRows.slice(0, PREVIEW_ROWS).map((row) => keys.map((key) => row[key]));
  return (
    keys.length > 0 &&
    el(
      "div",
      { class: "preview", role: "group", tabindex: 0, "aria-label": `First rows of ${name}` },
      table(
        keys.map((key) => columnName(key) + sourceOf(key)),
        rows,
      ),
    )
  );
}

/**
 * The server's notes without their advice on flags, for which the card has inputs.
 * @param {string[]} notes
 * @param {Role | undefined} role
 */
const withoutFlags = (notes, role) =>
  notes
    .filter((note) => role !== "history" || !note.includes("it is one person's"))
    .filter((note) => role !== "playlist" || !note.includes("left out as repeats"))
    .map((note) =>
      note.replace(
        /; (for more, name a folder|a folder of several).*/,
        "; add other people's to make an audience",
      ),
    )
    .filter((note) => !/^(run on the bare file|no column holds users|the scenario assumes)/.test(note))
    .map((note) => note.replace(/; [^;]*\bset (audience|catalog|playlist)\..*/s, ""));

/** @type {(card: Card, found: Inspection) => HTMLElement[]} */
function columnChoices({ file, id, changed }, { roles, columns }) {
  const offered = roles.filter(({ name }) => file.role !== "playlist" || !["album", "genre"].includes(name));
  return offered.map(({ name, chosen, alternatives }) => {
    const known = [...(chosen ? [chosen] : []), ...alternatives];
    const options = columns.map(({ number, heading }) => [
      known.find((each) => each.column === number)?.value ?? String(number),
      heading || `Column ${number}`,
    ]);
    const none = name === "item" ? [] : [["none", "None"]];
    const choose = (/** @type {string} */ value) => {
      // One column cannot have two roles.
      for (const other of roles) {
        if (value !== "none" && file.settings[other.name] === value) delete file.settings[other.name];
      }
      file.settings[name] = value;
      changed();
    };
    const current =
      file.settings[name] ?? chosen?.value ?? (name === "user" || name === "item" ? "" : "none");
    return labelled(
      `${columnName(name)} column`,
      select(`${id}-column-${name}`, [...options, ...none], current, choose),
    );
  });
}

/** @type {(card: Card, names: string[]) => HTMLElement} */
function readingOptions({ file, id, schema, changed }, names) {
  const section = holdsTracks(file.role) ? "catalog" : "audience";
  const type = file.role === "log" ? "log" : "table";
  /** @type {Values} */
  const values = {
    get: (path) => valueAt({ [section]: { type, ...file.settings } }, path),
    set(path, value) {
      if (value === undefined) delete file.settings[path[1]];
      else file.settings[path[1]] = value;
    },
  };
  const { node } = schemaForm({ id, schema, values }, ({ field }) => [
    el(
      "div",
      { class: "fields" },
      ...names.map((name) =>
        field(
          [section, name],
          name === "timeUnit" ? TIME_UNIT : { unset: "Detected", hint: READING_HINTS[name] ?? "" },
        ),
      ),
    ),
  ]);
  // Each change reads the whole file, so typing waits until the input is left.
  node.addEventListener("change", () => afterClick(changed));
  return node;
}

/** @type {(card: Card, problem: string) => HTMLElement[]} */
function problemView({ file, changed, setRole }, problem) {
  const lines = problem.split("\n");
  const offers = lines.filter((line) => line.startsWith("  --set "));
  const buttons = (file.lost ? [] : (file.inspection?.choices ?? [])).map((settings, i) => {
    const text = offers[i].replace(/--set '?\w+\.(\w+)=/g, "$1: ").replace(/'(?=\s|$)/g, "");
    return button(text.trim().replace(/^entry: /, ""), "", () => {
      for (const setting of settings) {
        const [, section, name, value] = /^(\w+)\.(\w+)=(.*)/s.exec(setting) ?? [];
        if (section === "catalog" && !holdsTracks(file.role)) setRole("catalog");
        file.settings[name] = value;
      }
      changed();
    });
  });
  const cause = lines.filter((line) => !offers.includes(line)).join("\n");
  return [el("p", { class: "problem", role: "alert" }, cause), el("div", { class: "adders" }, ...buttons)];
}

/** @param {Card} card */
function corrections(card) {
  const { file, id, changed } = card;
  const found = file.inspection;
  const asksUnit = found?.settings.some((each) => each.startsWith("audience.timeUnit=")) ?? false;
  const names = [
    ...TIME_FIELDS.filter((name) => name !== "timeUnit" || !asksUnit),
    "shape",
    ...FORMAT_FIELDS,
  ].filter(
    (name) => (name !== "entry" || file.settings.entry) && (name !== "sheet" || /\.xlsx/i.test(file.name)),
  );
  const undo = () => {
    file.settings = {};
    changed();
  };
  const node = fold(
    `${id}-corrections`,
    "Change how it is read",
    found && el("div", { class: "fields" }, ...columnChoices(card, found)),
    readingOptions(card, names),
    Object.keys(file.settings).length > 0 && el("div", {}, button("Undo my corrections", "", undo)),
  );
  node.open = Boolean(problemOf(file)) && !found?.choices.length && Boolean(found?.columns.length);
  return [asksUnit && readingOptions(card, ["timeUnit"]), node];
}

/**
 * What a file was taken for, its first rows as they were understood, and the means to correct both.
 * @param {Card} card
 */
export function fileCard(card) {
  const { file, id, setRole, remove, addEntry } = card;
  const found = file.inspection;
  const problem = problemOf(file);
  const name = file.settings.entry ? `${file.settings.entry} in ${file.name}` : file.name;
  const roles = Object.entries(ROLE_NAMES).filter(
    ([role]) => !["other", "scenario"].includes(role) || role === usualRole(file),
  );
  const role = select(`${id}-role`, roles, file.role ?? "", (chosen) =>
    setRole(/** @type {Role} */ (chosen)),
  );
  role.setAttribute("aria-label", `Role of ${name}`);
  const isReading = needsInspection(file);
  const isUsed = file.role !== "unused";
  const isTable = isUsed && !file.lost && !["other", "scenario", "history"].includes(file.role ?? "");
  const notes = [
    ...(file.reason ? [file.reason] : []),
    ...(isUsed && found && file.role !== "scenario" ? withoutFlags(found.notes, file.role) : []),
  ];
  const warnings = notes.filter((note) => note.startsWith(WARNING));
  const others = notes.filter((note) => !warnings.includes(note));
  const summary = isReading ? "Reading…" : (found && counts(found, file.role)) || fileSize(file.bytes);
  return el(
    "section",
    { class: `card file ${isUsed ? "" : "unavailable"}`, "aria-label": name, "aria-busy": String(isReading) },
    el(
      "header",
      {},
      el("div", {}, el("h2", {}, name), el("p", { class: "hint" }, summary)),
      el("div", { class: "field" }, role),
      button("Remove", "quiet", remove, { "aria-label": `Remove ${name}` }),
    ),
    ...(problem && isUsed ? problemView(card, problem) : []),
    ...warnings.map((note) => el("p", { class: "problem" }, note.replace(WARNING, "Check this: "))),
    isUsed && found && preview(found, name),
    others.length > 0 && el("ul", { class: "note-list" }, ...others.map((note) => el("li", {}, note))),
    ...(isTable && (found || problem) ? corrections(card) : []),
    file.settings.entry && el("div", {}, button("+ Another file of this archive", "", addEntry)),
  );
}
