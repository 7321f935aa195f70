/** The number of line patterns that a chart has. */
export const MAX_OVERLAID = 6;

/** @param {string[]} ids */
export const overlayPath = (ids) => `/overlay?${new URLSearchParams(ids.map((id) => ["run", id]))}`;

/**
 * Puts lines that have points at different steps on one list of steps. A line runs straight between
 * its own points, and has no values outside them.
 * @param {{steps: number[], values: number[]}[]} lines each with rising steps
 */
export function onCommonSteps(lines) {
  const all = [...new Set(lines.flatMap((line) => line.steps))].sort((a, b) => a - b);
  const values = lines.map(({ steps, values }) => {
    let next = 0;
    return all.map((step) => {
      while (steps[next] < step) next++;
      if (steps[next] === step) return values[next];
      if (next === 0 || next === steps.length) return null;
      const share = (step - steps[next - 1]) / (steps[next] - steps[next - 1]);
      return values[next - 1] + share * (values[next] - values[next - 1]);
    });
  });
  return { steps: all, values };
}
