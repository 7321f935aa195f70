/** @import { Uploads } from "../lib/uploads.js" */
import { UNREACHABLE } from "../lib/api.js";
import { el, setText } from "../lib/dom.js";
import { fileSize } from "../lib/format.js";

const USUAL_FILES =
  "Plays or a log, a track list, and today's playlist. CSV, Excel, Parquet, JSON, M3U or zip";

/**
 * Uploads the files that are dropped anywhere on the page, or chosen with a click or the keyboard.
 * @param {Pick<Uploads, "add" | "maxFileBytes">} uploads
 * @param {(refusals: string[], added: number) => void} onAdded
 * @param {{label?: string, what?: string, refused?: string[]}} [words] `refused` is shown from the start
 */
export function dropZone(uploads, onAdded, { label = "Your files", what = USUAL_FILES, refused = [] } = {}) {
  const input = el("input", { type: "file", multiple: true, class: "unseen", "aria-label": label });
  const invitation = "Drop your files here, or choose them";
  const title = el("strong", { role: "status" }, invitation);
  const hint = el("span", { class: "hint" }, `${what}, up to ${fileSize(uploads.maxFileBytes)} each.`);
  const zone = el("label", { class: "drop" }, input, title, hint);
  const problem = el("p", { class: "problem", role: "alert" }, refused.join("\n"));
  let queue = Promise.resolve();

  /** @param {FileList | null | undefined} list */
  function take(list) {
    const files = [...(list ?? [])];
    input.value = "";
    if (files.length === 0) return;
    queue = queue.then(async () => {
      const refusals = await uploads.add(files, (file) => setText(title, `Uploading ${file.name}…`));
      setText(title, invitation);
      setText(problem, refusals.join("\n"));
      onAdded(refusals, files.length - refusals.length);
    });
  }

  addEventListener("reconnected", () =>
    setText(problem, problem.textContent.replaceAll(UNREACHABLE, "the server was away. Add it again.")),
  );
  input.addEventListener("change", () => take(input.files));
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    zone.classList.remove("over");
    take(event.dataTransfer.files);
  });
  return el("div", { class: "stack" }, zone, problem);
}
