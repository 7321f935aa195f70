/** @import { Inspection } from "./types.js" */
import { errorMessage, get, request } from "./api.js";
import { fileSize } from "./format.js";
import { remembered } from "./session.js";

/**
 * @typedef {"plays" | "log" | "history" | "catalog" | "playlist" | "other" | "scenario" | "unused"} Role
 *
 * @typedef {object} DataFile A file that this tab has uploaded.
 * @property {string} id the upload's, which the files of one zip archive share
 * @property {string} name
 * @property {number} bytes
 * @property {Record<string, string>} settings the user's corrections to how it is read
 * @property {Role} [chosenRole] the role that the user gave it
 * @property {Role} [role]
 * @property {string} [reason] why it has that role, if that is not obvious
 * @property {string} [kind] what the server took it for, unprompted
 * @property {boolean} [onePerson] whether the server took it for one person's own
 * @property {Inspection} [inspection]
 * @property {string} [inspected] the query that gave the inspection
 * @property {string} [failure] why the server gave no inspection
 * @property {boolean} [lost] whether the server no longer holds it
 * @property {string} [text] its contents, if it may be a scenario
 *
 * @typedef {{maxFileBytes: number, maxTotalBytes: number, uploads: {id: string}[]}} Holdings
 */

export const LOST_UPLOAD = "The server no longer holds one of your files.";

const MAX_FILES = 12;
const MAX_SCENARIO_BYTES = 1 << 20;

/**
 * Whether an error is about an upload that the server has dropped. It names only the upload's id.
 * @param {string} error
 */
export const isAboutLostUpload = (error) => error.startsWith("the server does not hold the upload");

/**
 * Sends a file to the server.
 * @type {(file: File, maxFileBytes: number) => Promise<{id: string, name: string, bytes: number}>}
 */
export async function sendFile(file, maxFileBytes) {
  if (file.size > maxFileBytes) {
    throw new Error(
      `it has ${fileSize(file.size)}, and this server takes ${fileSize(maxFileBytes)}. Zip it, or use the command line.`,
    );
  }
  const body = await file
    .arrayBuffer()
    .catch(() => Promise.reject(new Error("it is a folder, or cannot be read.")));
  const path = `/uploads?name=${encodeURIComponent(file.name)}`;
  return (await request(path, { method: "POST", body, type: "application/octet-stream" })).json();
}

/** The files of this tab, which all pages share. */
export async function openUploads() {
  const memory = remembered("files", /** @type {DataFile[]} */ ([]));
  const files = memory.read();
  const save = () => memory.write(files);

  async function markLost() {
    /** @type {Holdings} */
    const held = await get("/uploads");
    files.forEach((file) => (file.lost = !held.uploads.some(({ id }) => id === file.id)));
    return held;
  }
  const { maxFileBytes } = await markLost();

  /** @param {string} id */
  async function release(id) {
    if (files.some((file) => file.id === id)) return;
    // The server drops old uploads by itself, so a failure here loses nothing.
    await request(`/uploads/${id}`, { method: "DELETE" }).catch(() => {});
  }

  /**
   * A file with the name of an earlier one replaces it, and keeps its role and corrections.
   * @param {File} file
   */
  async function upload(file) {
    const earlier = files.filter((each) => each.name === file.name);
    if (earlier.length === 0 && files.length >= MAX_FILES)
      throw new Error(`the page takes ${MAX_FILES} files.`);
    const held = await sendFile(file, maxFileBytes);
    const mayBeScenario = /\.(ya?ml|json)$/i.test(file.name) && file.size <= MAX_SCENARIO_BYTES;
    const fresh = { ...held, text: mayBeScenario ? await file.text() : undefined };
    if (earlier.length === 0) files.push({ ...fresh, settings: {} });
    for (const each of earlier) {
      files[files.indexOf(each)] = { ...fresh, settings: each.settings, chosenRole: each.chosenRole };
    }
    if (earlier.length > 0) await release(earlier[0].id);
  }

  return {
    files,
    maxFileBytes,
    save,
    markLost,
    /** The parameters that let a run or a job read these files. */
    query: () => files.filter((file) => !file.lost).map((file) => ["upload", file.id]),
    /**
     * @param {File[]} chosen
     * @param {(file: File) => void} onEach called before each upload
     * @returns {Promise<string[]>} why some files were refused
     */
    async add(chosen, onEach) {
      /** @type {string[]} */
      const refusals = [];
      for (const [i, file] of chosen.entries()) {
        onEach(file);
        if (chosen.findIndex((each) => each.name === file.name) < i) {
          refusals.push(`${file.name} was not added: two files have that name.`);
        } else {
          await upload(file).catch((failure) =>
            refusals.push(`${file.name} was not added: ${errorMessage(failure)}`),
          );
        }
        save();
      }
      return refusals;
    },
    /** @param {DataFile} file */
    remove(file) {
      files.splice(files.indexOf(file), 1);
      save();
      return release(file.id);
    },
  };
}

/** @typedef {Awaited<ReturnType<typeof openUploads>>} Uploads */
