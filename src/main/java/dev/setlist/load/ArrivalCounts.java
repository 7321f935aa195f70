package dev.setlist.load;

import static dev.setlist.server.report.Figures.nullIfNaN;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Counts each arrival of one feed exactly once, by outcome and by period. All times are nanoseconds
 * since the start. Thread-safe.
 */
final class ArrivalCounts {
  static final int DIGITS = 3;

  private static final int PERIOD_DIGITS = 2;
  private static final int MAX_PERIODS = 300;
  private static final int MAX_CAUSES = 20;

  /** Any number but the HTTP status. Causes that differ only in these count as one. */
  private static final Pattern NUMBER = Pattern.compile("(?<!^HTTP )\\b\\d[\\d,.]*");

  enum Outcome {
    ACCEPTED,
    REJECTED,
    FAILED,
    /** Sent, but no reply came within the timeout. Reports count it as failed. */
    TIMED_OUT,
    UNSENT;

    /** The name of the report's figure that counts it. */
    String figure() {
      return (this == TIMED_OUT ? FAILED : this).name().toLowerCase(Locale.ROOT);
    }
  }

  /** The arrivals that were not accepted for one cause. */
  record Failure(String outcome, String cause, long arrivals) {
    Failure plus(Failure later) {
      return new Failure(outcome, cause, arrivals + later.arrivals);
    }
  }

  /**
   * One interval of the test. The latencies, in milliseconds, cover the arrivals that were due in
   * it, and are null if there is no sample. The rates are per second: offered counts arrivals by
   * planned time, and the others by the time of their outcome.
   */
  record Period(
      double endSeconds,
      double offered,
      double accepted,
      double rejected,
      double lost,
      @Nullable Double p50,
      @Nullable Double p99,
      @Nullable Double max) {}

  private static final class PeriodCounts {
    final Histogram micros = new Histogram(PERIOD_DIGITS);
    long due;
    long accepted;
    long rejected;
    long lost;
    @Nullable Period cached;
  }

  private final long periodNanos;
  private final List<PeriodCounts> byPeriod = new ArrayList<>();
  private final Histogram micros = new Histogram(DIGITS);
  private final Map<Outcome, Long> byOutcome = new EnumMap<>(Outcome.class);
  private final Map<String, Failure> failures = new LinkedHashMap<>();
  private long due;
  private long lastAcceptedNanos;

  ArrivalCounts(Duration duration) {
    long millis = duration.toMillis();
    periodNanos =
        millis < 10_000
            ? 250 * Stage.NANOS_PER_MILLI
            : Duration.ofSeconds((millis - 1) / 1000 / MAX_PERIODS + 1).toNanos();
  }

  /**
   * Counts those of these arrivals that have not been counted.
   *
   * @param first the index of the first one in the schedule
   */
  synchronized void recordDue(long first, long... planned) {
    for (int i = 0; i < planned.length; i++) {
      if (first + i >= due) {
        periodAt(planned[i]).due++;
        due++;
      }
    }
  }

  /**
   * Records the outcome of a batch. Rejections and errors return quickly and would make latency
   * look better, so they add no latency sample. An arrival that timed out or was dropped adds the
   * time that it waited.
   */
  synchronized void record(long[] planned, Outcome outcome, long now, @Nullable String cause) {
    recordCount(planned.length, outcome, cause);
    switch (outcome) {
      case ACCEPTED -> {
        periodAt(now).accepted += planned.length;
        lastAcceptedNanos = Math.max(lastAcceptedNanos, now);
      }
      case REJECTED -> periodAt(now).rejected += planned.length;
      default -> periodAt(now).lost += planned.length;
    }
    if (outcome != Outcome.REJECTED && outcome != Outcome.FAILED) {
      for (long nanos : planned) {
        long waited = Math.max(0, now - nanos) / 1000;
        micros.recordValue(waited);
        periodAt(nanos).micros.recordValue(waited);
      }
    }
  }

  /** Counts arrivals without a latency, such as those not yet due when the test ended. */
  synchronized void recordCount(long arrivals, Outcome outcome, @Nullable String cause) {
    byOutcome.merge(outcome, arrivals, Long::sum);
    if (cause != null && arrivals > 0) {
      String key = outcome + NUMBER.matcher(cause).replaceAll("#");
      boolean fits = failures.size() < MAX_CAUSES || failures.containsKey(key);
      failures.merge(
          fits ? key : outcome.figure(),
          new Failure(outcome.figure(), fits ? cause : "other causes", arrivals),
          Failure::plus);
    }
  }

  /**
   * @param sentUntil the elapsed time of the plan
   */
  synchronized Totals totals(long sentUntil, boolean hasEnded) {
    long settled = byOutcome.values().stream().mapToLong(Long::longValue).sum();
    return new Totals(
        total(Outcome.ACCEPTED),
        total(Outcome.REJECTED),
        total(Outcome.FAILED) + total(Outcome.TIMED_OUT),
        total(Outcome.UNSENT),
        hasEnded ? 0 : Math.max(0, due - settled),
        micros.copy(),
        (double) Math.max(sentUntil, lastAcceptedNanos) / 1e9);
  }

  /** Every arrival that was not accepted, by cause. The most frequent cause is first. */
  synchronized List<Failure> failures() {
    return failures.values().stream()
        .sorted(Comparator.comparingLong(Failure::arrivals).reversed())
        .toList();
  }

  /** The periods that have ended by {@code now}. */
  synchronized List<Period> periods(long now) {
    List<Period> periods = new ArrayList<>();
    double seconds = (double) periodNanos / 1e9;
    for (int i = 0; i < now / periodNanos; i++) {
      PeriodCounts counts = i < byPeriod.size() ? byPeriod.get(i) : periodAt(i * periodNanos);
      if (counts.cached == null) {
        counts.cached =
            new Period(
                (i + 1) * seconds,
                (double) counts.due / seconds,
                (double) counts.accepted / seconds,
                (double) counts.rejected / seconds,
                (double) counts.lost / seconds,
                nullIfNaN(Totals.percentileMillis(counts.micros, 50)),
                nullIfNaN(Totals.percentileMillis(counts.micros, 99)),
                nullIfNaN(Totals.percentileMillis(counts.micros, 100)));
      }
      periods.add(counts.cached);
    }
    return periods;
  }

  private long total(Outcome outcome) {
    return byOutcome.getOrDefault(outcome, 0L);
  }

  /** Returns the counts of the period that contains this time, and clears its cached summary. */
  private PeriodCounts periodAt(long nanos) {
    int index = (int) (nanos / periodNanos);
    while (byPeriod.size() <= index) {
      byPeriod.add(new PeriodCounts());
    }
    PeriodCounts counts = byPeriod.get(index);
    counts.cached = null;
    return counts;
  }
}
