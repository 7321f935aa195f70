import { el } from "../lib/dom.js";

/** @param {string} iso to the second, which tells apart things of one name */
export const exactTime = (iso) =>
  new Date(iso).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });

/**
 * A date and time, in the viewer's time zone. The year is left out if it is this one.
 * @param {string} iso
 */
export function dateTime(iso) {
  const date = new Date(iso);
  const text = date.toLocaleString("en-GB", {
    year: date.getFullYear() === new Date().getFullYear() ? undefined : "numeric",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  });
  return el("time", { datetime: iso, title: date.toString() }, text);
}
