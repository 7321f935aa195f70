/** @import { Holdings } from "../lib/uploads.js" */
import { errorMessage, get } from "../lib/api.js";
import { card, el, present } from "../lib/dom.js";
import { remembered } from "../lib/session.js";
import { sendFile } from "../lib/uploads.js";
import { dropZone } from "./drop-zone.js";
import { button } from "./inputs.js";

const MISSING = /cannot find (.*)\n(?:Download it from (.*)\n)?.*Or upload it/;

/** @typedef {{needed: string, id: string, name: string}} Supplied An upload, and the name by which it is read. */

/** @param {string} page its path */
export const suppliedFiles = (page) => remembered(`supplied-${page}`, /** @type {Supplied[]} */ ([]));

/** @param {string} path */
const baseName = (path) => path.replace(/.*\//, "");

/** @param {string} source an address, and perhaps a remark */
function sourceLink(source) {
  const [, address, remark] = /^(https?:\S+)(.*)/.exec(source) ?? [];
  return address
    ? [el("a", { href: address, rel: "noreferrer", target: "_blank" }, address), remark]
    : [source];
}

/**
 * Asks for each file that a scenario names and the server cannot find, and lists those that were given.
 * @param {() => void} onChange
 */
export function missingFiles(onChange) {
  const memory = suppliedFiles(location.pathname);
  let supplied = memory.read();
  /** The file that the server asks for now, and where it comes from. */
  let [needed, source] = ["", ""];
  /** @type {File[]} Files that came with an earlier one. The server names one missing file at a time. */
  let spare = [];
  let maxFileBytes = 0;
  const [request, zone, list] = [el("p"), el("div"), el("ul", { class: "stack" })];
  const node = card("Data files", "", "missing-files", request, zone, list);

  /** @param {Supplied[]} files */
  function keep(files) {
    supplied = files;
    memory.write(files);
    draw();
    onChange();
  }

  /** @param {File} file */
  async function supply(file) {
    const name = needed;
    const { id } = await sendFile(file, maxFileBytes);
    needed = "";
    keep([...supplied.filter((each) => each.needed !== name), { needed: name, id, name: file.name }]);
  }

  /** @type {(files: File[], onEach: (file: File) => void) => Promise<string[]>} */
  async function add(files, onEach) {
    const file = files.length === 1 ? files[0] : files.find((each) => each.name === baseName(needed));
    if (!needed) return ["No file is missing."];
    if (!file) return [`None of these is named ${baseName(needed)}. Drop that file alone.`];
    spare = files.filter((each) => each !== file);
    onEach(file);
    return supply(file).then(
      () => [],
      (failure) => [`${file.name} was not added: ${errorMessage(failure)}`],
    );
  }

  /** The zone takes the drops of the whole page, so it is made only once a file is missing. */
  async function openZone() {
    maxFileBytes = Infinity;
    ({ maxFileBytes } = /** @type {Holdings} */ (await get("/uploads").catch(() => ({ maxFileBytes }))));
    const words = { label: "The missing file", what: "Unpacked, and under any name" };
    zone.append(dropZone({ add, maxFileBytes }, () => {}, words));
  }

  function draw() {
    node.hidden = !needed && supplied.length === 0;
    request.hidden = zone.hidden = !needed;
    request.replaceChildren(
      "The scenario reads ",
      el("strong", {}, baseName(needed)),
      ", which the server does not have. ",
      ...present(source ? ["Download it from ", ...sourceLink(source), ", and drop it here."] : []),
    );
    list.replaceChildren(
      ...supplied.map((each) =>
        el(
          "li",
          { class: "top spread" },
          `Your file ${each.name} is read as ${each.needed}.`,
          button("Remove", "quiet", () => keep(supplied.filter((other) => other !== each)), {
            "aria-label": `Remove ${each.name}`,
          }),
        ),
      ),
    );
  }

  draw();
  return {
    node,
    query: () => supplied.map(({ id, needed }) => ["upload", `${id}:${needed}`]),
    /** Forgets the files that the server has dropped, so that it asks for them again. */
    async markLost() {
      /** @type {Holdings} */
      const { uploads } = await get("/uploads");
      keep(supplied.filter(({ id }) => uploads.some((held) => held.id === id)));
    },
    /**
     * @param {string} error the server's latest, or empty
     * @returns {string} the error, shortened if this card explains it
     */
    explain(error) {
      [, needed = "", source = ""] = MISSING.exec(error) ?? [];
      if (needed && !maxFileBytes) openZone();
      draw();
      const file = spare.find((each) => each.name === baseName(needed));
      spare = spare.filter((each) => each !== file);
      if (file) supply(file).catch(() => {});
      return needed ? `Add ${baseName(needed)} under Data files.` : error;
    },
  };
}
