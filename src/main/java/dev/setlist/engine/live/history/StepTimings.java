package dev.setlist.engine.live.history;

import java.time.Duration;
import java.util.function.LongConsumer;
import org.HdrHistogram.Histogram;

/** Step durations and clock lag. The run's actor records them, and any thread may read them. */
public final class StepTimings {
  private static final int DIGITS = 2;

  /**
   * The figures since the run started.
   *
   * @param steps the number of timed steps: steps that placed an item, or batches when items arrive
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
  private volatile Reading published =
      new Reading(0, Duration.ZERO, Duration.ZERO, Duration.ZERO, Duration.ZERO, Duration.ZERO);

  /**
   * Starts with no steps.
   *
   * @param stepListener receives the duration of each timed step, in nanoseconds
   */
  public StepTimings(LongConsumer stepListener) {
    this.stepListener = stepListener;
  }

  /** Records a step. Readers see it after the next {@link #publish}. */
  public void recordStep(long nanos) {
    stepMicros.recordValue(nanos / 1000);
    stepListener.accept(nanos);
  }

  /** Records and publishes the lag. */
  public void recordLag(long nanos) {
    Reading last = published;
    Duration lag = Duration.ofNanos(nanos);
    Duration longestLag = lag.compareTo(last.longestLag()) > 0 ? lag : last.longestLag();
    published =
        new Reading(
            last.steps(), last.medianStep(), last.p99Step(), last.longestStep(), lag, longestLag);
  }

  public void publish() {
    Reading last = published;
    long steps = stepMicros.getTotalCount();
    if (steps != last.steps()) {
      Duration longest = Duration.ofNanos(1000 * stepMicros.getMaxValue());
      published =
          new Reading(steps, stepAt(50), stepAt(99), longest, last.lag(), last.longestLag());
    }
  }

  public Reading read() {
    return published;
  }

  private Duration stepAt(double percentile) {
    return Duration.ofNanos(1000 * stepMicros.getValueAtPercentile(percentile));
  }
}
