/**
 * Plain data as the server reads it: every single value is text.
 *
 * @typedef {any} Value Text, or a list or object of values.
 * @typedef {(string | number)[]} Path
 * @typedef {{get: (path: Path) => Value, set: (path: Path, value: Value) => void}} Values
 *   What a form reads and writes. Setting undefined removes a field, or an element of a list.
 */

/** @param {Value} value */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @type {(a: Value, b: Value) => boolean} */
export const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** @type {(value: Value, path: Path) => Value} */
export const valueAt = (value, path) =>
  path.reduce((part, key) => (typeof part === "object" ? (part?.[key] ?? undefined) : undefined), value);

/**
 * A copy in which one value is replaced, or removed if the new one is undefined.
 * @type {(whole: Value, path: Path, value: Value) => Value}
 */
export function withValue(whole, [key, ...rest], value) {
  if (key === undefined) return value;
  const part = withValue(valueAt(whole, [key]), rest, value);
  if (typeof key === "number") {
    return (Array.isArray(whole) ? whole : []).toSpliced(key, 1, ...(part === undefined ? [] : [part]));
  }
  const copy = { ...(isObject(whole) && whole), [key]: part };
  if (part === undefined) delete copy[key];
  return copy;
}

/**
 * The changes that turn one object into another. An object whose type changes is replaced whole,
 * unless it is at the top level.
 * @type {(before: Value, after: Value, path?: string[]) => [string[], Value][]}
 */
export function changesBetween(before, after, path = []) {
  if (isSame(before, after)) return [];
  const alike = isObject(before) && isObject(after) && (path.length < 2 || before.type === after.type);
  if (!alike) return [[path, after]];
  return Object.keys({ ...after, ...before }).flatMap((key) =>
    changesBetween(before[key], after[key], [...path, key]),
  );
}
