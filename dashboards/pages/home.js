/** @import { Part, Simulation } from "../lib/types.js" */
import { get, listRuns, runPath } from "../lib/api.js";
import { el } from "../lib/dom.js";
import { itemsArrive, readyFirst } from "../lib/format.js";
import { watch } from "../lib/live.js";
import { remembered } from "../lib/session.js";
import { policySeries } from "../lib/theme.js";
import { openUploads } from "../lib/uploads.js";
import { dropZone } from "../parts/drop-zone.js";
import { connectionBanner } from "../parts/connection.js";
import { nowPlaying } from "../parts/playing.js";
import { runList } from "../parts/run-list.js";
import { totalUtility } from "../parts/summary.js";

const DEMO = "demo";

function demo() {
  const grid = el("div", { class: "grid demo" });
  const banner = connectionBanner(grid);
  /** @type {Part[]} */
  let parts = [];
  watch(
    DEMO,
    (frame) => {
      if (parts.length === 0) {
        parts = [totalUtility(frame, "span-8"), nowPlaying("span-4")];
        grid.classList.add(`series-${policySeries(frame)}`);
        grid.replaceChildren(...parts.map((part) => part.node));
      }
      parts.forEach((part) => part.update(frame));
    },
    banner.show,
  );
  return el("div", {}, banner.node, grid);
}

/** @param {Simulation} simulation */
function galleryCard({ name, description, needsData, available }) {
  const data = available ? "real data" : "needs a download";
  return el(
    "a",
    { class: `card simulation ${available ? "" : "unavailable"}`, href: `/new/${name}` },
    el("span", { class: "top" }, el("strong", {}, name), needsData && el("span", { class: "badge" }, data)),
    el("span", { class: "hint" }, description),
  );
}

/**
 * @param {string} title
 * @param {string} hint
 * @param {Simulation[]} simulations
 */
function gallerySection(title, hint, simulations) {
  const heading = el("h3", {}, title, el("span", { class: "hint" }, hint));
  return el("div", {}, heading, el("div", { class: "gallery" }, ...readyFirst(simulations).map(galleryCard)));
}

/** @param {HTMLElement} main */
export async function homePage(main) {
  const runs = await listRuns();
  /** @type {Simulation[]} */
  const simulations = await get("/simulations");
  const hasDemo = runs.some((run) => run.id === DEMO);
  const uploads = await openUploads();
  const drop = dropZone(uploads, (refusals, added) => {
    if (added === 0) return;
    remembered("refusals", refusals).write(refusals);
    location.assign("/data");
  });
  main.replaceChildren(
    el(
      "section",
      { class: "hero" },
      el("h1", {}, "One sequence, many listeners"),
      el(
        "p",
        {},
        "Everyone hears the same stream, but each wants different songs and stays only so long. What should play next? ",
      ),
    ),
    el(
      "section",
      { class: "own-data", "aria-labelledby": "own-data" },
      el(
        "div",
        {},
        el("h2", { id: "own-data" }, "Your data"),
        el("p", {}, "Learn what to play, how much better that is than today, and who is still left out. "),
        el(
          "a",
          { href: "/data" },
          uploads.files.length > 0 ? "Go on with your files" : "Which files do I need?",
        ),
      ),
      drop,
    ),
    hasDemo
      ? el(
          "section",
          {},
          el(
            "div",
            { class: "top spread section" },
            el("h2", {}, "A station that learns what its listeners like"),
            el("a", { class: "button", href: runPath(DEMO) }, "Open this run"),
          ),
          el(
            "p",
            { class: "hint" },
            "Every listener is a stranger. The policies know the likes of just four earlier listeners, and only learn uses the thumbs up that follow each song.",
          ),
          demo(),
        )
      : "",
    el("section", { id: "runs" }, el("h2", { class: "section" }, "Runs"), runList(runs)),
    el(
      "section",
      { id: "gallery" },
      el("h2", { class: "section" }, "Simulations"),
      gallerySection(
        "People come and go",
        "Choose the next item for the people who are present. Each choice is final.",
        simulations.filter((each) => !itemsArrive(each)),
      ),
      gallerySection(
        "Items stream past",
        "Keep the best ranking while holding only a few items.",
        simulations.filter(itemsArrive),
      ),
    ),
  );
  document.getElementById(location.hash.slice(1) || "top")?.scrollIntoView();
}
