const KEY = "setlist-theme";
const SYSTEM_IS_DARK = matchMedia("(prefers-color-scheme: dark)");

/**
 * Follows the system's theme until the button is used. Fires "themechange" on the window.
 * @param {HTMLElement} button
 */
export function setUpTheme(button) {
  const isDark = () => (localStorage.getItem(KEY) ?? (SYSTEM_IS_DARK.matches ? "dark" : "light")) === "dark";
  const apply = () => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    button.textContent = isDark() ? "Light" : "Dark";
    button.setAttribute("aria-label", `Switch to the ${button.textContent.toLowerCase()} theme`);
    dispatchEvent(new Event("themechange"));
  };
  button.addEventListener("click", () => {
    localStorage.setItem(KEY, isDark() ? "light" : "dark");
    apply();
  });
  SYSTEM_IS_DARK.addEventListener("change", apply);
  apply();
}

/**
 * A colour of the style sheet, for drawing on a canvas.
 * @param {string} name
 */
export const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** The series of theme.css that each policy has on every page. No run has policies of both models. */
const POLICY_SERIES = new Map(
  [
    [
      "plan",
      "greedy",
      "learn",
      "playlist",
      "fixed",
      "random",
      "loop-top-10",
      "loop-top-100",
      "",
      "hindsight",
    ],
    [
      "exchange",
      "shortlist",
      "matching",
      "top",
      "offline-greedy",
      "random",
      "buyback",
      "local-ratio",
      "edge-greedy",
      "local-search",
    ],
  ].flatMap((names) => names.map((name, series) => /** @type {const} */ ([name, series]))),
);

/**
 * The number of each line's colour. A line that is no built-in policy, or repeats one, takes a free
 * colour: the last one beside policies, and otherwise the first.
 * @param {string[]} names
 */
export function seriesOf(names) {
  const own = names.map((name, i) =>
    name && names.indexOf(name) === i ? POLICY_SERIES.get(name) : undefined,
  );
  const order = own.some((each) => each !== undefined)
    ? [8, 9, 7, 6, 4, 3, 2, 5, 1, 0]
    : [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  const free = order.filter((each) => !own.includes(each));
  return own.map((each) => each ?? free.shift() ?? 9);
}

/** @type {(names: string[], line: number) => string} The classes of a line's entry in a legend. */
export const keyClasses = (names, line) => `key series-${seriesOf(names)[line]} line-${line % 6}`;

/** @type {(run: import("./types.js").Status, policy?: string) => number} The colour of a run's policy. */
export function policySeries({ racers, policy: shown }, policy = shown) {
  const names = racers.map((each) => each.policy);
  return seriesOf(names)[names.indexOf(policy)] ?? 0;
}
