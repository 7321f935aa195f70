/** @import { Value } from "./values.js" */
import { oneLine } from "./document.js";
import { changesBetween, valueAt } from "./values.js";

/** These do not change what `setlist run` works out. */
const SERVER_FIELDS = ["name", "clock", "race", "open"];
const MAX_FLAG_LENGTH = 200;

/** @param {string} word */
export const shellWord = (word) =>
  /^[\p{L}\p{N}_.,=/:-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/**
 * The --set flags that turn one scenario into another, or undefined if readable flags cannot do that.
 * @type {(base: Value, scenario: Value) => string[] | undefined}
 */
export function flagsBetween(base, scenario) {
  const paths = changesBetween(base, scenario)
    .filter(([path]) => !SERVER_FIELDS.includes(path[0]))
    // A flag cannot remove a field, so the object around it is set whole.
    .map(([path, value]) => (value === undefined || value === null ? path.slice(0, -1) : path));
  const cannotBeSet = (/** @type {string[]} */ path) => {
    const value = valueAt(scenario, path);
    const looksLikeYaml = typeof value === "string" && /^[[{]/.test(value);
    return [undefined, "items", "demands"].includes(path[0]) || path.join().includes(".") || looksLikeYaml;
  };
  if (paths.some(cannotBeSet)) return undefined;
  const names = [...new Set(paths.map((path) => path.join(".")))];
  const flags = names
    .filter((name) => !names.some((other) => name.startsWith(`${other}.`)))
    .map((name) => `--set ${shellWord(`${name}=${oneLine(valueAt(scenario, name.split(".")))}`)}`);
  return flags.some((flag) => flag.length > MAX_FLAG_LENGTH) ? undefined : flags;
}
