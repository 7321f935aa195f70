import { errorMessage, onTokenNeeded } from "./lib/api.js";
import { el, notice } from "./lib/dom.js";
import { JOBS } from "./lib/jobs.js";
import { setUpTheme } from "./lib/theme.js";
import { homePage } from "./pages/home.js";
import { jobResultPage } from "./pages/job-result.js";
import { runPage } from "./pages/run.js";

import { tokenPage } from "./pages/token.js";

const main = /** @type {HTMLElement} */ (document.getElementById("main"));

/** Every link loads a new page, so no page has to stop its timers or sockets. */
async function show() {
  const [, section, name = ""] = location.pathname.split("/").map(decodeURIComponent);
  if (main.querySelector(".manual, .notice")) {
    // The server has rendered it.
  } else if (section === "runs") {
    runPage(main, name);
  } else if (section === "new" && name === "table") {
    location.replace("/data");
  } else if (section === "new") {
    // The forms need the YAML library, which the other pages do not load.
    await (await import("./pages/start.js")).startPage(main, name);
  } else if (section === "data") {
    await (await import("./pages/data.js")).dataPage(main);
  } else if (section === "again") {
    await (await import("./pages/again.js")).againPage(main, name);
  } else if (section === "overlay") {
    await (await import("./pages/overlay.js")).overlayPage(main);
  } else if (Object.hasOwn(JOBS, section)) {
    await (name
      ? jobResultPage(main, section, name)
      : (await import("./pages/job.js")).jobPage(main, section));
  } else {
    await homePage(main);
  }
}

setUpTheme(/** @type {HTMLElement} */ (document.getElementById("theme")));
document
  .querySelector(`.masthead nav a[href="/${CSS.escape(location.pathname.split("/")[1])}"]`)
  ?.setAttribute("aria-current", "page");
onTokenNeeded((wasWrong) => tokenPage(main, wasWrong));
addEventListener("pageshow", (event) => event.persisted && location.reload());
show().catch((failure) => {
  const retry = el("button", { type: "button", onclick: () => location.reload() }, "Try again");
  main.replaceChildren(notice("This page could not be loaded", errorMessage(failure), retry));
  addEventListener("reconnected", () => location.reload());
});
