/** @import { Connection } from "../lib/live.js" */
import { el, setText } from "../lib/dom.js";

/**
 * Shows a banner and dims the content while the connection to the run is lost.
 * @param {HTMLElement} content
 */
export function connectionBanner(content) {
  const node = el("p", { class: "banner", role: "status" });
  /** @type {Date | undefined} */
  let lostAt;
  return {
    node,
    /** @param {Connection} connection */
    show(connection) {
      lostAt = connection === "live" ? undefined : (lostAt ?? new Date());
      const messages = {
        live: "",
        stale: `Connection lost at ${lostAt?.toLocaleTimeString()}. What you see is stale. Reconnecting…`,
        gone: "This run is no longer on the server: it was deleted, or is being resumed after a failure.",
      };
      setText(node, messages[connection]);
      content.classList.toggle("stale", connection !== "live");
    },
  };
}
