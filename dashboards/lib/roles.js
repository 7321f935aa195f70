/** @import { DataFile, Role } from "./uploads.js" */
import { errorMessage, request } from "./api.js";

/** @type {Record<Role, string>} */
export const ROLE_NAMES = {
  plays: "Plays or ratings",
  log: "Log of visits",
  history: "Personal history",
  catalog: "Catalog of tracks",
  playlist: "Current playlist",
  other: "Other audience",
  scenario: "Scenario",
  unused: "Not used",
};

/** @type {Record<string, Role>} The role for each kind of file that the server reports. */
const USUAL_ROLES = {
  plays: "plays",
  ratings: "plays",
  log: "log",
  listeners: "log",
  catalog: "catalog",
  playlist: "playlist",
  network: "other",
  judgements: "other",
  vectors: "other",
  clicks: "other",
  scenario: "scenario",
};

/** The fields that say how to split any table into cells. They hold whatever the file's role is. */
export const FORMAT_FIELDS = [
  "entry",
  "sheet",
  "format",
  "encoding",
  "separator",
  "header",
  "decimal",
  "escape",
];
export const TIME_FIELDS = ["timeUnit", "timeZone", "dateOrder"];
export const COLUMN_FIELDS = [
  "user",
  "item",
  "count",
  "time",
  "date",
  "end",
  "duration",
  "id",
  "title",
  "artist",
  "album",
  "genre",
  "path",
];
export const READING_FIELDS = [...FORMAT_FIELDS, ...TIME_FIELDS, ...COLUMN_FIELDS, "shape"];

/** @param {Role | undefined} role */
export const holdsTracks = (role) => role === "catalog" || role === "playlist";

/** @param {DataFile} file */
export const usualRole = (file) => USUAL_ROLES[file.kind ?? ""];

/** @type {(files: DataFile[], role: Role) => DataFile | undefined} */
export const withRole = (files, role) => files.find((file) => file.role === role);

/**
 * Several people's own histories make an audience, unless another file is one. Collections of tracks
 * join only when the user says so, since two of them are as often a catalog and a playlist.
 * @param {DataFile[]} files
 */
function joinHistories(files) {
  const own = files.filter((file) => !file.role && file.onePerson && file.kind !== "catalog");
  const hasAudience = files.some(
    (file) => !own.includes(file) && ["plays", "log", "other"].includes(file.role ?? usualRole(file)),
  );
  if (hasAudience || own.length + files.filter((file) => file.role === "history").length < 2) return;
  for (const file of own)
    Object.assign(file, { role: "history", reason: "Taken for one listener of several." });
}

/**
 * Gives each role but a history to one file at most. The user's choices come first, and no file takes the role of
 * an earlier one.
 * @param {DataFile[]} files
 */
export function assignRoles(files) {
  files.forEach((file) => Object.assign(file, { role: file.chosenRole, reason: undefined }));
  joinHistories(files);
  const open = files.filter((file) => !file.role && file.kind && file.kind !== "unclear");
  const size = (/** @type {DataFile} */ file) => file.inspection?.counts.items ?? 0;
  const lists = open
    .filter((file) => holdsTracks(usualRole(file)))
    .sort((a, b) => usualRole(a).localeCompare(usualRole(b)) || size(b) - size(a));
  if (
    lists.length === 2 &&
    lists[0].kind === lists[1].kind &&
    !files.some((file) => holdsTracks(file.role))
  ) {
    Object.assign(lists[0], {
      role: "catalog",
      reason: "Taken for the catalog, as the longer of two lists.",
    });
    Object.assign(lists[1], {
      role: "playlist",
      reason: "Taken for the playlist, as the shorter of two lists.",
    });
  }
  for (const file of open.filter((each) => !each.role)) {
    const role = usualRole(file) ?? "unused";
    /** @type {Role[]} */
    const rivals =
      role === "other"
        ? ["other", "plays", "log"]
        : role === "plays" || role === "log"
          ? [role, "other"]
          : [role];
    const holder = role !== "unused" && files.find((each) => each.role && rivals.includes(each.role));
    file.role = holder ? "unused" : role;
    if (file.kind === "ratings")
      file.reason = "Its times span years, so they are left aside. Choose Log to use them.";
    if (holder)
      file.reason = `Not used, because ${holder.name} serves for the same. Choose a role to use this file.`;
  }
}

/**
 * The settings that make the server read a file in its role, with the user's corrections.
 * @param {DataFile} file
 */
function settingsOf(file) {
  const role = file.role === "unused" ? usualRole(file) : file.role;
  const section = holdsTracks(role) ? "catalog" : "audience";
  // The histories are read together, so none has settings of its own.
  if (role === "history") return ["audience.user=none"];
  const isUsual = holdsTracks(role)
    ? holdsTracks(usualRole(file))
    : role === usualRole(file) && file.kind !== "ratings";
  const forced = holdsTracks(role) ? "catalog={}" : `audience.type=${role === "log" ? "log" : "table"}`;
  return [
    ...(role && !isUsual ? [forced] : []),
    ...Object.entries(file.settings).map(([name, value]) => `${section}.${name}=${value}`),
  ];
}

/** @param {DataFile} file */
const queryOf = (file) =>
  String(new URLSearchParams([["upload", file.id], ...settingsOf(file).map((each) => ["set", each])]));

/** @param {DataFile} file */
export const needsInspection = (file) => !file.lost && file.inspected !== queryOf(file);

/**
 * Asks the server what the file holds, and records the answer in it.
 * @param {DataFile} file
 */
export async function inspect(file) {
  const query = queryOf(file);
  const isUnprompted = !file.role;
  try {
    /** @type {import("./types.js").Inspection} */
    const found = await (await request(`/inspect?${query}`, { method: "POST" })).json();
    Object.assign(file, { inspection: found, failure: undefined });
    if (isUnprompted) {
      file.kind = isRatings(found) && !file.settings.time ? "ratings" : found.kind;
      file.onePerson = found.onePerson;
    }
  } catch (failure) {
    Object.assign(file, { inspection: undefined, failure: errorMessage(failure) });
  }
  file.inspected = query;
}

/**
 * Ratings over many years have times, but their users are hardly ever present together.
 * @param {import("./types.js").Inspection} found
 */
const isRatings = (found) =>
  found.kind === "log" && found.columns.some((column) => column.role === "count") && spanDays(found) > 730;

/** @param {import("./types.js").Inspection} found */
export function spanDays({ from, until }) {
  const seconds = (/** @type {string | null} */ time) =>
    time?.endsWith(" s") ? parseFloat(time) : Date.parse(time ?? "") / 1000;
  return (seconds(until) - seconds(from)) / 86_400;
}

/**
 * What stops a file from being used as it is, or empty.
 * @param {DataFile} file
 */
export function problemOf(file) {
  if (file.lost) return "The server no longer holds this file. Add it again; its settings are kept.";
  // A scenario is inspected without the files that it names.
  return file.failure ?? (file.role === "scenario" ? "" : (file.inspection?.problem ?? ""));
}
