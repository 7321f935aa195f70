/** @import { Schema } from "../lib/schema.js" */
/** @import { Extension, Simulation } from "../lib/types.js" */
import { get } from "../lib/api.js";
import { flagsBetween } from "../lib/command.js";
import { parseYaml } from "../lib/document.js";
import { el, notice } from "../lib/dom.js";
import { itemsArrive } from "../lib/format.js";
import { scenarioDraft } from "../parts/draft.js";
import { scenarioEditor } from "../parts/scenario-editor.js";

/**
 * The page that starts a bundled simulation.
 * @param {HTMLElement} main
 * @param {string} name
 */
export async function startPage(main, name) {
  /** @type {[Simulation[], Extension[], Schema]} */
  const [simulations, extensions, schema] = await Promise.all([
    get("/simulations"),
    get("/extensions"),
    get("/scenario.schema.json"),
  ]);
  const simulation = simulations.find((each) => each.name === name);
  if (!simulation) {
    const others = el("a", { href: "/#gallery" }, "See them all");
    main.replaceChildren(notice("No such simulation", `No simulation is named "${name}".`, others));
    return;
  }
  const bundled = simulation.yaml.replace(/^# yaml-language-server.*\n/, "");
  // A whole calendar is too long to watch.
  const clock = /^length:/m.test(bundled) ? "max" : itemsArrive(simulation) ? 10 : 5;
  const initial = `name: ${name}\n${bundled.trimEnd()}\nclock: ${clock}\n`;
  const { scenario, reset, changes } = scenarioDraft(`new-${name}`, initial);
  const fileName = `${name}.yaml`;
  const command = () => {
    const flags = scenario.isValid() ? flagsBetween(parseYaml(bundled), scenario.get([])) : undefined;
    const data = simulation.needsData ? ["--data DIR"] : [];
    return [`./setlist run ${flags ? name : fileName}`, ...data, ...(flags ?? [])].join(" \\\n  ");
  };

  document.title = `Start ${name} · Setlist`;
  main.replaceChildren(
    el(
      "header",
      { class: "heading" },
      el("div", { class: "top spread" }, el("h1", {}, `Start ${name}`), reset),
      el(
        "p",
        { class: "hint" },
        `${simulation.description}. `,
        el("a", { href: "/manual/glossary" }, "What the words mean"),
      ),
      changes,
    ),
    scenarioEditor(scenario, { schema, extensions, fileName, command }).node,
  );
}
