/** @import { Value } from "../lib/values.js" */
/** @import { JobContext, JobForm, Section } from "./job-fields.js" */
import { oneLine, parseYaml } from "../lib/document.js";
import { el } from "../lib/dom.js";
import { isObject } from "../lib/values.js";
import { button, checkbox, fold, labelled, offer, select } from "./inputs.js";
import { at, policyNames, scenarioChoice, textInput } from "./job-fields.js";

/** These cannot be varied, or change no result. */
const FIXED_FIELDS = ["name", "description", "model", "policy", "seed", "version", "audience.download"];

const MODELS = ["function-arriving", "item-arriving"];

/** @type {(context: JobContext) => Value} */
function scenarioOf({ job, simulations }) {
  const value = job.get(["scenario"]);
  return isObject(value) ? value : parseYaml(simulations.find((each) => each.name === value)?.yaml ?? "{}");
}

/** @param {JobContext} context */
const modelOf = (context) =>
  context.job.get(["set", "model"]) ?? scenarioOf(context).model ?? "function-arriving";

/** @type {(value: Value, path?: string[]) => [string, Value][]} Each field's path and value. */
const leaves = (value, path = []) =>
  isObject(value)
    ? Object.entries(value).flatMap(([key, part]) => leaves(part, [...path, key]))
    : [[path.join("."), value]];

/**
 * The rows of `vary` or `set`: a field of the scenario, and its values or value.
 * @type {(section: "vary" | "set") => Section}
 */
const changeRows =
  (section) =>
  ({ change, idOf }, context) => {
    const { job } = context;
    const varies = section === "vary";
    const own = new Map(leaves(scenarioOf(context)).filter(([path]) => !FIXED_FIELDS.includes(path)));
    const entries = () => Object.entries(isObject(job.get([section])) ? job.get([section]) : {});
    const taken = [job.get(["vary"]), job.get(["set"])].flatMap((each) => Object.keys(each ?? {}));
    const free = [...own.keys()].filter((path) => !taken.includes(path));
    const store = (/** @type {[string, Value][]} */ all) =>
      change([section], all.length > 0 ? Object.fromEntries(all) : undefined);

    const rows = entries().map(([path, value], i) => {
      const text = varies && Array.isArray(value) ? oneLine(value).slice(1, -1) : oneLine(value ?? "");
      const input = textInput({ id: idOf([section, i]), value: text }, (typed) => {
        const yaml = varies ? `[${typed}]` : /^[[{]/.test(typed) && typed;
        job.set([section, path], (yaml && parseYaml(yaml)) || typed);
      });
      const hint = own.has(path)
        ? `The scenario has ${oneLine(own.get(path))}.`
        : "The scenario does not set this field.";
      return el(
        "div",
        { class: "element" },
        at(
          [section, path],
          labelled(path, input, varies ? `Values, with commas between them. ${hint}` : hint),
        ),
        button("Remove", "quiet", () => store(entries().toSpliced(i, 1)), { "aria-label": `Remove ${path}` }),
      );
    });
    const add = (/** @type {string} */ path) => {
      store([...entries(), [path, varies ? [own.get(path)] : own.get(path)]]);
      document.getElementById(idOf([section, rows.length]))?.focus();
    };
    const adder = select(
      idOf([section, "add"]),
      free.map((path) => [path, path]),
      "",
      add,
    );
    const label = varies ? "Add a field to vary" : "Add a field to change";
    return [...rows, el("div", { class: "fields" }, labelled(label, adder))];
  };

/** @type {Section} */
function scenario(fields, context) {
  const { job, simulations } = context;
  const choose = (/** @type {string | undefined} */ name) => fields.change(["scenario"], name);
  return [
    at(["scenario"], scenarioChoice(fields.idOf(["scenario"]), job.get(["scenario"]), simulations, choose)),
    el(
      "p",
      { class: "hint" },
      "For your own files, go to ",
      el("a", { href: "/data" }, "Your data"),
      " and choose Compare over seeds.",
    ),
    ...changeRows("set")(fields, context),
  ];
}

/** @type {Section} */
function policies({ field, change, idOf }, context) {
  const chosen = [context.job.get(["policies"]) ?? []].flat().map(oneLine);
  const offered = policyNames(context.extensions, modelOf(context)).filter(
    (name) => name !== "playlist" || scenarioOf(context).playlist,
  );
  const toggle = (/** @type {string} */ name) => {
    const names = chosen.includes(name) ? chosen.filter((each) => each !== name) : [...chosen, name];
    change(["policies"], names.length > 0 ? names : undefined);
  };
  const misfits = chosen.filter(
    (name) =>
      !offered.includes(name) &&
      MODELS.some((model) => policyNames(context.extensions, model).includes(name)),
  );
  const fitting = chosen.filter((name) => !misfits.includes(name));
  return [
    field(["name"]),
    misfits.length > 0 &&
      !context.job.get(["timed"]) &&
      offer(`This scenario cannot run ${misfits.join(", ")}.`, [
        ["Untick them", () => change(["policies"], fitting.length > 0 ? fitting : undefined)],
      ]),
    el(
      "fieldset",
      { class: "choices" },
      el("legend", {}, chosen.length > 0 ? "Policies" : "Policies (the usual ones, until you choose)"),
      ...[...new Set([...offered, ...chosen])].map((name) =>
        checkbox(idOf(["policies", name]), chosen.includes(name), () => toggle(name), name),
      ),
    ),
    field(["seeds"]),
    fold(
      idOf(["more"]),
      "The bound, timing and more",
      ...["bound", "ladder", "timed", "seed", "jobs"].map((name) => field([name])),
    ),
  ];
}

/** @type {JobForm} */
export const COMPARE_FORM = {
  words: {
    name: { unset: "experiment" },
    seeds: { unset: "5" },
    seed: { label: "First seed", hint: "", unset: "The scenario's" },
    bound: { label: "Upper bound" },
    ladder: { unset: "last" },
    timed: { label: "Time only" },
    jobs: { label: "Runs at once", hint: "", unset: "One for each processor" },
  },
  main: [
    ["Audience", "", scenario],
    ["What varies", "Every combination of these values is run.", changeRows("vary")],
  ],
  side: ["Comparison", "", policies],
};
