/**
 * @typedef {{basedOn: string | null, values: Record<string, string>, changed: string[]}} Settings
 * @typedef {{created: string, settings: Settings, files: string[], scenario: object | null}} Origin
 */

const MOVED_RATE = "arrival rate moved to";

/**
 * The paths at which these runs do not all agree.
 * @param {Settings[]} all
 */
export const differingPaths = (all) =>
  [...new Set(all.flatMap(({ values }) => Object.keys(values)))].filter((path) =>
    all.some(({ values }) => values[path] !== all[0].values[path]),
  );

/** @param {string} path */
export const settingName = (path) =>
  path.replace(/^(audience|constraints)\.(?!type$|file$)/, "").replace(/^items\./, "item ");

/**
 * A value with less punctuation: {type: uniform, max: 9} becomes "uniform, max 9".
 * @type {(settings: Settings, path: string) => string}
 */
export function settingValue({ values }, path) {
  const isRule = path.startsWith("constraints.");
  const isItem = path.startsWith("items.");
  const value =
    values[path] ?? (isRule ? "off" : path === MOVED_RATE ? "not moved" : isItem ? "none" : "default");
  if (!/^\{[^{}]*\}$/.test(value)) return value;
  const fields = value.slice(1, -1).replace(isRule ? /^type: [^,]*(, )?/ : /^type: /, "");
  return (isItem ? fields.replace(/^id: [^,]*(, )?|, id: [^,]*/, "") : fields).replaceAll(": ", " ") || "on";
}

/**
 * A run's settings, with the arrival rate if that was moved while it ran.
 * @type {(settings: Settings, run: {arrivalRate?: number | null}) => Settings}
 */
export function withMovedRate(settings, { arrivalRate }) {
  if (typeof arrivalRate !== "number") return settings;
  const values = { ...settings.values, [MOVED_RATE]: `${arrivalRate} per step` };
  return { ...settings, values, changed: [MOVED_RATE, ...settings.changed] };
}
