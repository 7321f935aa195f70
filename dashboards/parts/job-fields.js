/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Child } from "../lib/dom.js" */
/** @import { Extension, Simulation } from "../lib/types.js" */
/** @import { Path, Value } from "../lib/values.js" */
/** @import { Fields, Wording } from "./schema-form.js" */
import { el } from "../lib/dom.js";
import { readyFirst } from "../lib/format.js";
import { isObject } from "../lib/values.js";
import { labelled, select } from "./inputs.js";

/**
 * @typedef {{job: YamlDocument, simulations: Simulation[], extensions: Extension[]}} JobContext
 * @typedef {(fields: Fields, context: JobContext) => Child[]} Section
 * @typedef {object} JobForm
 * @property {Record<string, Wording>} words
 * @property {[title: string, hint: string, draw: Section][]} main
 * @property {[title: string, hint: string, draw: Section]} side
 */

const LOOP_LENGTHS = ["10", "100"];
const INLINE = "(inline)";

/** @type {(extensions: Extension[], model: string) => string[]} */
export const policyNames = (extensions, model) =>
  extensions
    .filter((each) => each.kind === "policy" && each.model === model)
    .flatMap(({ name, example }) =>
      name.endsWith("-K") ? LOOP_LENGTHS.map((k) => name.replace(/K$/, k)) : [example],
    );

/** @param {{name: string, available: boolean}} choice a preset or a simulation */
export const withDownloadNote = ({ name, available }) => (available ? name : `${name} (needs a download)`);

/**
 * A choice of bundled simulations. A scenario that is written in the document shows as one more.
 * @param {string} id
 * @param {Value} value
 * @param {Simulation[]} simulations
 * @param {(name: string | undefined) => void} onChange
 * @param {string} [unset] the text of the choice that leaves the field out
 */
export function scenarioChoice(id, value, simulations, onChange, unset) {
  const options = [
    ...(unset ? [["", unset]] : []),
    ...(isObject(value) ? [[INLINE, "Your own, in the YAML"]] : []),
    ...readyFirst(simulations).map((each) => [each.name, withDownloadNote(each)]),
  ];
  const list = select(id, options, isObject(value) ? INLINE : String(value ?? ""), (name) =>
    onChange(name || undefined),
  );
  return labelled("Scenario", list, simulations.find((each) => each.name === value)?.description);
}

/**
 * A text input for a value that the schema's own inputs do not suit.
 * @type {(attributes: Record<string, string>, onInput: (text: string) => void) => HTMLInputElement}
 */
export function textInput(attributes, onInput) {
  const input = el("input", { type: "text", autocomplete: "off", spellcheck: "false", ...attributes });
  input.addEventListener("input", () => onInput(input.value.trim()));
  return input;
}

/** @type {(path: Path, field: HTMLElement) => HTMLElement} Lets an error about this path show at the field. */
export function at(path, field) {
  field.dataset.path = path.join(".");
  return field;
}
