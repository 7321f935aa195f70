/** @import { Child } from "../lib/dom.js" */
import { el } from "../lib/dom.js";

/**
 * An input with its label and hint.
 * @param {string} label
 * @param {HTMLElement} input it must have an id
 * @param {string} [hint]
 */
export function labelled(label, input, hint) {
  if (hint) input.setAttribute("aria-describedby", `${input.id}-hint`);
  return el(
    "div",
    { class: "field" },
    el("label", { for: input.id }, label),
    input,
    hint && el("span", { class: "hint", id: `${input.id}-hint` }, hint),
  );
}

/**
 * A list to choose from. It also offers the current value, if that is none of the options.
 * @param {string} id
 * @param {string[][]} options each a value and its text
 * @param {string} value
 * @param {(value: string) => void} onChange
 */
export function select(id, options, value, onChange) {
  const all = options.some(([each]) => each === value) ? options : [...options, [value, value || "Choose…"]];
  const node = el("select", { id }, ...all.map(([each, text]) => new Option(text, each)));
  node.value = value;
  node.addEventListener("change", () => onChange(node.value));
  return node;
}

/**
 * @param {string} id
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 * @param {Child[]} label
 */
export function checkbox(id, checked, onChange, ...label) {
  const box = el("input", { id, type: "checkbox", checked });
  box.addEventListener("change", () => onChange(box.checked));
  return el("label", { class: "choice" }, box, ...label);
}

/** @type {(text: string, classes: string, onclick: () => unknown, attributes?: Record<string, string>) => HTMLButtonElement} */
export const button = (text, classes, onclick, attributes = {}) =>
  el("button", { type: "button", class: classes, onclick, ...attributes }, text);

/**
 * A part that opens on a click.
 * @type {(id: string, title: string, ...children: Child[]) => HTMLDetailsElement}
 */
export const fold = (id, title, ...children) =>
  el("details", { id, class: "fold" }, el("summary", {}, title), el("div", { class: "stack" }, ...children));

/**
 * Replaces a node's children, and keeps the focus and the open folds by their ids.
 * @type {(node: HTMLElement, children: Node[] | (Node | string)[]) => void}
 */
export function replaceKeepingPlace(node, children) {
  const focused = node.contains(document.activeElement) ? document.activeElement?.id : "";
  const open = [...node.querySelectorAll("details[open]")].map((each) => each.id);
  node.replaceChildren(...children);
  node.querySelectorAll("details").forEach((each) => (each.open ||= open.includes(each.id)));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
