/** @import { Frame, Part } from "../lib/types.js" */
import { request, runPath } from "../lib/api.js";
import { el, setText } from "../lib/dom.js";
import { compact, counted, hasEnded, itemsArrive, people, racerOf, whole } from "../lib/format.js";
import { problemLine } from "../lib/review.js";

const SPEEDS = [0.5, 1, 2, 3, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, Infinity];
const ARRIVAL_RATES = [0, 0.1, 0.2, 0.5, 1, 1.5, 2, 3, 5, 10, 20, 50, 100];
const DEFAULT_SPEED = 5;

/** After the user moves a slider, it ignores the server's value for this long. */
const IGNORE_SERVER_MS = 1000;

/**
 * @param {string} name
 * @param {number[]} stops
 * @param {(value: number) => string} describe
 * @param {(value: number) => void} onChange
 */
function slider(name, stops, describe, onChange) {
  const text = el("span", { class: "value", "aria-hidden": "true" });
  const input = el("input", { type: "range", min: 0, max: stops.length - 1, "aria-label": name });
  let movedAt = 0;
  const setLabel = (/** @type {string} */ label) => {
    setText(text, label);
    input.setAttribute("aria-valuetext", label);
  };
  input.addEventListener("input", () => {
    movedAt = Date.now();
    setLabel(describe(stops[input.valueAsNumber]));
  });
  input.addEventListener("change", () => onChange(stops[input.valueAsNumber]));
  return {
    node: el("label", { class: "slider" }, el("span", {}, name), text, input),
    /** @type {(value: number, disabled: boolean, label?: string) => void} */
    show(value, disabled, label = describe(value)) {
      input.disabled = disabled;
      if (Date.now() - movedAt < IGNORE_SERVER_MS) return;
      input.valueAsNumber = Math.max(
        0,
        stops.findLastIndex((stop) => stop <= value),
      );
      setLabel(label);
    },
  };
}

/**
 * Play, pause, step, finish and the sliders.
 * @param {Frame} first
 * @returns {Part}
 */
export function controls(first) {
  let frame = first;
  const path = runPath(first.id);
  const { node: problem, attempt } = problemLine();
  const post = (/** @type {string} */ verb) => request(`${path}/${verb}`, { method: "POST" });
  const patch = (/** @type {object} */ change) =>
    request(path, { method: "PATCH", body: JSON.stringify(change) });
  const isPlaying = () => frame.state === "running" && frame.clock !== "manual";
  /** @type {(text: string, classes: string, action: () => Promise<unknown>) => HTMLButtonElement} */
  const button = (text, classes, action) =>
    el("button", { type: "button", class: classes, onclick: () => attempt(action) }, text);

  const play = button("Pause", "primary play", async () => {
    if (isPlaying()) return post("pause");
    if (frame.clock === "manual") await patch({ clock: DEFAULT_SPEED });
    return post("resume");
  });
  const step = button("Step", "", async () => {
    if (isPlaying()) await post("pause");
    return post("step");
  });
  let hasAsked = false;
  const finish = button("Finish", "", () => {
    hasAsked = true;
    showFinishing();
    return post("finish").catch((failure) => {
      hasAsked = false;
      showFinishing();
      throw failure;
    });
  });
  const rest = itemsArrive(first) ? "the rest of the items" : "everyone who is still to come";
  finish.title =
    first.open || first.endless
      ? "Take no more arrivals, and run to the end"
      : `Run to the end at full speed, with ${rest}`;
  const [meter, done] = [el("progress", { "aria-label": "Finishing" }), el("p", { class: "hint" })];
  const finishing = el("div", { class: "progress", hidden: true }, meter, done);

  function showFinishing() {
    finishing.hidden = !hasAsked && !frame.finishing;
    play.disabled = step.disabled = finish.disabled = hasEnded(frame) || !finishing.hidden;
    const all = frame.audienceSize ?? (itemsArrive(frame) ? 0 : racerOf(frame).left + frame.activeDemands);
    if (all > 0) Object.assign(meter, { max: all, value: racerOf(frame).left });
    const reached = itemsArrive(frame)
      ? `${counted(frame.step, "item")} seen`
      : `${whole(racerOf(frame).left)} of ${people(all)} done`;
    setText(done, `Finishing at full speed: ${reached}.`);
  }

  const unit = itemsArrive(first) ? "items" : "steps";
  const speed = slider(
    "Speed",
    SPEEDS,
    (value) => (value === Infinity ? "max" : `${compact(value)} ${unit}/s`),
    (value) => attempt(() => patch({ clock: value === Infinity ? "max" : value })),
  );
  const arrivals = slider(
    "Arrival rate",
    ARRIVAL_RATES,
    (value) => `${compact(value)} per step`,
    (arrivalRate) => attempt(() => patch({ arrivalRate })),
  );
  const more = el(
    "a",
    { class: "more", href: "#review" },
    itemsArrive(first) ? "Downloads" : "Schedule and downloads",
  );

  return {
    node: el(
      "section",
      { class: "card controls span-12", "aria-label": "Controls" },
      el("div", { class: "buttons" }, play, step, finish),
      speed.node,
      first.hasArrivalRate && arrivals.node,
      more,
      finishing,
      problem,
    ),
    update(latest) {
      frame = latest;
      const { clock, arrivalRate } = frame;
      const over = hasEnded(frame) || frame.finishing;
      setText(play, isPlaying() ? "Pause" : "Play");
      showFinishing();
      if (clock === "manual") speed.show(0, over, "manual");
      else speed.show(clock === "max" ? Infinity : clock, over);
      if (arrivalRate === null)
        arrivals.show(frame.arrivals / Math.max(1, frame.step), over, "as in the scenario");
      else arrivals.show(arrivalRate, over);
    },
  };
}
