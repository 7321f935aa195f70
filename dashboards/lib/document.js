/** @import { Path, Value } from "./values.js" */
import { Document, isCollection, isNode, isScalar, parseDocument } from "../vendor/yaml/index.js";
import { isObject, isSame, valueAt, withValue } from "./values.js";

/** Like the server, this keeps single values as text, so that 007 does not become 7. */
const READING = { schema: "failsafe", customTags: /** @type {"null"[]} */ (["null"]), merge: true };
const WRITING = { lineWidth: 0, flowCollectionPadding: false };

/**
 * The value of a text in YAML, or undefined if the text is not valid.
 * @param {string} text
 * @returns {Value}
 */
export function parseYaml(text) {
  try {
    const document = parseDocument(text, READING);
    return document.errors.length === 0 ? document.toJS() : undefined;
  } catch {
    return undefined;
  }
}

/** @param {Value} value */
export const oneLine = (value) =>
  typeof value === "string"
    ? value
    : new Document(value, { ...READING, flow: true }).toString(WRITING).trim();

/**
 * Sections take several lines, and what is inside them takes one.
 * @type {(document: Document, value: Value, depth: number) => import("yaml").Node}
 */
function nodeOf(document, value, depth) {
  const isBlock = depth < 2 && (isObject(value) || (Array.isArray(value) && value.some(isObject)));
  if (!isBlock) return document.createNode(value, { flow: true, aliasDuplicateObjects: false });
  const node = /** @type {import("yaml").YAMLMap} */ (document.createNode(isObject(value) ? {} : []));
  // An experiment's scenario is a document of its own.
  Object.entries(value).forEach(([key, part]) =>
    node.set(key, nodeOf(document, part, key === "scenario" ? depth : depth + 1)),
  );
  return node;
}

/** @param {Value} value */
export function toYaml(value) {
  const document = /** @type {Document} */ (new Document(null, READING));
  document.contents = nodeOf(document, value, 0);
  return document.toString(WRITING);
}

/**
 * Changes one value in a text, and keeps the rest with its comments.
 * @type {(text: string, path: Path, whole: Value, value: Value) => string}
 */
function edit(text, path, whole, value) {
  const document = /** @type {Document} */ (parseDocument(text, READING));
  // What stands below an alias or a single value cannot be changed in place.
  const end = path.findIndex((_, i) => !isCollection(document.getIn(path.slice(0, i), true)));
  const place = end < 0 ? path : path.slice(0, end);
  const part = end < 0 ? value : valueAt(whole, place);
  const old = document.getIn(place, true);
  if (part === undefined) {
    document.deleteIn(place);
  } else {
    const node = nodeOf(document, part, place.length);
    if (isNode(old) && isScalar(old) === isScalar(node)) node.comment = old.comment;
    document.setIn(place, node);
  }
  return document.toString(WRITING);
}

/**
 * A YAML text that both a form and an editor can change.
 * @typedef {ReturnType<typeof yamlDocument>} YamlDocument
 * @param {string} text
 */
export function yamlDocument(text) {
  /** @type {Value} The value of the last text that was valid. */
  let whole = {};
  let isValid = true;
  /** @type {((source: "form" | "text") => void)[]} */
  const listeners = [];

  /** @param {string} other */
  function replace(other) {
    text = other;
    const parsed = other.trim() === "" ? {} : parseYaml(other);
    isValid = isObject(parsed);
    if (isValid) whole = parsed;
    listeners.forEach((listener) => listener("text"));
  }

  /** @type {(path: Path, value: Value) => void} */
  function set(path, value) {
    if (isSame(valueAt(whole, path), value)) return;
    whole = withValue(whole, path, value);
    try {
      text = edit(text, path, whole, value);
    } catch {
      text = "";
    }
    // An edit can fail, or can change other fields through an anchor. The values matter more than the comments.
    if (!isSame(parseYaml(text), whole)) text = toYaml(whole);
    isValid = true;
    listeners.forEach((listener) => listener("form"));
  }

  replace(text);
  return {
    text: () => text,
    isValid: () => isValid,
    get: (/** @type {Path} */ path) => valueAt(whole, path),
    set,
    replace,
    /** @param {(typeof listeners)[0]} listener */
    onChange: (listener) => listeners.push(listener),
  };
}
