import { yamlDocument } from "../lib/document.js";
import { remembered } from "../lib/session.js";
import { button } from "./inputs.js";

/**
 * A scenario whose edits this tab remembers, and a button that undoes them.
 * @param {string} name
 * @param {string} initial the YAML before any edit
 */
export function scenarioDraft(name, initial) {
  const draft = remembered(`draft-${name}`, initial);
  const scenario = yamlDocument(draft.read());
  const reset = button("Undo all changes", "quiet", () => scenario.replace(initial));
  reset.hidden = scenario.text() === initial;
  scenario.onChange(() => {
    draft.write(scenario.text());
    reset.hidden = scenario.text() === initial;
  });
  return { scenario, reset };
}
