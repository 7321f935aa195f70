/** @import { Status } from "../lib/types.js" */
import { errorMessage, get, runPath } from "../lib/api.js";
import { el, setText } from "../lib/dom.js";
import { hasEnded, whole } from "../lib/format.js";

const POLL_MS = 200;

/**
 * A progress bar that follows a run, and opens the run's page when the run ends.
 * @param {string} id
 * @param {number} demands how many the run will serve
 */
export function runProgress(id, demands) {
  const meter = el("progress", { max: demands || 1, value: 0, "aria-label": "Progress of the run" });
  const text = el("span");
  async function poll() {
    try {
      /** @type {Status} */
      const status = await get(runPath(id));
      meter.value = Math.min(...status.racers.map((racer) => racer.left));
      setText(text, `Working: ${whole(meter.value)} of ${whole(demands)} done. `);
      if (hasEnded(status) || status.state === "paused") return location.assign(runPath(id));
    } catch (failure) {
      setText(text, `${errorMessage(failure)} `);
    }
    setTimeout(poll, POLL_MS);
  }
  poll();
  return el(
    "div",
    { class: "progress" },
    meter,
    el("p", {}, text, el("a", { href: runPath(id) }, "Watch the run")),
  );
}
