import { el, redrawOnChange } from "../lib/dom.js";

const MAX_NUMBERED_LINES = 2000;

/**
 * A text area with line numbers, in which a line can be marked as wrong.
 * @param {string} text
 * @param {string} label
 */
export function editor(text, label = "Scenario in YAML") {
  const gutter = el("div", { class: "gutter", "aria-hidden": "true" });
  const input = el("textarea", {
    "aria-label": label,
    spellcheck: "false",
    wrap: "off",
    autocapitalize: "off",
  });
  let wrongLine = 0;
  const drawGutter = redrawOnChange(gutter, (/** @type {number[]} */ [count, wrong]) =>
    Array.from({ length: count }, (_, i) =>
      el("span", { class: i + 1 === wrong ? "wrong" : "" }, String(i + 1)),
    ),
  );
  function draw() {
    const count = input.value.split("\n").length;
    input.rows = Math.min(count + 1, 28);
    input.setAttribute("aria-invalid", String(wrongLine > 0));
    drawGutter([Math.min(count, MAX_NUMBERED_LINES), wrongLine]);
  }
  input.value = text;
  input.addEventListener("input", draw);
  input.addEventListener("scroll", () => (gutter.scrollTop = input.scrollTop));
  draw();
  return {
    node: el("div", { class: "editor" }, gutter, input),
    text: () => input.value,
    /** @param {string} other */
    replace(other) {
      input.value = other;
      wrongLine = 0;
      draw();
    },
    /** @param {string} message the server's error, which may start with "name:line" */
    mark(message) {
      wrongLine = Number(/^\w+:(\d+)/.exec(message)?.[1] ?? 0);
      draw();
    },
  };
}
