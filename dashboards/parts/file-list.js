/** @import { Schema } from "../lib/schema.js" */
/** @import { DataFile, Role, Uploads } from "../lib/uploads.js" */
import { el } from "../lib/dom.js";
import { FORMAT_FIELDS, assignRoles, holdsTracks, inspect, needsInspection } from "../lib/roles.js";
import { fileCard } from "./file-card.js";
import { replaceKeepingPlace } from "./inputs.js";

/**
 * The cards of the uploaded files. It inspects each file again when its role or settings change.
 * @param {Uploads} uploads
 * @param {Schema} schema
 * @param {() => void} onChange
 */
export function fileList(uploads, schema, onChange) {
  const { files } = uploads;
  const node = el("div", { class: "stack" });
  let isInspecting = false;

  /** @type {(file: DataFile, role: Role) => void} */
  function setRole(file, role) {
    const isAudience = (/** @type {Role | undefined} */ each) => each === "plays" || each === "log";
    const standsAlone = (/** @type {Role | undefined} */ each) => each === "other" || each === "history";
    for (const other of files.filter((each) => each !== file && role !== "unused")) {
      const clashes = standsAlone(role)
        ? isAudience(other.role) || standsAlone(other.role)
        : isAudience(role) && standsAlone(other.role);
      if (role === "history" && other.role === role) continue;
      // Two lists of tracks trade places.
      if (other.role === role)
        other.chosenRole = holdsTracks(role) && holdsTracks(file.role) ? file.role : "unused";
      else if (clashes) other.chosenRole = "unused";
      else if (holdsTracks(other.role)) other.chosenRole = other.role;
    }
    const keepsColumns = role === "unused" || (holdsTracks(role) && holdsTracks(file.role));
    const kept =
      isAudience(role) && !holdsTracks(file.role)
        ? [...FORMAT_FIELDS, "user", "item", "artist"]
        : FORMAT_FIELDS;
    if (!keepsColumns) {
      file.settings = Object.fromEntries(
        Object.entries(file.settings).filter(([name]) => kept.includes(name)),
      );
    }
    file.chosenRole = role;
    update();
  }

  function draw() {
    assignRoles(files);
    uploads.save();
    const cards = files.map((file, i) =>
      fileCard({
        file,
        id: `file-${i}`,
        schema,
        changed: update,
        setRole: (role) => setRole(file, role),
        remove() {
          uploads.remove(file);
          update();
        },
        addEntry() {
          files.splice(i + 1, 0, { id: file.id, name: file.name, bytes: file.bytes, settings: {} });
          update();
        },
      }),
    );
    replaceKeepingPlace(node, cards);
    node.hidden = files.length === 0;
    onChange();
  }

  async function update() {
    draw();
    if (isInspecting) return;
    isInspecting = true;
    for (let file; (file = files.find(needsInspection));) {
      await inspect(file);
      if (file.failure) await uploads.markLost().catch(() => {});
      draw();
    }
    isInspecting = false;
  }

  addEventListener("reconnected", async () => {
    files.filter((file) => file.failure).forEach((file) => delete file.inspected);
    await uploads.markLost().catch(() => {});
    update();
  });
  return { node, update };
}
