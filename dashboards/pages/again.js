/** @import { Origin } from "../lib/settings.js" */
import { get, runPath } from "../lib/api.js";
import { toYaml } from "../lib/document.js";
import { el, notice } from "../lib/dom.js";
import { dateTime } from "../parts/date.js";
import { scenarioDraft } from "../parts/draft.js";
import { scenarioEditor } from "../parts/scenario-editor.js";

/**
 * The page that starts a new run from an earlier run's scenario and files.
 * @param {HTMLElement} main
 * @param {string} id
 */
export async function againPage(main, id) {
  const [origin, { name, arrivalRate }, extensions, schema] = await Promise.all([
    /** @type {Promise<Origin>} */ (get(`${runPath(id)}/origin`)),
    get(runPath(id)),
    get("/extensions"),
    get("/scenario.schema.json"),
  ]);
  const earlier = el("a", { href: runPath(id) }, "the run from ", dateTime(origin.created));
  if (!origin.scenario) {
    const cause =
      "Its scenario is too large to edit here, or the server has no store and did not keep its files.";
    main.replaceChildren(notice("This run cannot be run again here", cause, el("p", {}, "Open ", earlier)));
    return;
  }
  const initial = toYaml({ name, ...origin.scenario });
  const { scenario, reset, changes, forget } = scenarioDraft(`again-${id}`, initial);
  const fileName = "scenario.yaml";

  document.title = `Run ${name} again · Setlist`;
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el("div", { class: "top spread" }, el("h1", {}, `Run ${name} again`), reset),
      el(
        "p",
        { class: "hint" },
        "It starts from the settings of ",
        earlier,
        ", which stays as it is.",
        origin.files.length > 0 && ` The new run reads the same ${origin.files.join(", ")}.`,
        scenario.get(["open"]) === "true" && " What was posted to it later is not sent again.",
        typeof arrivalRate === "number" &&
          ` Its arrival rate was moved to ${arrivalRate} per step while it ran, which is not repeated.`,
      ),
      changes,
    ),
    scenarioEditor(scenario, {
      schema,
      extensions,
      fileName,
      command: () => `./setlist run ${fileName}`,
      query: () => [["from", id]],
      // The changes are now the new run's.
      onStart: forget,
    }).node,
  );
}
