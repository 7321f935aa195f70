/** @import { Caveats, Frame, History, Range, RuleReport } from "./types.js" */
import { UNREACHABLE, download, errorMessage, get, request, runPath } from "./api.js";
import { curves } from "./chart.js";
import { el, setText } from "./dom.js";
import { Edits } from "./edits.js";
import { hasEnded } from "./format.js";

const MIN_ZOOMED_STEPS = 10;
const TYPING_MS = 200;

/** @typedef {Record<string, string | number | boolean | null | undefined>} Query Empty values are left out. */

/**
 * What the parts of a run's page share when they look back: the chosen policy, range and step.
 * It fires "change" when they must load their data again, "zoom" when the range changes,
 * "curves" when the charts have new points, "seek" to show a step, "select" when a pick is selected,
 * and "rules" when the report on the rules has come.
 */
export class Review extends EventTarget {
  /** @type {Range | null} */
  range = null;
  /** @type {number | null} */
  selectedStep = null;
  /** @type {number | null} */
  upperBound = null;
  hasLadder = false;
  /** @type {RuleReport | null} */
  rules = null;
  edits = new Edits();
  /** @type {Caveats[]} */
  caveats = [];
  /** The frame at which the parts last loaded their data. It is null until they are first needed. */
  shown = /** @type {Frame | null} */ (null);
  #chosen = new URLSearchParams(location.search).get("policy");
  /** @type {Omit<History, "from"> | null} */
  #detail = null;

  /** @param {Frame} frame */
  constructor(frame) {
    super();
    this.frame = frame;
    addEventListener("reconnected", () => this.shown && this.refresh());
  }

  /** A policy that the address names and the run lacks, or null. */
  get unknownPolicy() {
    return this.frame.racers.some((each) => each.policy === this.#chosen) ? null : this.#chosen;
  }

  /** The user's choice; or else the winner once the run has ended, and until then the run's own policy. */
  get racer() {
    const { racers } = this.frame;
    // A yardstick never wins.
    const real = racers.filter((each) => each.policy !== "hindsight");
    const most = Math.max(...real.map((each) => each.utility));
    const best = real.find((each) => each.utility * (1 + 1e-9) >= most) ?? racers[0];
    return racers.find((each) => each.policy === this.#chosen) ?? (hasEnded(this.frame) ? best : racers[0]);
  }

  /** The warning that goes with the shown policy's schedule, if it was chosen live. */
  get replay() {
    return this.caveats.find((each) => each.policy === this.racer.policy)?.replay ?? null;
  }

  /**
   * Fires "policy" first, for the live cards.
   * @param {string} policy
   */
  choose(policy) {
    this.#chosen = policy;
    history.replaceState(null, "", `?${new URLSearchParams({ policy })}`);
    this.emit("policy");
    this.refresh();
    this.zoom(this.range);
  }

  /**
   * Follows a run that stands still or is stepped by hand. Under a clock the lists would move as they are read.
   * @param {Frame} frame
   */
  update(frame) {
    this.frame = frame;
    const isStill = frame.state !== "running" || frame.clock === "manual";
    const hasMoved = frame.step !== this.shown?.step || hasEnded(frame) !== hasEnded(this.shown ?? frame);
    if (hasMoved && (this.shown ? isStill : hasEnded(frame))) this.refresh();
  }

  refresh() {
    this.shown = this.frame;
    this.rules = null;
    this.emit("change");
  }

  /** @param {Range | null} range */
  zoom(range) {
    const end = this.frame.step;
    const width = range ? Math.max(MIN_ZOOMED_STEPS, Math.round(range[1] - range[0])) : end;
    const from = range && Math.max(0, Math.min(end - width, Math.round((range[0] + range[1] - width) / 2)));
    this.range = from === null || width >= end ? null : [from, from + width];
    this.#detail = null;
    this.emit("zoom");
    this.emit("curves");
    this.#loadDetail();
  }

  /** A run that has outgrown its history has no detail, so its charts keep their coarse points. */
  #loadDetail = oneAtATime(async () => {
    const { range } = this;
    if (!range) return;
    const path = this.path("history", { from: range[0], until: range[1] });
    const detail = await get(path).catch(() => null);
    if (range !== this.range) return;
    this.#detail = detail;
    this.emit("curves");
  });

  /** The points for the charts. In a zoomed range, utility counts from the start of the range. */
  curves() {
    const points = this.#detail ?? curves(this.frame);
    const { range } = this;
    if (!range) return points;
    const first = Math.max(
      0,
      points.step.findLastIndex((step) => step <= range[0]),
    );
    return {
      ...points,
      utility: points.utility.map((totals) => totals.map((total) => total - totals[first])),
    };
  }

  /** @param {number} step */
  seek(step) {
    if (!this.shown || (step >= this.shown.step && !hasEnded(this.shown))) this.refresh();
    this.dispatchEvent(new CustomEvent("seek", { detail: Math.max(0, Math.floor(step)) }));
  }

  /** @param {number | null} step */
  select(step) {
    this.selectedStep = step;
    this.emit("select");
  }

  /** @param {string} name */
  emit(name) {
    this.dispatchEvent(new Event(name));
  }

  /** @type {(route: string, query?: Query) => string} */
  path(route, query = {}) {
    const given = Object.entries({ policy: this.racer.policy, ...query }).filter(
      ([, value]) => (value ?? "") !== "",
    );
    const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
    return `${runPath(this.frame.id)}/${route}?${text}`;
  }

  /** @type {(route: string, query?: Query) => Promise<any>} */
  get(route, query) {
    return get(this.path(route, query));
  }

  /** @type {(route: string, body?: string, query?: Query) => Promise<any>} */
  async post(route, body, query) {
    return (await request(this.path(route, query), { method: "POST", body })).json();
  }

  /**
   * Starts a run from this one, and opens it on its own policy.
   * @type {(route: string, body?: string) => Promise<void>}
   */
  async startRun(route, body) {
    const { id, policy } = await this.post(route, body);
    location.assign(`${runPath(id)}?${new URLSearchParams({ policy })}`);
  }

  /** @type {(route: string, query?: Query) => Promise<void>} */
  download(route, query) {
    return download(this.path(route, query));
  }
}

/**
 * Runs a task on each call, but never two at once. Calls that come meanwhile cause one more run.
 * @param {() => Promise<unknown>} task
 */
export function oneAtATime(task) {
  let [isBusy, isDue] = [false, false];
  return async () => {
    isDue = true;
    while (isDue && !isBusy) {
      [isBusy, isDue] = [true, false];
      await task().finally(() => (isBusy = false));
    }
  };
}

/** A place for the error of a card's latest request. */
export function problemLine() {
  const node = el("p", { class: "problem", role: "alert" });
  addEventListener("reconnected", () => setText(node, node.textContent.replace(UNREACHABLE, "")));
  return {
    node,
    /** @param {() => Promise<unknown>} action */
    attempt: (action) =>
      action().then(
        () => setText(node, ""),
        (failure) => setText(node, errorMessage(failure)),
      ),
  };
}

/**
 * @param {string} label
 * @param {() => void} onSearch called when the user pauses in typing
 */
export function searchBox(label, onSearch) {
  let timer = 0;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(onSearch, TYPING_MS);
  };
  return el("input", { type: "search", "aria-label": label, placeholder: label, maxlength: 200, oninput });
}

/**
 * A menu of the headings that items are grouped by. It is hidden unless there are several.
 * @param {() => void} onChange
 */
export function headingMenu(onChange) {
  const node = el("select", { "aria-label": "Group by", hidden: true, onchange: onChange });
  return {
    node,
    /** @param {{by: string | null, headings: string[]}} reply */
    show({ by, headings }) {
      node.hidden = headings.length < 2;
      node.replaceChildren(...headings.map((heading) => new Option(heading, heading, false, heading === by)));
    },
    /** Another policy may have played no item with the heading. */
    clear: () => node.replaceChildren(),
  };
}
