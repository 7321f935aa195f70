package dev.setlist.load;

import java.util.OptionalDouble;

/**
 * Looks for the largest factor on a plan's rates that passes: it doubles or halves until the
 * outcome turns, and then narrows the gap. Not thread-safe.
 */
final class RateSearch {
  private static final double PRECISION = 1.05;
  private static final int MOST_TRIALS = 30;
  private static final int SUSPICIOUS_PASSES = 3;

  private final double least;
  private final double most;
  private double passed;
  private double missed = Double.POSITIVE_INFINITY;
  private double doubted;
  private int passesInARow;
  private int trials;

  /** It tries no factor outside these. */
  RateSearch(double least, double most) {
    this.least = Math.min(1, least);
    this.most = Math.max(1, most);
  }

  /** The factor to try next, if any. */
  OptionalDouble next() {
    if (trials == MOST_TRIALS || passed >= most) {
      return OptionalDouble.empty();
    }
    if (missed <= Math.max(least, passed * PRECISION)) {
      // When everything passes right up to an old miss, the server may just have been cold then.
      return passesInARow >= SUSPICIOUS_PASSES ? OptionalDouble.of(missed) : OptionalDouble.empty();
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
    passesInARow = passes ? passesInARow + 1 : 0;
    if (passes) {
      passed = factor;
      missed = factor < missed ? missed : Double.POSITIVE_INFINITY;
    } else if (plainMiss || secondTry) {
      missed = factor;
    } else {
      doubted = factor;
    }
  }
}
