package dev.setlist.load;

import java.util.OptionalDouble;

/**
 * Looks for the largest factor on a plan's rates that passes: it doubles or halves until the
 * outcome turns, and then narrows the gap. Not thread-safe.
 */
final class Search {
  private static final double PRECISION = 1.05;
  private static final int MOST_TRIALS = 30;

  private final double least;
  private final double most;
  private double passed;
  private double missed = Double.POSITIVE_INFINITY;
  private double doubted;
  private int trials;

  /** It tries no factor outside these. */
  Search(double least, double most) {
    this.least = Math.min(1, least);
    this.most = Math.max(1, most);
  }

  /** The factor to try next, if any. */
  OptionalDouble next() {
    if (trials == MOST_TRIALS || passed >= most || missed <= Math.max(least, passed * PRECISION)) {
      return OptionalDouble.empty();
    }
    if (doubted > 0 || trials == 0) {
      return OptionalDouble.of(trials == 0 ? 1 : doubted);
    }
    return OptionalDouble.of(
        Double.isInfinite(missed)
            ? Math.min(most, 2 * passed)
            : passed == 0 ? Math.max(least, missed / 2) : Math.sqrt(passed * missed));
  }

  /**
   * Takes the outcome of the factor last given. One pause of the machine must not halve the answer,
   * so a miss is tried once more unless it was plain.
   */
  void record(double factor, boolean passes, boolean plainMiss) {
    trials++;
    boolean secondTry = doubted > 0;
    doubted = 0;
    if (passes) {
      passed = factor;
    } else if (plainMiss || secondTry) {
      missed = factor;
    } else {
      doubted = factor;
    }
  }
}
