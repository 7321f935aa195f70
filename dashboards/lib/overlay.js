/** The number of line patterns that a chart has. */
export const MAX_OVERLAID = 6;

/** @param {string[]} runs each an id, or `ID:POLICY` to choose a policy of a race */
export const overlayPath = (runs) => `/overlay?${new URLSearchParams(runs.map((run) => ["run", run]))}`;

/**
 * Puts lines that have points at different steps on one list of steps. A line runs straight between
 * its own points, and has no values outside them.
 * @param {{steps: number[], values: (number | null)[]}[]} lines each with rising steps
 */
export function onCommonSteps(lines) {
  const all = [...new Set(lines.flatMap((line) => line.steps))].sort((a, b) => a - b);
  const values = lines.map(({ steps, values }) => {
    let next = 0;
    return all.map((step) => {
      while (steps[next] < step) next++;
      if (steps[next] === step) return values[next];
      const [before = null, after = null] = [values[next - 1], values[next]];
      if (before === null || after === null) return null;
      const share = (step - steps[next - 1]) / (steps[next] - steps[next - 1]);
      return before + share * (after - before);
    });
  });
  return { steps: all, values };
}
