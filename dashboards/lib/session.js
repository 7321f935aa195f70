/**
 * A value that this tab remembers across pages and reloads.
 * @template T
 * @param {string} name
 * @param {T} initial
 */
export function remembered(name, initial) {
  const key = `setlist-${name}`;
  return {
    /** @returns {T} */
    read: () => JSON.parse(sessionStorage.getItem(key) ?? "null") ?? initial,
    /** @param {T} value */
    write(value) {
      try {
        sessionStorage.setItem(key, JSON.stringify(value));
      } catch {
        // The storage is full. An older value must not come back in place of this one.
        sessionStorage.removeItem(key);
      }
    },
  };
}
