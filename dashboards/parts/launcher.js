/** @import { YamlDocument } from "../lib/document.js" */
/** @import { Check } from "../lib/types.js" */
import { errorMessage, request, runPath } from "../lib/api.js";
import { oneLine, toYaml } from "../lib/document.js";
import { el, setText } from "../lib/dom.js";
import { counted, people } from "../lib/format.js";
import { remembered } from "../lib/session.js";
import { button } from "./inputs.js";
import { suppliedFiles } from "./missing-files.js";
import { runProgress } from "./progress.js";

const TYPING_PAUSE_MS = 400;
const LIST = new Intl.ListFormat("en-GB");

/** @param {YamlDocument} scenario */
const rivalsOf = (scenario) => [scenario.get(["race"]) ?? []].flat().map(oneLine);

/** @type {(check: Check, scenario: YamlDocument) => string} */
function readiness({ policy, demands, items }, scenario) {
  const rivals = rivalsOf(scenario)
    .filter((name) => name !== policy)
    .map((name) => (name === "playlist" ? "your playlist" : name));
  const isLog = scenario.get(["audience", "type"]) === "log";
  const sizes = [
    demands && (isLog ? counted(demands, "visit") : people(demands)),
    items && counted(items, "item"),
  ].filter(Boolean);
  return [
    `Ready to run ${policy}`,
    rivals.length > 0 ? ` against ${LIST.format(rivals)}` : "",
    sizes.length > 0 ? `, for ${sizes.join(" and ")}.` : ".",
  ].join("");
}

/** @param {YamlDocument} scenario */
function openInCompare(scenario) {
  const { name, policy, race, ...rest } = scenario.get([]);
  delete rest.clock;
  const policies = policy && race && [...new Set([policy, ...rivalsOf(scenario)])];
  const experiment = { ...(name && { name }), ...(policies && { policies }), seeds: "5", scenario: rest };
  remembered("draft-compare", "").write(toYaml(experiment));
  suppliedFiles("/compare").write(suppliedFiles(location.pathname).read());
  location.assign("/compare");
}

/**
 * The bar that checks a scenario on the server after each change, and starts it.
 * @param {YamlDocument} scenario
 * @param {object} page
 * @param {() => string[][]} page.query the request's parameters
 * @param {() => string} page.obstacle why the scenario cannot be checked yet, or empty
 * @param {() => boolean} page.isBusy whether that obstacle will pass by itself
 * @param {(check: Check | undefined, error: string) => string} page.onCheck
 *   shows an error in the page, and returns it as the bar should
 * @param {() => void} page.onStart called once the run exists
 * @param {() => void} page.showError brings the place of the latest error into view
 */
export function launcher(scenario, { query, obstacle, isBusy, onCheck, onStart, showError }) {
  const problem = el("p", { class: "problem", role: "alert" });
  const status = el("p", { role: "status" });
  const messages = el("div", { class: "messages" }, problem, status);
  const start = button("Start", "primary", () => whenReady(run));
  const compare = button("Compare over seeds", "", () => whenReady(() => openInCompare(scenario)));
  let [version, timer, isChecking, isStarting] = [0, 0, false, false];

  /** @type {(() => unknown) | undefined} A press that waits until the files have been read. */
  let pressed;

  /** @param {() => unknown} action */
  function whenReady(action) {
    if (!obstacle()) return action();
    pressed = action;
    refresh();
  }

  /** @type {(dryRun: boolean) => Promise<Check & {id: string}>} */
  const send = async (dryRun) =>
    (
      await request(`/runs?${new URLSearchParams([...query(), ["dryRun", String(dryRun)]])}`, {
        method: "POST",
        body: scenario.text(),
        type: "application/yaml",
      })
    ).json();

  /** @type {Check | undefined} The check of the scenario as it is now. */
  let latest;

  /** @type {(check: Check | undefined, error: string) => void} */
  function show(check, error) {
    latest = check;
    setText(status, check ? readiness(check, scenario) : "");
    const place = onCheck(check, error).replace(/^scenario:(\d+)(?::\d+)?/, "Line $1");
    setText(problem, place.replace(/^scenario: /, ""));
  }

  /** A check reads all the data, so only one is under way at a time. */
  async function check() {
    if (isChecking || isStarting || obstacle()) return;
    const checked = version;
    isChecking = true;
    await send(true).then(
      (reply) => checked === version && show(reply, ""),
      (failure) => checked === version && show(undefined, errorMessage(failure)),
    );
    isChecking = false;
    if (checked !== version) check();
  }

  function refresh() {
    version++;
    latest = undefined;
    clearTimeout(timer);
    timer = setTimeout(check, TYPING_PAUSE_MS);
    if (obstacle()) show(undefined, "");
    setText(status, obstacle() || (problem.textContent ? "" : "Checking…"));
    start.disabled = isStarting || (Boolean(obstacle()) && !isBusy());
    compare.disabled = start.disabled || !scenario.isValid() || !scenario.get(["audience"]);
    if (pressed && !isBusy()) queueMicrotask(carryOut);
  }

  /** It runs after the page has taken in what the files say, which may raise a new obstacle. */
  function carryOut() {
    const action = pressed;
    pressed = undefined;
    if (!obstacle() && !isStarting) action?.();
  }

  async function run() {
    isStarting = start.disabled = compare.disabled = true;
    const atFullSpeed = (scenario.get(["clock"]) ?? "max") === "max" && !scenario.get(["open"]);
    messages.replaceChildren(
      el(
        "div",
        { class: "progress" },
        el("progress", { "aria-label": "Starting" }),
        el("p", {}, "Reading the data…"),
      ),
    );
    try {
      const outline = atFullSpeed ? (latest ?? (await send(true))) : undefined;
      const { id } = await send(false);
      onStart();
      if (outline?.demands === undefined || outline.model === "item-arriving") location.assign(runPath(id));
      else messages.replaceChildren(runProgress(id, outline.demands));
    } catch (failure) {
      isStarting = start.disabled = compare.disabled = false;
      messages.replaceChildren(problem, status);
      show(undefined, errorMessage(failure));
      showError();
    }
  }

  scenario.onChange(refresh);
  addEventListener("reconnected", refresh);
  refresh();
  return {
    node: el(
      "section",
      { class: "launcher", "aria-label": "Launch" },
      messages,
      el("div", { class: "actions" }, compare, start),
    ),
    refresh,
  };
}
