/** @import { Lock } from "./types.js" */

/** The edits of a schedule that have not been filled in yet. It fires "change". */
export class Edits extends EventTarget {
  /** @type {Map<number, Lock>} By step, with those that the run had. */
  locks = new Map();
  /** @type {Set<number>} The steps whose picks have been moved away. */
  removed = new Set();
  /** @type {[Map<number, Lock>, Set<number>][]} */
  #earlier = [];

  get hasChanges() {
    return this.#earlier.length > 0;
  }

  /** @param {Lock[]} locks */
  reset(locks) {
    this.#earlier = [];
    this.#set(new Map(locks.map((lock) => [lock.step, lock])), new Set());
  }

  /** @param {Lock} lock */
  lock(lock) {
    this.#change((locks) => locks.set(lock.step, lock));
  }

  /**
   * @param {Lock} pick
   * @param {boolean} isOwn whether the run itself has this pick, which then stays when it is unlocked
   */
  toggleLock(pick, isOwn) {
    this.#change((locks, removed) => {
      if (!locks.delete(pick.step)) locks.set(pick.step, pick);
      else if (isOwn) removed.delete(pick.step);
    });
  }

  /** @type {(pick: Lock, step: number) => void} */
  move({ step: from, item, label }, step) {
    this.#change((locks, removed) => {
      locks.delete(from);
      removed.add(from);
      locks.set(step, { step, item, label });
    });
  }

  undo() {
    const earlier = this.#earlier.pop();
    if (earlier) this.#set(...earlier);
  }

  body() {
    const locks = [...this.locks.values()].map(({ step, item }) => ({ step, item }));
    return JSON.stringify({ locks, remove: [...this.removed] });
  }

  /** @param {(locks: Map<number, Lock>, removed: Set<number>) => void} change */
  #change(change) {
    const [locks, removed] = [new Map(this.locks), new Set(this.removed)];
    this.#earlier.push([this.locks, this.removed]);
    change(locks, removed);
    this.#set(locks, removed);
  }

  /** @type {(locks: Map<number, Lock>, removed: Set<number>) => void} */
  #set(locks, removed) {
    [this.locks, this.removed] = [locks, removed];
    this.dispatchEvent(new Event("change"));
  }
}
