package dev.setlist.engine.live;

import java.time.Duration;
import java.util.function.LongConsumer;
import org.HdrHistogram.Histogram;

/** How well a run keeps up. It is written by the run, and may be read from any thread. */
public final class StepTimings {
  private static final int DIGITS = 2;

  /**
   * The figures since the run began.
   *
   * @param steps how many were timed: those that placed an item, or else the batches of items
   * @param lag how far the run is behind its clock
   */
  public record Reading(
      long steps,
      Duration medianStep,
      Duration p99Step,
      Duration longestStep,
      Duration lag,
      Duration longestLag) {}

  private final Histogram stepMicros = new Histogram(DIGITS);
  private final LongConsumer stepListener;
  private long lagNanos;
  private long longestLagNanos;

  /**
   * @param stepListener hears the nanoseconds of each timed step
   */
  StepTimings(LongConsumer stepListener) {
    this.stepListener = stepListener;
  }

  synchronized void stepped(long nanos) {
    stepMicros.recordValue(nanos / 1000);
    stepListener.accept(nanos);
  }

  synchronized void lagged(long nanos) {
    lagNanos = nanos;
    longestLagNanos = Math.max(longestLagNanos, nanos);
  }

  synchronized Reading read() {
    return new Reading(
        stepMicros.getTotalCount(),
        stepAt(50),
        stepAt(99),
        stepAt(100),
        Duration.ofNanos(lagNanos),
        Duration.ofNanos(longestLagNanos));
  }

  private Duration stepAt(double percentile) {
    return Duration.ofNanos(1000 * stepMicros.getValueAtPercentile(percentile));
  }
}
