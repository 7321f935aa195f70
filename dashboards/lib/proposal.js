/** @import { DataFile } from "./uploads.js" */
/** @import { Value } from "./values.js" */
import { parseYaml } from "./document.js";
import { spanDays, withRole } from "./roles.js";
import { withValue } from "./values.js";

/** The steps to propose for tracks with lengths: the first that keeps a log within a million steps. */
const SHORT_STEP_SECONDS = [1, 10];
const MAX_STEPS = 1_000_000;

/** The step of several histories is the first of these that keeps them within a million steps. */
const STEP_SECONDS = [60, 600, 3600];

/** A day of listeners who do not say how long they will stay. */
const RADIO_DAY = {
  budget: "none",
  stay: { type: "geometric", mean: "40m" },
  arrivals: { type: "daily", horizon: "24h" },
};

/**
 * The scenario that the server proposes for one file.
 * @param {DataFile} file
 * @returns {Value}
 */
function proposedFor({ name, inspection }) {
  const settings = inspection?.settings ?? [];
  return settings.reduce(
    (whole, setting) => {
      const [, path, text] = /^([^=]*)=(.*)/s.exec(setting) ?? [];
      return withValue(whole, path.split("."), /\.(budget|tastes|told)$/.test(path) ? parseYaml(text) : text);
    },
    { audience: { type: "", file: name } },
  );
}

/** @param {DataFile} file */
const tracksIn = (file) => ({ file: file.name, ...file.settings });

/**
 * A log gives the times, and the plays, if there are any, give the tastes.
 * @type {(log: DataFile | undefined, plays: DataFile | undefined, timed: boolean) => Value}
 */
function audienceOf(log, plays, timed) {
  const table = plays && proposedFor(plays).audience;
  if (!log) {
    const audience = table ?? { type: "tastes", size: "1000" };
    return timed ? { ...audience, ...RADIO_DAY } : audience;
  }
  const audience = proposedFor(log).audience;
  if (!table) return audience;
  for (const name of ["item", "artist"]) delete audience[name];
  // The log's rows no longer tell of tastes, so a hold-out alone would hide none.
  const told = audience.told ?? (audience.holdOut && table.told);
  return { ...audience, tastes: without(table, ["budget", "told"]), ...(told && { told }) };
}

/** @param {DataFile[]} histories */
function daysOfAll(histories) {
  const times = histories
    .flatMap(({ inspection }) => [inspection?.from, inspection?.until])
    .map((time) => Date.parse(time ?? ""));
  return (Math.max(...times) - Math.min(...times)) / 86_400_000;
}

/**
 * An audience with a listener for each history. Without times in all of them, only their likes count.
 * @type {(histories: DataFile[], timed: boolean) => Value}
 */
function audienceOfAll(histories, timed) {
  const file = histories.map(({ name }) => name);
  if (histories.every(({ inspection }) => inspection?.kind === "log"))
    return { type: "log", file, gap: "30m" };
  return { type: "table", file, ...(timed && RADIO_DAY) };
}

/**
 * The scenario that these files make together, or undefined if they make none.
 * @param {DataFile[]} files
 * @returns {Value}
 */
export function propose(files) {
  const [plays, log, other, catalog, playlist] = /** @type {const} */ ([
    "plays",
    "log",
    "other",
    "catalog",
    "playlist",
  ]).map((role) => withRole(files, role));
  const histories = plays || log ? [] : files.filter((file) => file.role === "history");
  const first = plays ?? log ?? histories[0] ?? other ?? catalog ?? playlist;
  if (!first) return undefined;
  const name = histories.length > 1 ? `${histories.length} histories` : (first.settings.entry ?? first.name);
  const ranking = other && proposedFor(other);
  if (ranking?.model) return { name, ...ranking, clock: "max" };

  const hasOwnItems = plays || other || histories.length > 0 || (log && log.inspection?.kind !== "listeners");
  const tracks = catalog ?? (hasOwnItems ? undefined : playlist);
  const timed = Boolean(tracks && proposedFor(tracks).stepSeconds);
  const joined = histories.length > 0 ? audienceOfAll(histories, timed) : undefined;
  const days = joined?.type === "log" ? daysOfAll(histories) : log?.inspection ? spanDays(log.inspection) : 0;
  /** @param {number} seconds */
  const fits = (seconds) => (days * 86_400) / seconds <= MAX_STEPS;
  const longSteps =
    joined?.type === "log" ? String(STEP_SECONDS.find(fits) ?? 86_400) : log && proposedFor(log).stepSeconds;
  const short = timed && SHORT_STEP_SECONDS.find(fits);
  const stepSeconds = short ? String(short) : longSteps;
  const audience = ranking?.audience ?? joined ?? audienceOf(log, plays, timed);
  return {
    name,
    ...(stepSeconds && { stepSeconds }),
    audience,
    ...(tracks && { catalog: tracksIn(tracks) }),
    ...(playlist && { playlist: without(tracksIn(playlist), ["album", "genre"]) }),
    policy: audience?.told || audience?.holdOut ? "learn" : "plan",
    race: playlist ? ["greedy", "playlist"] : ["greedy"],
    clock: "max",
  };
}

/** @type {(section: Value, names: string[]) => Value} */
const without = (section, names) => names.reduce((rest, name) => withValue(rest, [name], undefined), section);

/**
 * Where a scenario reads a file.
 * @type {(files: DataFile[], file: DataFile) => string[] | undefined}
 */
export function sectionOf(files, { role }) {
  if (role === "catalog" || role === "playlist") return [role];
  if (role === "plays" && withRole(files, "log")) return ["audience", "tastes"];
  return role === "plays" || role === "log" ? ["audience"] : undefined;
}
