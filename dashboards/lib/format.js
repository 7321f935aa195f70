const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** @param {number} value */
export const whole = (value) => WHOLE.format(value);

/** @param {number} value */
const isExtreme = (value) => value !== 0 && (value < 1e-3 || value >= 1e12);

/**
 * Formats a utility with enough digits to show small changes.
 * @param {number} value
 */
export function figure(value) {
  if (isExtreme(value)) return value.toExponential(2);
  if (value === 0 || value >= 1000) return whole(value);
  return value.toFixed(value >= 100 ? 1 : value >= 1 ? 2 : 3);
}

/**
 * Formats a number briefly, for an axis label.
 * @param {number} value
 * @param {number} [gap] the distance between labels, which must differ
 */
export function compact(value, gap = value) {
  if (isExtreme(value)) return value.toExponential(1);
  return value > 100 * gap ? value.toLocaleString("en") : COMPACT.format(value);
}

/**
 * @param {number} part
 * @param {number} all
 */
export function percent(part, all) {
  const share = Math.round((100 * part) / all);
  return all === 0 ? "–" : share === 0 && part > 0 ? "<1%" : `${share}%`;
}

/** @param {number} count */
export const people = (count) => (count === 1 ? "1 person" : `${whole(count)} people`);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {import("./types.js").Status} status */
export const hasEnded = (status) => status.state === "finished" || status.state === "failed";

/** @param {{model: import("./types.js").Model}} run */
export const itemsArrive = (run) => run.model === "item-arriving";

/**
 * The totals of the policy that a frame shows.
 * @param {import("./types.js").Status} frame
 */
export const racerOf = ({ racers, policy }) => racers.find((each) => each.policy === policy) ?? racers[0];

/**
 * Ends the title of a figure that is of one policy of a race.
 * @param {import("./types.js").Status} frame
 */
export const under = ({ racers, policy }) => (racers.length > 1 ? ` under ${policy}` : "");

/** @param {number} bytes */
export const fileSize = (bytes) =>
  bytes < 1 << 20 ? `${whole(Math.ceil(bytes / 1024))} KiB` : `${Number((bytes / (1 << 20)).toFixed(1))} MiB`;

/**
 * Puts those that need a download last.
 * @type {<T extends {available: boolean}>(choices: T[]) => T[]}
 */
export const readyFirst = (choices) => choices.toSorted((a, b) => Number(b.available) - Number(a.available));
