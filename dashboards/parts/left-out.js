/** @import { LeftOut, OutcomeRow } from "../lib/types.js" */
/** @import { Query, Review } from "../lib/review.js" */
import { bar, card, el, empty, present, setText } from "../lib/dom.js";
import { counted, figure, hasEnded, itemsArrive, people, percent, whole } from "../lib/format.js";
import { headingMenu, oneAtATime, problemLine, searchBox } from "../lib/review.js";
import { length, moment } from "../lib/time.js";
import { PAGE_ROWS, pager } from "./pager.js";

/** @typedef {{label: string, query: Query}} Filter */

/** @param {OutcomeRow} row */
function wanted({ wants, wanted: names }) {
  const more = wants > names.length ? `; and ${whole(wants - names.length)} more` : "";
  return wants === 0 ? "nothing by name" : names.join("; ") + more;
}

/**
 * The list of people, which the server filters, sorts and divides into pages.
 * @param {Review} review
 * @param {() => string} by the heading of the groups
 * @param {() => boolean} hasGroups
 */
function peopleList(review, by, hasGroups) {
  let [sort, descending, offset] = ["stay", true, 0];
  /** @type {Filter | null} */
  let filter = null;
  const problem = problemLine();
  const search = searchBox("Search people or items", () => show(0));
  const who = el(
    "select",
    { "aria-label": "Who to list", onchange: () => show(0) },
    new Option("Left out", "left-out"),
    new Option("Everyone", "all"),
  );
  const chip = el("button", { type: "button", class: "chip", hidden: true, onclick: () => narrow(null) });
  const query = () => ({
    who: who.value,
    search: search.value,
    by: by(),
    sort,
    order: descending ? "descending" : "ascending",
    ...filter?.query,
  });
  /** @type {(text: string, onclick: () => unknown) => HTMLButtonElement} */
  const button = (text, onclick) => el("button", { type: "button", class: "quiet", onclick }, text);

  const { frame } = review;
  const arrived = (/** @type {OutcomeRow} */ row) =>
    el(
      "button",
      { type: "button", class: "link", onclick: () => review.seek(row.arrival) },
      moment(row.arrival, frame),
    );
  /** @type {[sort: string, heading: string, kind: string, cell: (row: OutcomeRow) => Node | string, shown?: () => boolean][]} */
  const columns = [
    ["demand", "Who", "who", (row) => row.demand],
    ["arrival", "Arrived", "number", arrived, () => !itemsArrive(frame)],
    [
      "stay",
      "Stayed",
      "number",
      (row) =>
        itemsArrive(frame)
          ? counted(row.stay, "slot")
          : length(row.stay, frame) + (row.impatient ? ", gave up" : ""),
    ],
    ["utility", "Utility", "number", (row) => figure(row.utility), () => who.value === "all"],
    ["group", "Group", "who", (row) => row.group ?? "–", hasGroups],
    ["wants", "Wanted", "wanted", wanted],
  ];
  const headings = columns.map(([name, heading, kind]) =>
    el(
      "th",
      { scope: "col", class: kind },
      button(heading, () => {
        [sort, descending] = [name, sort === name && !descending];
        show(0);
      }),
    ),
  );
  const [body, nobody, pages] = [el("tbody"), empty("Nobody matches."), pager(show)];

  async function load() {
    /** @type {{total: number, offset: number, rows: OutcomeRow[]}} */
    const page = await review.get("outcomes", { ...query(), offset, limit: PAGE_ROWS });
    const shown = columns.filter((column) => column[4]?.() ?? true);
    headings.forEach((heading, i) => {
      heading.hidden = !shown.includes(columns[i]);
      heading.setAttribute(
        "aria-sort",
        columns[i][0] !== sort ? "none" : descending ? "descending" : "ascending",
      );
    });
    /** @type {(content: Node | string, kind: string) => HTMLElement} */
    const cell = (content, kind) =>
      el("td", { class: kind, title: kind !== "number" && String(content) }, content);
    body.replaceChildren(
      ...page.rows.map((row) => el("tr", {}, ...shown.map(([, , kind, read]) => cell(read(row), kind)))),
    );
    nobody.hidden = page.total > 0;
    pages.show(page);
  }

  const reload = oneAtATime(() => problem.attempt(load));

  /** @param {number} from */
  function show(from) {
    offset = Math.max(0, from);
    reload();
  }

  /**
   * A bar counts those who are left out, so the list must too.
   * @param {Filter | null} to
   */
  function narrow(to) {
    filter = to;
    search.value = "";
    if (to) who.value = "left-out";
    chip.hidden = !to;
    chip.replaceChildren(
      el("span", { class: "name" }, to?.label),
      el("span", { class: "unseen" }, ": clear"),
    );
    show(0);
  }

  const save = button("Download this list", () =>
    problem.attempt(() => review.download("outcomes", { ...query(), format: "csv" })),
  );
  const table = el("table", { class: "people" }, el("thead", {}, el("tr", {}, ...headings)), body);
  const node = el(
    "div",
    { class: "fill" },
    el("div", { class: "toolbar" }, search, who, chip),
    problem.node,
    el("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": "People" }, table),
    nobody,
    el("div", { class: "toolbar" }, ...pages.nodes, el("span", { class: "spacer" }), save),
  );
  return { node, narrow, reload: () => show(0) };
}

/**
 * A list of bars, each of which narrows the list of people.
 * @param {string} title
 * @param {{label: string, note: string, share: number, onclick: () => void}[]} rows
 * @param {Node} [control]
 */
function breakdown(title, rows, control) {
  const most = Math.max(...rows.map((row) => row.share));
  const items = rows.map(({ label, note, share, onclick }) =>
    el(
      "li",
      {},
      el("button", { type: "button", class: "link name", title: label, onclick }, label),
      el("span", { class: "number hint" }, note),
      bar(share / most, "full"),
    ),
  );
  return (
    (rows.length > 0 || control) &&
    el(
      "div",
      {},
      el("div", { class: "top" }, el("h3", {}, title), control),
      el("ol", { class: "bars" }, ...items),
    )
  );
}

/**
 * Who left with nothing under the chosen policy.
 * @param {Review} review
 */
export function leftOutCard(review) {
  const [problem, summary, panels] = [problemLine(), el("p"), el("div", { class: "breakdowns" })];
  const menu = headingMenu(() => {
    list.narrow(null);
    reload();
  });
  let hasGroups = false;
  const list = peopleList(
    review,
    () => menu.node.value,
    () => hasGroups,
  );
  list.node.hidden = true;

  /** @type {(counts: {demands: number, leftOut: number}, label: string, filter: Filter) => Parameters<typeof breakdown>[1][0]} */
  const share = ({ demands, leftOut }, label, filter) => ({
    label,
    note: `${percent(leftOut, demands)} · ${whole(leftOut)} of ${whole(demands)}`,
    share: leftOut / demands,
    onclick: () => list.narrow(filter),
  });

  async function load() {
    /** @type {LeftOut} */
    const reply = await review.get("left-out", { by: menu.node.value });
    const { demands, leftOut, by } = reply;
    const among = `${people(demands)}${hasEnded(review.frame) ? "" : " so far"}`;
    const counts =
      leftOut === 0 ? `None of ${among}` : `${whole(leftOut)} of ${among} (${percent(leftOut, demands)})`;
    setText(
      summary,
      demands === 0
        ? "Nobody has left yet."
        : `${counts} got nothing that they wanted under ${review.racer.policy}.`,
    );
    menu.show(reply);
    hasGroups = reply.byGroup.length > 0;
    const stays = reply.byStay.map((stay) =>
      share(stay, stay.label, {
        label: `Stayed ${stay.label}`,
        query: { minStay: stay.minStay, maxStay: stay.maxStay },
      }),
    );
    const groups = reply.byGroup.map((each) =>
      share(each, each.group, { label: `Group ${each.group}`, query: { group: each.group } }),
    );
    const wishes = reply.mostWanted.map((each) => ({
      label: each.label,
      note: `${people(each.leftOut)} · ${counted(each.plays, "play")}`,
      share: each.leftOut,
      onclick: () => list.narrow({ label: `Wanted ${each.label}`, query: { wanted: each.key } }),
    }));
    panels.hidden = leftOut === 0;
    panels.replaceChildren(
      ...present([
        stays.length > 1 && breakdown("By length of stay", stays),
        hasGroups && reply.headings.length > 1
          ? breakdown("By favourite", groups, menu.node)
          : breakdown(`By favourite ${by}`, groups),
        breakdown("What they wanted most", wishes),
      ]),
    );
    list.node.hidden = demands === 0;
    list.reload();
  }

  const reload = oneAtATime(() => problem.attempt(load));
  review.addEventListener("change", () => {
    if (itemsArrive(review.frame)) menu.clear();
    reload();
  });
  return card("Who is left out", "", "left-out span-12", problem.node, summary, panels, list.node);
}
