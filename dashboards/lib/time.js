import { whole } from "./format.js";

/** @typedef {{stepSeconds?: number, start?: string | null, timeZone?: string, startMillis?: number}} StepClock */

const DAY_SECONDS = 86400;

/** @param {number} value */
const twoDigits = (value) => String(value).padStart(2, "0");

/** @param {StepClock} clock */
export const hasClock = (clock) => clock.stepSeconds !== undefined;

/**
 * A number of steps as a length of time, or as steps if there is no clock.
 * @param {number} steps
 * @param {StepClock} clock
 */
export function length(steps, { stepSeconds }) {
  if (stepSeconds === undefined) return `${whole(steps)} step${Math.round(steps) === 1 ? "" : "s"}`;
  const seconds = steps * stepSeconds;
  if (seconds < 59.5) return `${Number(seconds.toPrecision(seconds < 10 ? 3 : 2))}s`;
  const hours = seconds >= 3599.5;
  const count = Math.round(hours ? seconds / 60 : seconds);
  return `${whole(Math.floor(count / 60))}${hours ? "h" : "m"} ${twoDigits(count % 60)}${hours ? "m" : "s"}`;
}

/**
 * The seconds from midnight to step 0, by the scenario's own clock and not the viewer's.
 * @param {StepClock} clock
 */
function startSecond({ start }) {
  const [, hours = 0, minutes = 0, seconds = 0] = /[T ](\d\d):(\d\d)(?::(\d\d))?/.exec(start ?? "") ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

/** @type {Map<string, Intl.DateTimeFormat>} */
const offsetFormats = new Map();

/** @type {(timeZone: string, millis: number) => number} The zone's seconds ahead of UTC at that time. */
function zoneOffset(timeZone, millis) {
  // Browsers know no zones such as Z or UTC+01:00, which keep one offset.
  let name = timeZone;
  if (!/^(Z|(UTC?|GMT)?[+-].*|UT)$/.test(timeZone)) {
    const format =
      offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    offsetFormats.set(timeZone, format);
    name = format.format(Math.min(millis, 8e15));
  }
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):(\d\d)/.exec(name) ?? [];
  return (sign === "-" ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

/** @type {(step: number, clock: StepClock) => number} On the wall clock, from the first day's midnight. */
function wallSecond(step, clock) {
  const { timeZone, startMillis = 0 } = clock;
  const elapsed = step * (clock.stepSeconds ?? 0);
  if (!timeZone) return startSecond(clock) + elapsed;
  const start = startMillis / 1000 + zoneOffset(timeZone, startMillis);
  const now = startMillis / 1000 + elapsed + zoneOffset(timeZone, startMillis + 1000 * elapsed);
  return now - DAY_SECONDS * Math.floor(start / DAY_SECONDS);
}

/** @type {(second: number, clock: StepClock) => number} The reverse of wallSecond, not rounded. */
function stepOfWall(second, clock) {
  const { stepSeconds = 1 } = clock;
  const guess = (second - wallSecond(0, clock)) / stepSeconds;
  return guess + (second - wallSecond(guess, clock)) / stepSeconds;
}

/**
 * When a step starts: the time of day if the run has a start, and otherwise the time since step 0.
 * @param {number} step
 * @param {StepClock} clock
 */
export function timeOf(step, clock) {
  const second = Math.floor(wallSecond(step, clock) + 1e-6);
  const hours = Math.floor(second / 3600);
  const rest = `${twoDigits(Math.floor(second / 60) % 60)}:${twoDigits(second % 60)}`;
  return `${clock.start ? twoDigits(hours % 24) : hours}:${rest}`;
}

/**
 * The day that a step lies in, counted from 1.
 * @param {number} step
 * @param {StepClock} clock
 */
export const dayOf = (step, clock) => 1 + Math.floor((wallSecond(step, clock) + 1e-6) / DAY_SECONDS);

/**
 * A step in words: its time, with its day after the first, or its number if there is no clock.
 * @param {number} step
 * @param {StepClock} clock
 */
export function moment(step, clock) {
  if (!hasClock(clock)) return `step ${whole(step)}`;
  return `${timeOf(step, clock)}${clock.start && dayOf(step, clock) > 1 ? ` on day ${whole(dayOf(step, clock))}` : ""}`;
}

/**
 * The step that a user means by "120", "14:30" or "2 14:30", or null if the text is none of these.
 * It is negative for a time before the start.
 * @param {string} text
 * @param {StepClock} clock
 * @param {number} current a time without a day means the first such time from the start of this step's day
 * @param {number} end if that is this step or later, it means the latest such time before
 */
export function stepAt(text, clock, current, end) {
  const { stepSeconds, start } = clock;
  const typed = text.trim().replaceAll(",", "");
  if (stepSeconds === undefined) return /^\d{1,15}$/.test(typed) ? Number(typed) : null;
  const match = /^(?:(?:day )?(\d{1,5}) +)?(\d{1,6}):([0-5]\d)(?::([0-5]\d))?$/i.exec(typed);
  if (!match) return null;
  const [day, hours, minutes, seconds] = match.slice(1).map((part) => Number(part ?? 0));
  const days = (day || (start ? dayOf(current, clock) : 1)) - 1;
  const second = days * DAY_SECONDS + 3600 * hours + 60 * minutes + seconds;
  const wall = second < wallSecond(0, clock) && !day ? second + DAY_SECONDS : second;
  const isPastEnd =
    start && !day && stepOfWall(wall, clock) >= end && wall - DAY_SECONDS >= wallSecond(0, clock);
  return Math.floor(stepOfWall(isPastEnd ? wall - DAY_SECONDS : wall, clock) + 1e-6);
}

/** The seconds between two ticks of an axis. Longer spans use multiples of a day. */
const TICK_SECONDS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200];

/**
 * The horizontal axis of a chart over a run's steps.
 * @param {StepClock} clock
 * @returns {Pick<import("./chart.js").ChartOptions, "x" | "scale">}
 */
export function stepAxis(clock) {
  const { stepSeconds } = clock;
  if (stepSeconds === undefined) return { x: "Step" };
  /** @param {number} step */
  const day = (step) => `day ${whole(dayOf(step, clock))}`;
  /** @type {(min: number, max: number, count: number) => {at: number, label: string}[]} */
  const ticks = (min, max, count) => {
    const least = ((max - min) * stepSeconds) / count;
    const gap = TICK_SECONDS.find((each) => each >= least) ?? DAY_SECONDS * Math.ceil(least / DAY_SECONDS);
    const first = Math.ceil(wallSecond(min, clock) / gap);
    const last = Math.floor(wallSecond(max, clock) / gap);
    return Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => {
      const at = stepOfWall((first + i) * gap, clock);
      const time = timeOf(at, clock);
      return { at, label: gap >= DAY_SECONDS ? day(at) : gap >= 60 ? time.slice(0, -3) : time };
    });
  };
  return { x: "Time", scale: { ticks, name: (step) => `${timeOf(step, clock)}, ${day(step)}` } };
}
