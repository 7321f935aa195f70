/** @import { Frame, History } from "./types.js" */
import { listRuns, socketUrl } from "./api.js";

const CHECK_MS = 1000;

/**
 * After this long without a frame, ask the server whether the run is idle or the socket is dead.
 */
const QUIET_MS = 4000;

/** @typedef {"live" | "stale" | "gone"} Connection */

/**
 * Appends new points to the history. The server limits its length, and resends all of it after downsampling.
 * @param {History | undefined} previous
 * @param {History} update
 * @returns {History}
 */
function extend(previous, update) {
  if (!previous || update.from === 0) return update;
  /** @type {<T>(old: T[], added: T[]) => T[]} */
  const join = (old, added) => old.slice(0, update.from).concat(added);
  return {
    from: 0,
    step: join(previous.step, update.step),
    load: join(previous.load, update.load),
    utility: previous.utility.map((series, policy) => join(series, update.utility[policy])),
  };
}

/**
 * Follows a run while the page is open. Reconnects after the computer sleeps or the server restarts.
 * @param {string} id
 * @param {(frame: Frame) => void} onFrame called at most once per animation frame
 * @param {(connection: Connection) => void} onConnection
 * @returns {(policy: string) => void} makes the frames show this policy, in place of the run's own
 */
export function watch(id, onFrame, onConnection) {
  /** @type {WebSocket | undefined} */
  let socket;
  /** @type {Frame | undefined} */
  let latest;
  /** @type {string | undefined} */
  let policy;
  let lastContactAt = 0;
  let animationFrame = 0;

  function connect() {
    disconnect();
    socket = new WebSocket(socketUrl(id, policy));
    socket.onmessage = (message) => {
      /** @type {Frame} */
      const frame = JSON.parse(message.data);
      latest = {
        ...frame,
        notes: frame.notes ?? latest?.notes,
        history: extend(latest?.history, frame.history),
      };
      lastContactAt = Date.now();
      onConnection("live");
      cancelAnimationFrame(animationFrame);
      animationFrame = requestAnimationFrame(() => latest && onFrame(latest));
    };
    socket.onclose = () => reportLost("stale");
  }

  function disconnect() {
    if (!socket) return;
    socket.onmessage = socket.onclose = null;
    socket.close();
    socket = undefined;
  }

  /** @param {Connection} connection */
  function reportLost(connection) {
    disconnect();
    onConnection(connection);
  }

  async function check() {
    if (!socket || Date.now() - lastContactAt > QUIET_MS) {
      try {
        const contactBeforeRequest = lastContactAt;
        const status = (await listRuns()).find((run) => run.id === id);
        const missedUpdates =
          lastContactAt === contactBeforeRequest &&
          (status?.step !== latest?.step || status?.state !== latest?.state);
        if (!status) reportLost("gone");
        else if (!socket || missedUpdates) connect();
        lastContactAt = Date.now();
      } catch {
        reportLost("stale");
      }
    }
    setTimeout(check, CHECK_MS);
  }

  check();
  return (wanted) => {
    if (wanted === (policy ?? latest?.policy)) return;
    policy = wanted;
    connect();
  };
}
