/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Child } from "../lib/dom.js" */
import { saveFile } from "../lib/api.js";
import { el, setText } from "../lib/dom.js";
import { editor } from "./editor.js";
import { button, fold } from "./inputs.js";

/**
 * A document's YAML and the command that runs it, folded away, and always in step with the document.
 * @param {YamlDocument} document
 * @param {object} options
 * @param {string} options.noun such as "Scenario"
 * @param {string} options.fileName of the download
 * @param {() => string} options.command
 * @param {Child[]} children
 */
export function yamlPanel(document, { noun, fileName, command }, ...children) {
  const text = editor(document.text(), `${noun} in YAML`);
  const line = el("code");
  const save = el(
    "p",
    { class: "hint" },
    `The command reads ${fileName}. Download it first, into the folder that holds its data files.`,
  );
  const showCommand = () => {
    setText(line, command());
    save.hidden = !command().includes(fileName);
  };
  showCommand();
  text.node.addEventListener("input", () => document.replace(text.text()));
  document.onChange(() => {
    if (text.text() !== document.text()) text.replace(document.text());
    showCommand();
  });
  const node = fold(
    "yaml",
    "YAML and command line",
    text.node,
    save,
    el("pre", { class: "command", role: "group", "aria-label": "Command line" }, line),
    el(
      "div",
      {},
      button(`Download ${fileName}`, "", () => saveFile(new Blob([document.text()]), fileName)),
    ),
    ...children,
  );
  node.classList.add("card");
  return { node, mark: text.mark, editor: text.node };
}
