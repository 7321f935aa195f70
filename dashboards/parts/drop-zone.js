/** @import { Uploads } from "../lib/uploads.js" */
import { el, setText } from "../lib/dom.js";
import { fileSize } from "../lib/format.js";

/**
 * Uploads the files that are dropped anywhere on the page, or chosen with a click or the keyboard.
 * @param {Uploads} uploads
 * @param {(refusals: string[]) => void} onAdded
 */
export function dropZone(uploads, onAdded) {
  const input = el("input", { type: "file", multiple: true, class: "unseen", "aria-label": "Your files" });
  const invitation = "Drop your files here, or choose them";
  const title = el("strong", { role: "status" }, invitation);
  const hint = el(
    "span",
    { class: "hint" },
    `Plays or a log, a track list, and today's playlist. CSV, Excel, Parquet, JSON, M3U or zip, up to ${fileSize(uploads.maxFileBytes)} each.`,
  );
  const zone = el("label", { class: "drop" }, input, title, hint);
  const problem = el("p", { class: "problem", role: "alert" });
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
      onAdded(refusals);
    });
  }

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
