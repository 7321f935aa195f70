/** @import { Child } from "../lib/dom.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { Path, Value, Values } from "../lib/values.js" */
import { oneLine, parseYaml } from "../lib/document.js";
import { el, present } from "../lib/dom.js";
import { fieldAt, formsOf, objectForm, typeOf } from "../lib/schema.js";
import { isObject } from "../lib/values.js";
import { button, labelled, replaceKeepingPlace, select } from "./inputs.js";

/**
 * The wording of a field. What is left out comes from the schema.
 * @typedef {object} Wording
 * @property {string} [label]
 * @property {string} [hint]
 * @property {string} [unset] what an empty field means
 * @property {Record<string, string>} [options] the text of each choice
 * @property {string[]} [only] the fields to show of an object, besides those that it has
 * @property {string} [list] the id of a datalist of suggestions
 *
 * @typedef {object} FormSource
 * @property {string} id starts the id of each input
 * @property {Schema} schema
 * @property {Values} values
 * @property {Record<string, Wording>} [words] by "type.field" or by "field"
 *
 * @typedef {ReturnType<typeof fieldMaker>} Fields
 */

/** The choice that stands for a single value, where the other choices are types of object. */
const SINGLE = "(single)";

/** @param {string} name such as likeAbove or no-silence */
export const inWords = (name) =>
  name
    .replace(/(?<=[a-z])[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
    .replaceAll("-", " ")
    .replace(/^./, (first) => first.toUpperCase());

/** @param {Schema} form */
const isSingle = (form) => !form.enum && form.type !== "object" && form.type !== "array";

/** @param {Path} path as the server writes it in an error, such as constraints[0].max */
const pathText = (path) =>
  path.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("");

/**
 * @param {FormSource} source
 * @param {() => void} redraw
 */
function fieldMaker({ id, schema: root, values, words = {} }, redraw) {
  const idOf = (/** @type {Path} */ path) => [id, ...path].join("-").replace(/\s/g, "_");
  const find = (/** @type {Path} */ path) => fieldAt(root, values.get([]), path);

  /** @type {(path: Path, value: Value) => void} Sets a value that may change which fields there are. */
  function change(path, value) {
    values.set(path, value);
    redraw();
  }

  /**
   * The input that suits the schema at this path, or nothing if the schema has no such field.
   * @param {Path} path
   * @param {Wording} [own]
   * @returns {HTMLElement | undefined}
   */
  function field(path, own) {
    const found = find(path);
    if (!found) return undefined;
    const name = String(path.findLast((key) => typeof key === "string"));
    const wording = {
      label: inWords(name),
      hint: found.schema.description,
      unset: found.required ? undefined : "Default",
      ...(words[`${values.get([...path.slice(0, -1), "type"])}.${name}`] ?? words[name]),
      ...own,
    };
    const node = control(path, formsOf(root, found.schema), wording);
    node.dataset.path = pathText(path);
    return node;
  }

  /** @type {(path: Path, forms: Schema[], wording: Wording & {label: string}) => HTMLElement} */
  function control(path, forms, wording) {
    if (forms.some(typeOf)) return typeChoice(path, forms, wording);
    if (forms.some((form) => form.properties) && isObject(values.get(path))) {
      const legend = el("legend", {}, wording.label);
      return el("fieldset", { class: "fields" }, legend, ...fieldsOf(path, [], wording.only));
    }
    const isChoice = forms.every((form) => form.enum || form.type === "boolean");
    return labelled(wording.label, (isChoice ? choice : text)(path, forms, wording), wording.hint);
  }

  /** @type {(path: Path, forms: Schema[], wording: Wording) => HTMLElement} */
  function choice(path, forms, { unset, options = { true: "Yes", false: "No" } }) {
    const names = forms.flatMap((form) => form.enum ?? ["true", "false"]);
    const all = [...(unset ? [["", unset]] : []), ...names.map((name) => [name, options[name] ?? name])];
    return select(idOf(path), all, oneLine(values.get(path) ?? ""), (name) =>
      change(path, name || undefined),
    );
  }

  /** @type {(path: Path, forms: Schema[], wording: Wording) => HTMLElement} */
  function text(path, forms, { unset, list }) {
    const takesYaml = forms.some((form) => form.type === "object" || form.type === "array");
    const input = el("input", {
      id: idOf(path),
      type: "text",
      value: oneLine(values.get(path) ?? ""),
      placeholder: unset ?? false,
      list: list ?? false,
      autocomplete: "off",
      spellcheck: "false",
    });
    // Removing an element of a list would move the next one under this input.
    const empty = typeof path.at(-1) === "number" ? "" : undefined;
    input.addEventListener("input", () => {
      const typed = input.value.trim();
      const isList = typed && !typed.startsWith("[") && forms.length === 1 && forms[0].type === "array";
      const yaml = isList ? `[${typed}]` : typed;
      values.set(path, (takesYaml && /^[[{]/.test(yaml) && parseYaml(yaml)) || typed || empty);
    });
    return input;
  }

  /**
   * A choice of types, followed by the fields of the chosen one.
   * @type {typeof control}
   */
  function typeChoice(path, forms, { label, hint, unset, only, options = {} }) {
    const value = values.get(path);
    const names = [...new Set(forms.flatMap((form) => typeOf(form) ?? form.enum ?? []))];
    const takesSingle = forms.some(isSingle);
    const chosen = String(
      isObject(value)
        ? (value.type ?? "")
        : names.includes(value) || !takesSingle
          ? (value ?? "")
          : value === undefined
            ? ""
            : SINGLE,
    );
    // A single value means the same as the type "fixed".
    const offered = takesSingle ? [SINGLE, ...names.filter((name) => name !== "fixed")] : names;
    const list = select(
      idOf([...path, "type"]),
      [
        ...(unset ? [["", unset]] : []),
        ...offered.map((name) => [name, options[name] ?? (name === SINGLE ? "Exactly" : inWords(name))]),
      ],
      chosen,
      (name) => change(path, withType(value, name, forms)),
    );
    const about = hint ?? forms.find((form) => typeOf(form) === chosen)?.description;
    const rest = chosen === SINGLE ? [labelled("Value", text(path, [], {}))] : fieldsOf(path, [], only);
    return el(
      "div",
      { class: "fields", role: "group", "aria-label": label },
      labelled(label, list, about),
      ...rest,
    );
  }

  /**
   * The inputs of an object's fields.
   * @param {Path} path
   * @param {string[]} [except]
   * @param {string[]} [only] the fields to show, besides those that the object has
   */
  function fieldsOf(path, except = [], only) {
    const value = values.get(path);
    return present(
      Object.keys(objectForm(root, find(path)?.schema ?? {}, value)?.properties ?? {})
        .filter((name) => name !== "type" && !except.includes(name))
        .filter((name) => !only || only.includes(name) || value?.[name] !== undefined)
        .map((name) => field([...path, name])),
    );
  }

  /**
   * The elements of a list, each with a button that removes it.
   * @param {Path} path
   * @param {(value: Value, number: number) => Wording & {label: string}} describe
   */
  function list(path, describe) {
    const all = values.get(path);
    return (Array.isArray(all) ? all : []).map((value, i) => {
      const wording = describe(value, i + 1);
      const remove = () => (all.length > 1 ? change([...path, i], undefined) : change(path, undefined));
      const names = { id: idOf([...path, i, "remove"]), "aria-label": `Remove ${wording.label}` };
      return el(
        "div",
        { class: "element" },
        field([...path, i], wording),
        button("Remove", "quiet", remove, names),
      );
    });
  }

  /** @type {(path: Path, value: Value) => void} Adds an element to a list, and moves the focus to it. */
  function add(path, value) {
    const all = values.get(path);
    const count = Array.isArray(all) ? all.length : 0;
    change([...path, count], value);
    const added = `[id^="${CSS.escape(idOf([...path, count]))}"]`;
    /** @type {HTMLElement | null} */ (document.querySelector(added))?.focus();
  }

  return { field, fieldsOf, list, add, change, idOf, has: (/** @type {Path} */ path) => Boolean(find(path)) };
}

/**
 * What a value becomes when another type is chosen. It keeps the fields that both types have.
 * @type {(value: Value, name: string, forms: Schema[]) => Value}
 */
function withType(value, name, forms) {
  // Where a single value is allowed, each type describes one quantity, which carries over.
  const sizes = isObject(value) ? [value.mean, value.value, value.max] : [value];
  const size = forms.some(isSingle) ? (sizes.find((each) => /^\d/.test(each)) ?? "30") : undefined;
  if (name === SINGLE) return size;
  const form = forms.find((each) => typeOf(each) === name);
  if (!form) return name || undefined;
  const needed = form.required?.find((each) => each !== "type");
  if (size && needed) return { type: name, [needed]: size };
  const kept = Object.entries(isObject(value) ? value : {}).filter(([key]) => form.properties?.[key]);
  return { ...Object.fromEntries(kept), type: name };
}

/**
 * A form whose inputs come from a JSON Schema. Each input writes to the values at once.
 * @param {FormSource} source
 * @param {(fields: Fields) => Child[]} draw chooses the fields and lays them out
 */
export function schemaForm(source, draw) {
  const node = el("fieldset", { class: "stack" });
  const fields = fieldMaker(source, redraw);
  function redraw() {
    replaceKeepingPlace(node, present(draw(fields)));
  }
  redraw();
  return { node, redraw };
}

/**
 * Shows the server's error at the input that it is about, and clears any earlier one.
 * @param {HTMLElement} root
 * @param {string} error such as "scenario:3: audience.size: must be a number", or empty
 * @returns {HTMLElement | undefined} the input
 */
export function markField(root, error) {
  root.querySelectorAll(".field [aria-invalid]").forEach((input) => input.removeAttribute("aria-invalid"));
  root.querySelectorAll(".field-error").forEach((message) => message.remove());
  const [, path, cause] = /^\w+(?::\d+)*: ([\w.[\]-]+): (.*)/s.exec(error) ?? [];
  const input = path && root.querySelector(`[data-path="${CSS.escape(path)}"] :is(input, select)`);
  if (!(input instanceof HTMLElement)) return undefined;
  input.setAttribute("aria-invalid", "true");
  input.after(el("span", { class: "field-error" }, cause));
  input.closest("details")?.setAttribute("open", "");
  return input;
}

/**
 * An error that starts with the label of its input, in place of a line and a path.
 * @type {(error: string, input: HTMLElement | undefined) => string}
 */
export function namingInput(error, input) {
  const label = input?.closest(".field")?.querySelector("label")?.textContent;
  return label ? error.replace(/^\S+: \S+/, () => label) : error;
}
