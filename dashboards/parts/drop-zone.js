import { el } from "../lib/dom.js";

/**
 * A file input that accepts drag and drop, a click or the keyboard.
 * @param {(file: File) => void} onFile
 */
export function dropZone(onFile) {
  const input = el("input", { type: "file", class: "unseen", "aria-label": "Your own table" });
  const name = el("strong", {}, "Drop a table here, or choose a file");
  const hint = el(
    "span",
    { class: "hint" },
    "Rows of user, item and an optional count or rating. Each user becomes a listener.",
  );
  const node = el("label", { class: "drop" }, input, name, hint);
  /** @param {FileList | null | undefined} files */
  const take = (files) => files?.[0] && onFile(files[0]);
  input.addEventListener("change", () => take(input.files));
  node.addEventListener("dragleave", () => node.classList.remove("over"));
  node.addEventListener("dragover", (event) => {
    event.preventDefault();
    node.classList.add("over");
  });
  node.addEventListener("drop", (event) => {
    event.preventDefault();
    node.classList.remove("over");
    take(event.dataTransfer?.files);
  });
  return { node, name };
}
