/**
 * @typedef {{basedOn: string | null, values: Record<string, string>, changed: string[]}} Settings
 * @typedef {{created: string, settings: Settings, files: string[], scenario: object | null}} Origin
 */

/**
 * The paths at which these runs do not all agree.
 * @param {Settings[]} all
 */
export const differingPaths = (all) =>
  [...new Set(all.flatMap(({ values }) => Object.keys(values)))].filter((path) =>
    all.some(({ values }) => values[path] !== all[0].values[path]),
  );

/** @param {string} path */
export const settingName = (path) => path.replace(/^(audience|constraints)\.(?!type$|file$)/, "");

/**
 * A value with less punctuation: {type: uniform, max: 9} becomes "uniform, max 9".
 * @type {(settings: Settings, path: string) => string}
 */
export function settingValue({ values }, path) {
  const isRule = path.startsWith("constraints.");
  const value = values[path] ?? (isRule ? "off" : "default");
  if (!/^\{[^{}]*\}$/.test(value)) return value;
  const fields = value.slice(1, -1).replace(isRule ? /^type: [^,]*(, )?/ : /^type: /, "");
  return fields.replaceAll(": ", " ") || "on";
}
