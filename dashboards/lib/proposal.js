/** @import { DataFile } from "./uploads.js" */
/** @import { Value } from "./values.js" */
import { parseYaml } from "./document.js";
import { spanDays, withRole } from "./roles.js";
import { withValue } from "./values.js";

/** The steps to propose for tracks with lengths: the first that keeps a log within a million steps. */
const SHORT_STEP_SECONDS = [1, 10];
const MAX_STEPS = 1_000_000;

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
  const first = plays ?? log ?? other ?? catalog ?? playlist;
  if (!first) return undefined;
  const name = first.settings.entry ?? first.name;
  const ranking = other && proposedFor(other);
  if (ranking?.model) return { name, ...ranking, clock: "max" };

  const hasOwnItems = plays || other || (log && log.inspection?.kind !== "listeners");
  const tracks = catalog ?? (hasOwnItems ? undefined : playlist);
  const timed = Boolean(tracks && proposedFor(tracks).stepSeconds);
  const seconds = log?.inspection ? spanDays(log.inspection) * 86400 : 0;
  const short = timed && SHORT_STEP_SECONDS.find((step) => seconds / step <= MAX_STEPS);
  const stepSeconds = short ? String(short) : log && proposedFor(log).stepSeconds;
  return {
    name,
    ...(stepSeconds && { stepSeconds }),
    audience: ranking?.audience ?? audienceOf(log, plays, timed),
    ...(tracks && { catalog: tracksIn(tracks) }),
    ...(playlist && { playlist: without(tracksIn(playlist), ["album", "genre"]) }),
    policy: "plan",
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
