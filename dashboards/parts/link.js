/** @import { Link } from "../lib/live.js" */
import { el, setText } from "../lib/dom.js";

/**
 * A banner that says when what is shown is no longer live, and dims it.
 * @param {HTMLElement} content
 */
export function linkBanner(content) {
  const node = el("p", { class: "banner", role: "status" });
  /** @type {Date | undefined} */
  let lostAt;
  return {
    node,
    /** @param {Link} link */
    show(link) {
      lostAt = link === "live" ? undefined : (lostAt ?? new Date());
      const messages = {
        live: "",
        stale: `Connection lost at ${lostAt?.toLocaleTimeString()}. What you see is stale. Reconnecting…`,
        gone: "This run is no longer on the server: it was deleted, or is being resumed after a failure.",
      };
      setText(node, messages[link]);
      content.classList.toggle("stale", link !== "live");
    },
  };
}
