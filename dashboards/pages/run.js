/** @import { Frame, Part } from "../lib/types.js" */
import { el, empty, notice, redrawOnChange } from "../lib/dom.js";
import { itemsArrive } from "../lib/format.js";
import { watch } from "../lib/live.js";
import { audienceParts } from "../parts/audience.js";
import { bound } from "../parts/bound.js";
import { controls } from "../parts/controls.js";
import { connectionBanner } from "../parts/connection.js";
import { rankingParts } from "../parts/ranking.js";
import { stateBadge } from "../parts/summary.js";

/**
 * @param {Frame} first
 * @returns {Part}
 */
function heading(first) {
  let frame = first;
  const node = el("header", { class: "heading span-12" });
  const draw = redrawOnChange(node, () => [
    el("div", { class: "top" }, el("h1", {}, frame.name), stateBadge(frame)),
    el(
      "p",
      { class: "hint" },
      `Policy ${frame.policy} · seed ${frame.seed} · guarantee: ${frame.guarantee.replace(": ", "; ")}`,
    ),
    frame.error && el("p", { class: "problem", role: "alert" }, `The run failed: ${frame.error}`),
  ]);
  return {
    node,
    update(latest) {
      frame = latest;
      draw([frame.state, frame.clock === "manual"]);
    },
  };
}

/**
 * @param {HTMLElement} main
 * @param {string} id
 */
export function runPage(main, id) {
  const grid = el("div", { class: "grid" }, el("div", { class: "span-12" }, empty("Connecting…")));
  const banner = connectionBanner(grid);
  /** @type {Part[]} */
  let parts = [];

  /** @param {Frame} frame */
  function show(frame) {
    if (parts.length === 0) {
      document.title = `${frame.name} · Setlist`;
      parts = [
        heading(frame),
        controls(frame),
        bound(frame),
        ...(itemsArrive(frame) ? rankingParts(frame) : audienceParts(frame)),
      ];
      grid.replaceChildren(
        ...parts.map((part) => part.node),
        el("p", { class: "notes span-12" }, frame.notes?.join("\n")),
      );
      main.replaceChildren(banner.node, grid);
    }
    parts.forEach((part) => part.update(frame));
  }

  const missing = notice(
    "No such run",
    "The run was deleted, or is being resumed after a failure. A resumed run will appear here.",
    el("a", { class: "button primary", href: "/#runs" }, "See the runs"),
  );
  main.replaceChildren(banner.node, grid);
  watch(id, show, (connection) => {
    banner.show(connection);
    if (connection === "gone" && parts.length === 0 && !missing.isConnected) main.replaceChildren(missing);
  });
}
