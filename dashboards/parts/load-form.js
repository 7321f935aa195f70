/** @import { JobForm, Section } from "./job-fields.js" */
/** @import { Value } from "../lib/values.js" */
import { oneLine } from "../lib/document.js";
import { el } from "../lib/dom.js";
import { remembered } from "../lib/session.js";
import { button, checkbox, fold, labelled, select } from "./inputs.js";
import { at, policyNames, scenarioChoice, textInput } from "./job-fields.js";

const FEEDS = { demands: "function-arriving", items: "item-arriving" };
const DEFAULT_RATE = "1000/s";
const STAGE_NAMES = { poisson: "Random", daily: "Daily cycle", replay: "Replay a file" };

/** @type {(feed: keyof FEEDS) => Section} */
const feedSection =
  (feed) =>
  ({ field, list, add, change, idOf }, { job, simulations, extensions }) => {
    const other = feed === "demands" ? "items" : "demands";
    // A plan without feeds sends demands.
    const isSent = Boolean(job.get([feed])) || (feed === "demands" && !job.get([other]));
    const setAside = remembered(`load-${feed}`, /** @type {Value} */ ({ rate: DEFAULT_RATE }));
    const send = (/** @type {boolean} */ checked) => {
      if (checked && feed === "items" && !job.get([other])) job.set([other], { rate: DEFAULT_RATE });
      if (!checked) setAside.write(job.get([feed]));
      change([feed], checked ? setAside.read() : undefined);
    };
    const box = checkbox(idOf([feed]), isSent, send, `Send ${feed}`);
    if (!isSent) return [box];
    if (!job.get([other])) {
      box.querySelector("input")?.setAttribute("disabled", "");
      box.append(el("span", { class: "hint" }, `To turn this off, first turn on ${other}.`));
    }
    const [rate, stages] = [job.get([feed, "rate"]), job.get([feed, "stages"])];
    const addStage = () => {
      job.set([feed, "rate"], undefined);
      add([feed, "stages"], { type: "constant", rate: rate ?? DEFAULT_RATE, duration: "10s" });
    };
    const policies = policyNames(extensions, FEEDS[feed]).map((name) => [name, name]);
    const policy = select(
      idOf([feed, "policy"]),
      [["", "The scenario's"], ...policies],
      oneLine(job.get([feed, "policy"]) ?? ""),
      (name) => change([feed, "policy"], name || undefined),
    );
    const scenario = scenarioChoice(
      idOf([feed, "scenario"]),
      job.get([feed, "scenario"]),
      simulations.filter((each) => each.model === FEEDS[feed]),
      (name) => change([feed, "scenario"], name),
      "Generated tastes",
    );
    return [
      box,
      el(
        "div",
        { class: "fields" },
        (rate || !stages) &&
          field([feed, "rate"], {
            unset: DEFAULT_RATE,
            hint: stages ? "It overrides the stages." : "Such as 500/s or 10k/s.",
          }),
        at([feed, "scenario"], scenario),
        at([feed, "policy"], labelled("Policy", policy)),
      ),
      ...list([feed, "stages"], (_, number) => ({
        label: `Stage ${number}`,
        hint: "",
        options: STAGE_NAMES,
      })),
      el("div", { class: "adders" }, button("+ A stage", "", addStage, { id: idOf([feed, "add"]) })),
    ];
  };

/** @type {Section} */
function test({ field, change, idOf }, { job }) {
  const searches = /^(true|yes|on)$/i.test(job.get(["findMax"]) ?? "");
  const goal = select(
    idOf(["findMax"]),
    [
      ["", "Send the planned rates"],
      ["true", "Find the highest rate that passes"],
    ],
    searches ? "true" : "",
    (value) => change(["findMax"], value || undefined),
  );
  const written = [job.get(["thresholds"]) ?? []].flat().map(oneLine).join(", ");
  const thresholds = textInput({ id: idOf(["thresholds"]), value: written }, (text) => {
    // The comma in 9,000/s does not start another threshold.
    const all = text
      .split(/,(?!\d)/)
      .map((each) => each.trim())
      .filter(Boolean);
    job.set(["thresholds"], all.length > 0 ? all : undefined);
  });
  return [
    field(["name"]),
    labelled(
      "Goal",
      goal,
      searches ? "It doubles or halves the plan's mean rate, and then narrows down." : "",
    ),
    field(
      ["duration"],
      searches
        ? { label: "Time for each rate", unset: "5s" }
        : { unset: "The stages' total, or 20s", hint: "Stages are stretched to fit." },
    ),
    at(["thresholds"], labelled("Passes if", thresholds, "Such as p99<100ms, errors<0.1%")),
    fold(
      idOf(["more"]),
      "Warm-up, viewers and more",
      ...["warmUp", "viewers", "batch", "connections", "clock", "timeout", "seed"].map((name) =>
        field([name]),
      ),
    ),
  ];
}

/** @type {JobForm} */
export const LOAD_FORM = {
  words: {
    name: { unset: "plan" },
    warmUp: { label: "Warm-up", unset: "The duration, up to 10s" },
    viewers: { unset: "0" },
    batch: { unset: "500" },
    connections: { unset: "256" },
    clock: { unset: "100" },
    timeout: { unset: "10s" },
    seed: { unset: "1" },
    poisson: { label: "Spacing", unset: "Even", options: { true: "Random", false: "Even" } },
    at: { label: "Peak starts at", unset: "0s" },
    for: { label: "Peak lasts" },
    every: { label: "Repeats every", unset: "Never" },
  },
  main: [
    ["Demands", "People who arrive and want items.", feedSection("demands")],
    ["Items", "Items that arrive to be ranked.", feedSection("items")],
  ],
  side: ["Test", "", test],
};
