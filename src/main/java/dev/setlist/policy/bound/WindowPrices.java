package dev.setlist.policy.bound;

import java.util.Arrays;

/**
 * The prices of one group's limit, one for each window. A placement is charged the prices of all
 * windows that contain its step. Steps are merged into cells, and windows start only where a cell
 * does, which keeps long windows cheap.
 */
final class WindowPrices {
  private static final int CELLS_PER_WINDOW = 16;

  private final int max;
  private final int cellSteps;

  /** The whole cells that fit into a window. */
  private final int span;

  /** By cell. */
  private final double[] plays;

  private final double[] charges;

  /** By the first cell of a window. */
  private final double[] prices;

  private final float[] speeds;

  WindowPrices(int max, int window, int cellSteps, int steps) {
    this.max = max;
    this.cellSteps = cellSteps;
    plays = new double[(steps - 1) / cellSteps + 1];
    charges = new double[plays.length];
    span = Math.min(window / cellSteps, plays.length);
    prices = new double[plays.length - span + 1];
    speeds = new float[prices.length];
  }

  /**
   * The length of a cell. The steps of a window that fill no whole cell are lost to the bound, so
   * of the lengths near the usual one, this is the one that leaves the fewest.
   */
  static int cellSteps(int window) {
    int longest = (window - 1) / CELLS_PER_WINDOW + 1;
    int best = longest;
    for (int length = longest - 1; 3L * length > 2L * longest; length--) {
      best = window % length < window % best ? length : best;
    }
    return best;
  }

  int cells() {
    return plays.length;
  }

  /** By cell. {@link #improve} changes them in place. */
  double[] charges() {
    return charges;
  }

  void addPlays(int step, double count) {
    plays[step / cellSteps] += count;
  }

  /**
   * Raises the prices of overfull windows, lowers the others, and clears the plays.
   *
   * @return the most that a feasible sequence is charged at the new prices
   */
  double improve(GradientStep step, double pickWorth) {
    double scale = pickWorth / span;
    double placed = 0;
    double total = 0;
    for (int cell = 0; cell < plays.length; cell++) {
      placed += plays[cell];
      int first = cell - span + 1;
      if (first >= 0) {
        if (prices[first] > 0 || placed > max) {
          prices[first] = step.price(prices[first], (placed - max) / max, scale, speeds, first);
          total += prices[first];
        }
        placed -= plays[first];
      }
    }
    double charge = 0;
    for (int cell = 0; cell < plays.length; cell++) {
      charge +=
          (cell < prices.length ? prices[cell] : 0) - (cell >= span ? prices[cell - span] : 0);
      charges[cell] = Math.max(0, charge);
    }
    Arrays.fill(plays, 0);
    return total * max;
  }
}
