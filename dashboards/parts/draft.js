import { parseYaml, yamlDocument } from "../lib/document.js";
import { el, setText } from "../lib/dom.js";
import { remembered } from "../lib/session.js";
import { changesBetween } from "../lib/values.js";
import { button } from "./inputs.js";

/**
 * A scenario whose edits this tab remembers, a line that names them, and a button that undoes them.
 * @param {string} name
 * @param {string} initial the YAML before any edit
 */
export function scenarioDraft(name, initial) {
  const draft = remembered(`draft-${name}`, initial);
  const scenario = yamlDocument(draft.read());
  const reset = button("Undo all changes", "quiet", () => scenario.replace(initial));
  const changes = el("p", { class: "hint changes" });
  const original = parseYaml(initial);

  function show() {
    reset.hidden = scenario.text() === initial;
    const paths = changesBetween(original, scenario.get([])).map(([path]) => path.join("."));
    setText(changes, paths.length > 0 ? `You have changed ${paths.join(", ")}.` : "Nothing is changed yet.");
  }

  show();
  scenario.onChange(() => {
    draft.write(scenario.text());
    show();
  });
  return { scenario, reset, changes, forget: () => draft.write(initial) };
}
