/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Schema } from "../lib/schema.js" */
/** @import { Extension, RuleForm } from "../lib/types.js" */
/** @import { Fields, Wording } from "./schema-form.js" */
import { oneLine, parseYaml } from "../lib/document.js";
import { card, el, setText } from "../lib/dom.js";

import { isObject } from "../lib/values.js";
import { button, checkbox, fold, labelled, select } from "./inputs.js";
import { pluginBadge } from "./reference.js";
import { GROUPS_LIST, ITEMS_LIST, RULE_HINTS, SCENARIO_WORDS, TOLD_WORDS } from "./scenario-words.js";
import { inWords, schemaForm } from "./schema-form.js";

const SPEEDS = { steps: [5, 20, 200], items: [10, 1000, 100_000] };
const LOOP_LENGTHS = ["10", "100"];
const STAY = ["audience", "stay"];
const BUDGET = ["audience", "budget"];
const TOLD = ["audience", "told"];
const NO_GROUPS =
  "These items have no groups, such as artists, so a rule on groups has nothing to go by. Add a track list that has them, or remove the rule.";
const HOLD_OUT = ["audience", "holdOut"];

/**
 * @typedef {object} Context
 * @property {YamlDocument} scenario
 * @property {Extension[]} extensions
 * @property {string[]} fileFields the audience's fields that another part of the page sets
 * @property {() => string[] | undefined} groups the headings by which the items are grouped, once the server has said
 */

/** @param {YamlDocument} scenario */
const ranksItems = (scenario) => scenario.get(["model"]) === "item-arriving";

/** @param {YamlDocument} scenario */
const hasClock = (scenario) =>
  Boolean(scenario.get(["stepSeconds"])) || scenario.get(["audience", "type"]) === "log";

/** @param {YamlDocument} scenario */
function units(scenario) {
  return hasClock(scenario)
    ? `Write times as 90s, 45m or 2h. A bare number counts steps of ${oneLine(scenario.get(["stepSeconds"]) ?? "60")} s.`
    : "Lengths count steps, and each item takes one step.";
}

/**
 * One question stands for two fields: a stay that is announced is a budget.
 * @type {(fields: Fields, scenario: YamlDocument) => (HTMLElement | undefined | false)[]}
 */
function stayFields({ field, change, has, idOf }, scenario) {
  const label = "How long people stay";
  if (!has(BUDGET)) return [];
  if (ranksItems(scenario)) return [field(BUDGET, { label: "How many results each sees", hint: "" })];
  const isAnnounced = scenario.get(BUDGET) !== "none";
  if (isAnnounced && scenario.get(STAY)) {
    return [
      field(BUDGET, { label: "How long people say they will stay", hint: "" }),
      field(STAY, { label, hint: "They leave without notice, if this comes first." }),
    ];
  }
  const announce = (/** @type {boolean} */ announced) => {
    const stay = scenario.get(announced ? STAY : BUDGET) ?? { type: "uniform", min: "1", max: "100" };
    scenario.set(STAY, announced ? undefined : stay);
    change(BUDGET, announced ? stay : "none");
  };
  return [
    isAnnounced ? field(BUDGET, { label, hint: "" }) : field(STAY, { label, hint: "", unset: undefined }),
    checkbox(idOf(["announced"]), isAnnounced, announce, "Policies know in advance how long each will stay"),
  ];
}

/** @type {(fields: Fields, scenario: YamlDocument) => HTMLElement} */
function toldFields({ field, change, has, idOf }, scenario) {
  const told = scenario.get(TOLD);
  // A log with items knows only their past, and a hold-out makes that its history.
  const tellsPast = scenario.get(HOLD_OUT) && !scenario.get(["audience", "tastes"]);
  const choices = [
    ["everything", has(HOLD_OUT) ? "All that there is" : "Everyone's tastes"],
    ["some", "Only some of it"],
    ["nothing", "Nothing of each person"],
  ];
  const choose = (/** @type {string} */ name) => change(TOLD, { some: { likes: "3" }, nothing: name }[name]);
  const parts = Object.entries(isObject(told) ? TOLD_WORDS : {}).filter(
    ([name]) => name !== "history" || !tellsPast || told.history !== undefined,
  );
  return el(
    "div",
    { class: "fields", role: "group", "aria-label": "What policies are told" },
    field(HOLD_OUT),
    labelled(
      "What policies know",
      select(idOf(TOLD), choices, isObject(told) ? "some" : oneLine(told ?? "everything"), choose),
      "Say what you know of your listeners. The gains assume it.",
    ),
    ...parts.map(([name, wording]) => field([...TOLD, name], wording)),
  );
}

/** @type {(fields: Fields, context: Context) => (HTMLElement | undefined | false)[]} */
function audience(fields, { scenario, fileFields }) {
  const { field, fieldsOf, has, idOf } = fields;
  const own = (/** @type {string} */ name) => field(["audience", name]);
  const overTime = !ranksItems(scenario);
  const shown = [
    "budget",
    "stay",
    "gap",
    "likeAbove",
    "size",
    "patience",
    "arrivals",
    "download",
    "told",
    "holdOut",
  ];
  return [
    ...stayFields(fields, scenario),
    el(
      "div",
      { class: "fields" },
      own("gap"),
      own("likeAbove"),
      field(["audience", "tastes", "likeAbove"]),
      own("size"),
      overTime && own("patience"),
    ),
    overTime && toldFields(fields, scenario),
    fold(
      idOf(["more"]),
      overTime && has(["audience", "arrivals"]) ? "Arrivals, the clock and more" : "More about the audience",
      overTime && own("arrivals"),
      overTime &&
        el(
          "div",
          { class: "fields" },
          field(["stepSeconds"]),
          !hasClock(scenario) && field(["start"]),
          field(["repeats"]),
        ),
      el(
        "div",
        { class: "fields" },
        ...fieldsOf(["audience"], [...shown, ...fileFields, overTime ? "slots" : "itemDuration"]),
      ),
    ),
  ];
}

/**
 * What the server proposes for a type of rule in this scenario's model, if anything.
 * @type {(type: Extension | undefined, scenario: YamlDocument) => RuleForm | undefined}
 */
const formOf = (type, scenario) => (ranksItems(scenario) ? type?.rankingForm : type?.form);

/**
 * A rule to start from, which suits the scenario's clock and groups.
 * @type {(type: Extension, context: Context) => {type: string, by?: string, item?: string}}
 */
function newRule(type, { scenario, groups }) {
  const form = formOf(type, scenario);
  const values = parseYaml((hasClock(scenario) ? form?.clockValues : form?.values) ?? type.example);
  if (values?.by && groups()?.includes(values.by) === false) {
    values.by = groups()?.find((each) => each !== "file" && each !== "credit");
    if (!values.by) delete values.by;
  }
  return { type: type.name, ...values };
}

/**
 * The wording of the rules' fields, by "type.field".
 * @type {(extensions: Extension[]) => Record<string, Wording>}
 */
function ruleWords(extensions) {
  /** @type {Record<string, Wording>} */
  const words = {};
  for (const { name, form, rankingForm } of extensions) {
    for (const { field, text, unset } of [...(rankingForm?.labels ?? []), ...(form?.labels ?? [])]) {
      const list = { by: GROUPS_LIST, item: ITEMS_LIST }[field];
      const hint = RULE_HINTS[field] ?? "";
      words[`${name}.${field}`] = { label: text, hint, unset: unset ?? undefined, list };
    }
  }
  return words;
}

/** @type {(fields: Fields, context: Context) => (HTMLElement | undefined | false)[]} */
function rules({ field, list, add, idOf }, context) {
  const { scenario, extensions } = context;
  const types = extensions.filter(
    (type) => type.kind === "constraint" && (!ranksItems(scenario) || type.plugin || type.rankingForm),
  );
  const names = Object.fromEntries(
    types.map((type) => [type.name, formOf(type, scenario)?.title ?? inWords(type.name)]),
  );
  const addItem = (/** @type {string} */ id) =>
    add(["items"], { id, label: inWords(id), ...(hasClock(scenario) && { duration: "3m" }) });
  const addRule = (/** @type {Extension} */ type) => {
    const rule = newRule(type, context);
    const items = [scenario.get(["items"]) ?? []].flat();
    if (rule.item && !items.some((item) => (item?.id ?? item) === rule.item)) addItem(rule.item);
    add(["constraints"], rule);
  };
  const shownFields = (/** @type {{type?: string} | null} */ rule) => {
    const type = types.find(({ name }) => name === rule?.type);
    const isRequired = (/** @type {string} */ name) =>
      type?.fields.some((field) => field.name === name && field.required);
    return formOf(type, scenario)
      ?.labels.filter(({ field, unset }) => unset !== null || isRequired(field))
      .map(({ field }) => field);
  };
  const lacksGroups =
    context.groups()?.every((each) => each === "file") &&
    [scenario.get(["constraints"]) ?? []]
      .flat()
      .some((rule) => !rule?.by && shownFields(rule)?.includes("by"));
  const hasItems = scenario.get(["audience"]) && !ranksItems(scenario);
  return [
    !ranksItems(scenario) &&
      hasClock(scenario) &&
      el("div", { class: "fields" }, field(["start"]), field(["timeZone"]), field(["length"])),
    ...list(["constraints"], (rule, number) => ({
      label: `Rule ${number}`,
      hint: "",
      options: names,
      only: shownFields(rule),
    })),
    lacksGroups && el("p", { class: "advice" }, NO_GROUPS),
    ...(hasItems
      ? list(["items"], (_, number) => ({
          label: `Extra item ${number}`,
          hint: "",
          only: ["id", "label", "duration"],
        }))
      : []),
    el(
      "div",
      { class: "adders", role: "group", "aria-label": "Add a rule" },
      ...types.map((type) =>
        button(`+ ${names[type.name]}`, "", () => addRule(type), {
          id: idOf(["add", type.name]),
          title: type.summary,
        }),
      ),
      hasItems && button("+ An extra item", "", () => addItem("jingle")),
    ),
  ];
}

/** @type {(fields: Fields, context: Context) => (HTMLElement | undefined | false)[]} */
function policies({ field, change, idOf }, { scenario, extensions }) {
  const model = scenario.get(["model"]) ?? "function-arriving";
  const all = extensions
    .filter((each) => each.kind === "policy" && each.model === model)
    .filter((each) => each.name !== "playlist" || scenario.get(["playlist"]))
    .flatMap((each) =>
      (each.name.endsWith("-K") ? LOOP_LENGTHS.map((k) => each.name.replace(/K$/, k)) : [each.example]).map(
        (name) => ({ ...each, name }),
      ),
    );
  const own = oneLine(scenario.get(["policy"]) ?? (ranksItems(scenario) ? "exchange" : "greedy"));
  const race = [scenario.get(["race"]) ?? []].flat().map(oneLine);
  const setRace = (/** @type {string[]} */ names) => change(["race"], names.length > 0 ? names : undefined);
  const choose = (/** @type {string} */ name) => {
    scenario.set(["policy"], name);
    setRace(race.map((each) => (each === name ? own : each)));
  };
  const rivals = [...new Set([...all.map((each) => each.name), ...race])].filter((name) => name !== own);
  const unit = ranksItems(scenario) ? "items" : "steps";
  const speeds = [
    ["max", "Full speed"],
    ...SPEEDS[unit].map((speed) => [String(speed), `Watch at ${speed.toLocaleString("en")} ${unit}/s`]),
    ["manual", "Step by step"],
  ];
  return [
    labelled(
      "Policy",
      select(
        idOf(["policy"]),
        all.map(({ name, plugin }) => [name, plugin ? `${name} (plug-in)` : name]),
        own,
        choose,
      ),
      all.find((each) => each.name === own)?.summary,
    ),
    el(
      "fieldset",
      { class: "choices" },
      el("legend", {}, "Race it against"),
      ...rivals.map((name) =>
        checkbox(
          idOf(["race", name]),
          race.includes(name),
          (checked) => setRace(checked ? [...race, name] : race.filter((each) => each !== name)),
          name === "playlist" ? "your playlist" : name,
          all.find((each) => each.name === name)?.plugin && pluginBadge(),
        ),
      ),
    ),
    labelled(
      "Speed",
      select(idOf(["clock"]), speeds, oneLine(scenario.get(["clock"]) ?? "max"), (speed) =>
        change(["clock"], speed),
      ),
    ),
    field(["seed"]),
  ];
}

/**
 * The cards that set a scenario's common fields.
 * @param {Schema} schema
 * @param {Context} context
 */
export function scenarioForm(schema, context) {
  const { scenario } = context;
  const words = { ...SCENARIO_WORDS, ...ruleWords(context.extensions) };
  const source = { id: "scenario", schema, values: scenario, words };
  const forms = [audience, rules, policies].map((draw) =>
    schemaForm(source, (fields) => draw(fields, context)),
  );
  const unitHint = el("p", { class: "hint" });
  const cards = {
    audience: card("Audience", "", "", unitHint, forms[0].node),
    rules: card(
      "Rules",
      "What a schedule must obey. Every policy follows the same rules.",
      "",
      forms[1].node,
    ),
    policies: card("Policies", "", "", forms[2].node),
  };
  const showUnits = () =>
    setText(unitHint, ranksItems(scenario) ? "The readers of one ranking." : units(scenario));
  function redraw() {
    showUnits();
    cards.audience.hidden = !isObject(scenario.get(["audience"]));
    for (const form of forms) {
      form.node.disabled = !scenario.isValid();
      form.redraw();
    }
  }
  scenario.onChange((from) => (from === "text" ? redraw() : showUnits()));
  redraw();
  return { ...cards, redraw };
}
