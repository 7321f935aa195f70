/** @import { Status } from "./types.js" */

const TOKEN_KEY = "setlist-token";
const TIMEOUT_MS = 4000;
const RETRY_MS = 1500;

export const UNREACHABLE = "The server cannot be reached. Is setlist serve still running?";

let isWaiting = false;

/** Fires "reconnected" on the window once the server answers again. */
async function awaitServer() {
  if (isWaiting) return;
  isWaiting = true;
  do await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  while (!(await fetch("/healthz").catch(() => null)));
  isWaiting = false;
  dispatchEvent(new Event("reconnected"));
}

/** @type {(wasWrong: boolean) => void} */
let askForToken = () => {};

/** @param {typeof askForToken} handler */
export function onTokenNeeded(handler) {
  askForToken = handler;
}

/** @param {string} token */
export function rememberToken(token) {
  sessionStorage.setItem(TOKEN_KEY, token);
}

/**
 * Rejects with the server's error message. On a 401 it asks the user for a token, and never settles.
 * @param {string} path below /api/v1
 * @param {{method?: string, body?: BodyInit, type?: string, signal?: AbortSignal}} [options]
 * @returns {Promise<Response>}
 */
export async function request(path, { type = "application/json", ...options } = {}) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const headers = { "Content-Type": type, ...(token && { Authorization: `Bearer ${encodeURI(token)}` }) };
  const response = await fetch(`/api/v1${path}`, { ...options, headers }).catch(() => {
    awaitServer();
    throw new Error(UNREACHABLE);
  });
  if (response.status === 401) {
    return new Promise(() => askForToken(token !== null));
  }
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The server replied ${response.status}.`);
  }
  return response;
}

/** @param {string} path */
export const get = async (path) => (await request(path)).json();

/** @returns {Promise<Status[]>} */
export const listRuns = async () =>
  (await request("/runs", { signal: AbortSignal.timeout(TIMEOUT_MS) })).json();

/** @param {string} id */
export const runPath = (id) => `/runs/${encodeURIComponent(id)}`;

/** @type {(id: string, policy?: string) => string} */
export function socketUrl(id, policy) {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const query = new URLSearchParams({ ...(policy && { policy }), ...(token && { token }) });
  return `${location.origin.replace(/^http/, "ws")}/api/v1${runPath(id)}/live?${query}`;
}

/**
 * @param {string} path
 * @param {string} [name] by default, the name that the server gives
 */
export async function download(path, name) {
  const response = await request(path);
  const given = /filename="(.*)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
  saveFile(await response.blob(), name ?? given ?? "");
}

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function saveFile(contents, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {unknown} failure */
export const errorMessage = (failure) => (failure instanceof Error ? failure.message : String(failure));
