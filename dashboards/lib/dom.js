/** @typedef {Node | string | null | false | undefined} Child */

/**
 * Makes an element. Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: Event) => unknown)>} [attributes]
 *   functions are listeners, named as in `onclick`
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      node.addEventListener(name.slice(2), value);
    } else if (value !== false) {
      node.setAttribute(name, value === true ? "" : String(value));
    }
  }
  node.append(...present(children));
  return node;
}

/** @param {Child[]} children */
export function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/**
 * Leaves unchanged text alone, so that the user's selection is kept and a screen reader does not repeat it.
 * @param {Node} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Returns a function that redraws the node's children, but only when its value has changed.
 * @template T
 * @param {HTMLElement} node
 * @param {(value: T) => Child[]} draw
 */
export function redrawOnChange(node, draw) {
  let drawn = "";
  return (/** @type {T} */ value) => {
    const key = JSON.stringify(value);
    if (key !== drawn) node.replaceChildren(...present(draw(value)));
    drawn = key;
  };
}

/**
 * @param {string} title
 * @param {string} hint explains the card to a new user
 * @param {string} classes
 * @param {Child[]} children
 */
export function card(title, hint, classes, ...children) {
  const heading = el("header", {}, el("h2", {}, title), hint && el("p", { class: "hint" }, hint));
  return el("section", { class: `card ${classes}`, "aria-label": title }, heading, ...children);
}

/**
 * A message that replaces a whole page.
 * @param {string} title
 * @param {string} text
 * @param {Child[]} actions
 */
export function notice(title, text, ...actions) {
  return el("section", { class: "card notice" }, el("h1", {}, title), el("p", {}, text), ...actions);
}

/** @param {string} text */
export function empty(text) {
  return el("p", { class: "empty" }, text);
}

/**
 * A bar that is filled to a share of its length.
 * @param {number} share
 * @param {string} [classes]
 */
export function bar(share, classes = "") {
  const node = el("span", { class: `bar ${classes}`, "aria-hidden": "true" });
  node.style.setProperty("--share", String(Math.min(1, share || 0)));
  return node;
}

/**
 * A table. A heading that starts with "#" marks a numeric column.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const kind = (/** @type {number} */ column) => ({
    class: headings[column].startsWith("#") ? "number" : "text",
  });
  const head = headings.map((heading, column) =>
    el("th", { scope: "col", ...kind(column) }, heading.replace(/^#/, "")),
  );
  const body = rows.map((row) => el("tr", {}, ...row.map((cell, column) => el("td", kind(column), cell))));
  return el("table", {}, el("thead", {}, el("tr", {}, ...head)), el("tbody", {}, ...body));
}
