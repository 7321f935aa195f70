/** @import { YamlDocument } from "./document.js" */
/** @import { Schema } from "./schema.js" */
/** @import { Path, Value } from "./values.js" */
import { oneLine, toYaml } from "./document.js";
import { READING_FIELDS } from "./roles.js";
import { fieldAt, formsOf } from "./schema.js";
import { length } from "./time.js";
import { changesBetween, isObject, isSame, valueAt } from "./values.js";

/**
 * @typedef {object} Offer A change to the user's own fields, which only the user may make.
 * @property {string} text
 * @property {string[]} [details]
 * @property {string} action the label of the button that makes it
 * @property {[path: Path, from: Value, to: Value][]} changes it lapses once a field is no longer as in `from`
 * @property {boolean} [blocks] whether the run must wait for an answer
 * @property {number} [countedIn] the seconds in a step when the numbers were written, or 0 for no clock
 *
 * @typedef {object} Ownership
 * @property {Value} written the scenario as the latest proposal left it
 * @property {string[][]} own the paths of the fields that the user has set
 * @property {Offer[]} offers
 */

/** The cards of the files set these. */
const FILE_FIELDS = ["type", "file", ...READING_FIELDS];

/** Each pair answers one question, so whoever sets one field owns both. */
const PAIRS = [
  [
    ["audience", "budget"],
    ["audience", "stay"],
  ],
  [
    ["audience", "told"],
    ["audience", "holdOut"],
  ],
  [["policy"], ["race"]],
];

/** These describe the plays, which move below `tastes` when a log gives the times. */
const OF_PLAYS = ["likeAbove", "size"];

/** A count of items is turned into a time at this length. */
const TRACK_SECONDS = 210;

/** @type {Record<string, string>} */
const FIELD_NAMES = {
  budget: "the stay that people announce",
  stay: "how long people stay",
  arrivals: "when people arrive",
  told: "what policies know",
  holdOut: "how much of the log is scored",
  race: "the rivals",
  stepSeconds: "the seconds in a step",
};

/** @param {Path} path */
const nameOf = (path) => FIELD_NAMES[String(path.at(-1))] ?? path.join(".");

/** @type {(path: Path, above: Path) => boolean} */
const isWithin = (path, above) => above.every((key, i) => path[i] === key);

/** @type {(path: string[]) => string[]} The field of the form that a changed value belongs to. */
function fieldOf(path) {
  const depth = path[1] === "tastes" ? 3 : ["audience", "catalog", "playlist"].includes(path[0]) ? 2 : 1;
  return path.slice(0, depth);
}

/** @type {(state: Ownership, now: Value) => string[][]} */
export function ownFields({ written, own }, now) {
  const changed = changesBetween(written, now)
    .map(([path]) => fieldOf(path))
    .filter((path) => path.length === 1 || !FILE_FIELDS.includes(String(path.at(-1))));
  const paired = PAIRS.filter((pair) => pair.some((one) => changed.some((path) => isSame(path, one)))).flat();
  return [...new Map([...own, ...changed, ...paired].map((path) => [path.join(), path])).values()];
}

/**
 * Moves the user's settings of the plays to where the new proposal reads the plays.
 * @type {(scenario: YamlDocument, own: string[][], before: Value, after: Value) => [string[], Value][]}
 */
function movedWithPlays(scenario, own, before, after) {
  const [from, to] = [before, after].map((each) =>
    each.audience?.tastes ? ["audience", "tastes"] : ["audience"],
  );
  if (isSame(from, to) || !own.some((path) => isWithin(path, from))) return [];
  return OF_PLAYS.filter((name) => own.some((path) => isSame(path, [...from, name]))).flatMap((name) => [
    /** @type {[string[], Value]} */ ([[...from, name], undefined]),
    [[...to, name], scenario.get([...from, name])],
  ]);
}

/** @type {(list: Value) => string[]} */
const namesIn = (list) => [list ?? []].flat().map(oneLine);

/** @type {(now: Value, before: Value, after: Value) => Offer[]} */
function offerOnRace(now, before, after) {
  const [race, had, has] = [now, before, after].map((each) => namesIn(each.race));
  const [isNew, isGone] = [
    !had.includes("playlist") && has.includes("playlist"),
    had.includes("playlist") && !has.includes("playlist"),
  ];
  if (isNew && !race.includes("playlist")) {
    const text = "Your choice of policies is kept, so your playlist is not in the race.";
    return [{ text, action: "Race it too", changes: [[["race"], now.race, [...race, "playlist"]]] }];
  }
  if (!isGone || !race.includes("playlist")) return [];
  const rest = race.filter((name) => name !== "playlist");
  const text = "Your playlist is in the race, but no file holds it now.";
  return [
    { text, action: "Take it out", changes: [[["race"], now.race, rest.length > 0 ? rest : undefined]] },
  ];
}

/** @type {(now: Value, paths: string[][], after: Value) => Offer} */
function offerOfProposal(now, paths, after) {
  const said = (/** @type {Value} */ whole) =>
    paths
      .flatMap((path) => (valueAt(whole, path) ? `${path.at(-1)} ${oneLine(valueAt(whole, path))}` : []))
      .join(", ") || "the default";
  return {
    text: `Your setting of ${nameOf(paths.at(-1) ?? [])} is kept: ${said(now)}. For these files, the page would propose ${said(after)}.`,
    action: "Use the proposal",
    changes: paths.map((path) => [path, valueAt(now, path), valueAt(after, path)]),
  };
}

/**
 * The bare numbers below a path whose field would also take this text, such as 1h for a length of time.
 * @type {(schema: Schema, whole: Value, path: Path, text: string) => Path[]}
 */
function bareNumbers(schema, whole, path, text) {
  const value = valueAt(whole, path);
  if (Array.isArray(value) || isObject(value)) {
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value);
    return keys.flatMap((key) => bareNumbers(schema, whole, [...path, key], text));
  }
  const forms = formsOf(schema, fieldAt(schema, whole, path)?.schema ?? {});
  const takesText = forms.some(({ pattern }) => pattern && new RegExp(pattern).test(text));
  return takesText && Number(value) > 0 ? [path] : [];
}

/** @param {Value} whole */
const stepSecondsOf = (whole) => Number(whole.stepSeconds ?? (whole.audience?.type === "log" ? 60 : 0));

/** @param {number} seconds */
const asTime = (seconds) =>
  length(seconds, { stepSeconds: 1 })
    .replace(/ 00[ms]$/, "")
    .replace(/ 0?|,/g, "");

/** @type {(whole: Value, path: Path) => string} */
function inWords(whole, path) {
  if (path[0] === "items") return `${valueAt(whole, ["items", path[1], "id"])}, ${path[2]}`;
  const field = path[0] === "constraints" ? `rule ${Number(path[1]) + 1}` : String(path[1]);
  return [field, ...path.slice(2)].join(", ");
}

/**
 * A new clock gives the user's bare numbers another meaning.
 * @type {(schema: Schema, before: number, now: Value, own: string[][]) => Offer[]}
 */
function offerOnClock(schema, before, now, own) {
  const after = stepSecondsOf(now);
  if (before === after) return [];
  const rates = own.flatMap((path) => bareNumbers(schema, now, path, "1/h"));
  const items = /** @type {Value[]} */ (Array.isArray(now.items) && before === 0 ? now.items : []);
  /** @type {Path[]} */
  const paths = [
    ...own.flatMap((path) => bareNumbers(schema, now, path, "1h")),
    ...items.flatMap((item, i) => (isObject(item) && !item.duration ? [["items", i, "duration"]] : [])),
    ...rates,
  ];
  if (paths.length === 0) return [];
  const number = (/** @type {Path} */ path) => Number(valueAt(now, path) ?? 1);
  /** @type {(path: Path, seconds: number) => string} What the number means in steps of this length. */
  const timed = (path, seconds) =>
    rates.includes(path)
      ? `${Number(((3600 * number(path)) / seconds).toPrecision(3))}/h`
      : asTime(number(path) * seconds);
  /** @param {Path} path */
  function converted(path) {
    if (after) return timed(path, before || TRACK_SECONDS);
    const items = TRACK_SECONDS / before;
    return String(rates.includes(path) ? number(path) * items : Math.ceil(number(path) / items));
  }
  const unit = (/** @type {number} */ seconds) => (seconds ? `steps of ${asTime(seconds)}` : "items");
  const basis = before && after ? "" : ` The change assumes ${asTime(TRACK_SECONDS)} for an item.`;
  return [
    {
      text: `Your numbers counted ${unit(before)}. With these files they count ${unit(after)}.${basis}`,
      details: paths.map(
        (path) =>
          `${inWords(now, path)}: ${number(path)}${after ? ` now means ${timed(path, after)}` : ""}. Change it to ${converted(path)}?`,
      ),
      action: paths.length > 1 ? "Change them" : "Change it",
      changes: paths.map((path) => [path, valueAt(now, path), converted(path)]),
      blocks: true,
      countedIn: before,
    },
  ];
}

/**
 * Writes what the files have changed in the proposal, except in the fields that the user has set.
 * @type {(scenario: YamlDocument, schema: Schema, state: Ownership, before: Value, after: Value) => Ownership}
 */
export function followProposal(scenario, schema, state, before, after) {
  const old = scenario.get([]);
  let own = ownFields(state, old);
  if (own.length === 0 && isSame(before, old)) {
    scenario.replace(toYaml(after));
    return { written: after, own, offers: [] };
  }
  const moves = movedWithPlays(scenario, own, before, after);
  own = own.filter((path) => !moves.some(([moved]) => isSame(path, moved)));
  const changes = changesBetween(before, after);
  for (const [path, value] of changes) {
    if (!own.some((field) => isWithin(path, field))) scenario.set(path, value);
  }
  moves.forEach(([path, value]) => scenario.set(path, value));
  own.push(...moves.flatMap(([path, value]) => (value === undefined ? [] : [path])));

  const now = scenario.get([]);
  const misfits = own.filter((path) => valueAt(now, path) !== undefined && !fieldAt(schema, now, path));
  const fitting = own.filter((path) => fieldAt(schema, now, path));
  // Until the user has answered, their numbers have the meaning that they had when they were asked.
  const unanswered = state.offers.find(
    (offer) => offer.countedIn !== undefined && openChanges(offer, old).length > 0,
  );
  const countedIn = unanswered?.countedIn ?? stepSecondsOf(old);
  const isRace = before.model === after.model;
  const questions = [
    ...PAIRS,
    ...fitting.filter((path) => !PAIRS.flat().some((one) => isSame(one, path))).map((path) => [path]),
  ]
    .map((paths) => paths.filter((path) => fitting.some((field) => isSame(field, path))))
    .filter((paths) => !(isRace && paths[0]?.[0] === "policy") && paths[0]?.[0] !== "name")
    .filter((paths) =>
      paths.some(
        (path) =>
          changes.some(([changed]) => isWithin(changed, path)) &&
          !isSame(valueAt(now, path), valueAt(after, path)),
      ),
    );
  /** @type {Offer[]} */
  const fresh = [
    ...(misfits.length === 0
      ? []
      : [
          {
            text: `${now.audience?.type === "log" ? "A log says when people come and go, so it has" : "These files have"} no use for your setting of ${misfits.map(nameOf).join(", ")}.`,
            action: misfits.length > 1 ? "Remove them" : "Remove it",
            changes: misfits.map(
              (path) => /** @type {Offer["changes"][0]} */ ([path, valueAt(now, path), undefined]),
            ),
            blocks: true,
          },
        ]),
    ...offerOnClock(schema, countedIn, now, fitting),
    ...(isRace && own.some(([name]) => name === "race") ? offerOnRace(now, before, after) : []),
    ...questions.map((paths) => offerOfProposal(now, paths, after)),
  ];
  const isAbout = (/** @type {Offer} */ offer, /** @type {Path[]} */ paths) =>
    offer.changes.some(([path]) => paths.some((other) => isWithin(other, path)));
  const touched = [
    ...changes.map(([path]) => path),
    ...fresh.filter((offer) => !offer.blocks).flatMap((offer) => offer.changes.map(([path]) => path)),
  ];
  const stillOpen = state.offers.filter((offer) => !offer.blocks && !isAbout(offer, touched));
  return { written: now, own, offers: [...fresh, ...stillOpen] };
}

/**
 * Replaces the scenario with a file of the user's, and offers to put their earlier settings into it.
 * @type {(scenario: YamlDocument, state: Ownership | undefined, name: string, text: string) => Ownership}
 */
export function followScenarioFile(scenario, state, name, text) {
  const old = scenario.get([]);
  const own = state ? ownFields(state, old) : [];
  scenario.replace(text);
  const now = scenario.get([]);
  const lost = own.filter((path) => !isSame(valueAt(old, path), valueAt(now, path)));
  /** @type {Offer} */
  const offer = {
    text: `${name} is used as it is, without your setting of ${lost.map(nameOf).join(", ")}.`,
    action: "Put my settings into it",
    changes: lost.map((path) => [path, valueAt(now, path), valueAt(old, path)]),
  };
  return { written: now, own: [], offers: lost.length > 0 ? [offer] : [] };
}

/**
 * The changes to fields that the user has left alone since. Those of a proposal go together, or not at all.
 * @type {(offer: Offer, now: Value) => Offer["changes"]}
 */
export function openChanges({ changes, blocks }, now) {
  const open = changes.filter(
    ([path, from]) => isSame(valueAt(now, path), from ?? undefined) && valueAt(now, path.slice(0, -1)),
  );
  return blocks || open.length === changes.length ? open : [];
}
