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

/**
 * Says what no longer fits, with a button for each way out.
 * @type {(text: string, choices: [label: string, onclick: () => unknown][], details?: string[]) => HTMLElement}
 */
export const offer = (text, choices, details = []) =>
  el(
    "div",
    { class: "offer", role: "group", "aria-label": text },
    el("p", {}, text),
    details.length > 0 && el("ul", {}, ...details.map((line) => el("li", {}, line))),
    el("div", { class: "adders" }, ...choices.map(([label, onclick]) => button(label, "", onclick))),
  );

let isPressed = false;
addEventListener("pointerdown", () => (isPressed = true), true);
for (const name of ["pointerup", "pointercancel", "keydown", "input"]) {
  addEventListener(name, () => (isPressed = false), true);
}

/**
 * Runs an action once the click that is under way has arrived. Leaving an input by pressing a button
 * may redraw the page, and the button would be gone before it is released.
 * @param {() => unknown} action
 */
export function afterClick(action) {
  setTimeout(() => (isPressed ? afterClick(action) : action()), isPressed ? 30 : 0);
}
