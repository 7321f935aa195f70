package dev.setlist.load;

import java.util.OptionalDouble;

/**
 * Searches for the largest factor by which a plan's rates can be multiplied and still pass. It
 * doubles or halves the factor until one trial has passed and one has failed, and then bisects. Not
 * thread-safe.
 */
final class RateSearch {
  private static final double PRECISION = 1.05;
  private static final int MAX_TRIALS = 30;
  private static final int PASSES_BEFORE_RETRY = 3;

  private final double minFactor;
  private final double maxFactor;
  private double highestPassed;
  private double lowestFailed = Double.POSITIVE_INFINITY;
  private double factorToRetry;
  private int passesInARow;
  private int trials;

  /** The search stays between these factors, widened if needed to include 1. */
  RateSearch(double minFactor, double maxFactor) {
    this.minFactor = Math.min(1, minFactor);
    this.maxFactor = Math.max(1, maxFactor);
  }

  /** The factor to try next, if any. */
  OptionalDouble next() {
    if (trials == MAX_TRIALS || highestPassed >= maxFactor) {
      return OptionalDouble.empty();
    }
    if (lowestFailed <= Math.max(minFactor, highestPassed * PRECISION)) {
      // If several trials in a row passed just below an earlier failure, retry that failure: the
      // server may not have been warmed up then.
      return passesInARow >= PASSES_BEFORE_RETRY
          ? OptionalDouble.of(lowestFailed)
          : OptionalDouble.empty();
    }
    if (factorToRetry > 0 || trials == 0) {
      return OptionalDouble.of(trials == 0 ? 1 : factorToRetry);
    }
    return OptionalDouble.of(
        Double.isInfinite(lowestFailed)
            ? Math.min(maxFactor, 2 * highestPassed)
            : highestPassed == 0
                ? Math.max(minFactor, lowestFailed / 2)
                : Math.sqrt(highestPassed * lowestFailed));
  }

  /**
   * Records the outcome of a trial. A brief pause of the machine can fail a trial and would halve
   * the result, so a failed factor is tried once more unless it failed clearly.
   */
  void record(double factor, boolean passes, boolean failedClearly) {
    trials++;
    boolean secondTry = factorToRetry > 0;
    factorToRetry = 0;
    passesInARow = passes ? passesInARow + 1 : 0;
    if (passes) {
      highestPassed = factor;
      lowestFailed = factor < lowestFailed ? lowestFailed : Double.POSITIVE_INFINITY;
    } else if (failedClearly || secondTry) {
      lowestFailed = factor;
    } else {
      factorToRetry = factor;
    }
  }
}
