/** @import { Extension } from "../lib/types.js" */
import { el } from "../lib/dom.js";

export const pluginBadge = () => el("span", { class: "badge" }, "plug-in");

/** @param {Extension} extension */
function entry({ name, summary, example, plugin, model, fields }) {
  const describe = (/** @type {Extension["fields"][0]} */ field) =>
    el("li", {}, el("code", {}, field.name), field.required ? " (required): " : ": ", field.description);
  return [
    el("dt", {}, el("code", {}, name), plugin && pluginBadge()),
    el(
      "dd",
      {},
      summary,
      model && el("span", { class: "hint" }, ` (${model})`),
      example !== name && example && el("pre", {}, example.trimEnd()),
      fields.length > 0 && el("ul", { class: "hint" }, ...fields.map(describe)),
    ),
  ];
}

/**
 * The types that this server knows, in one folded list for each kind.
 * @param {Extension[]} extensions
 */
export function reference(extensions) {
  const lists = [...new Set(extensions.map((each) => each.kindTitle))].map((title) => {
    const ofKind = extensions.filter((each) => each.kindTitle === title);
    const names = [...new Set(ofKind.map((each) => each.name))].join(", ");
    return el(
      "details",
      {},
      el("summary", {}, el("strong", {}, title), " ", el("span", { class: "hint" }, names)),
      el("dl", {}, ...ofKind.flatMap(entry)),
    );
  });
  return el("div", { class: "reference", role: "group", "aria-label": "Available types" }, ...lists);
}
