package dev.setlist.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Books each arrival of one feed, once. All times are nanoseconds from the start. Thread-safe. */
final class ArrivalCounts {
  static final int DIGITS = 3;

  private static final int DIGITS_OVER_TIME = 2;
  private static final int MOST_PERIODS = 300;
  private static final int MOST_CAUSES = 8;

  /** How an arrival ends. */
  enum Fate {
    ACCEPTED,
    REJECTED,
    FAILED,
    /** Sent, and not answered in time. It counts as failed. */
    TIMED_OUT,
    UNSENT
  }

  /**
   * One stretch of the test. Latencies are of the arrivals that fell due in it, and NaN if none is
   * known; the rates, a second, are of what fell due and of the answers that came.
   */
  record Period(
      double endSeconds,
      double offered,
      double accepted,
      double rejected,
      double lost,
      double p50,
      double p99,
      double max) {}

  private static final class Tally {
    final Histogram micros = new Histogram(DIGITS_OVER_TIME);
    long due;
    long accepted;
    long rejected;
    long lost;
    @Nullable Period period;
  }

  private final long periodNanos;
  private final List<Tally> tallies = new ArrayList<>();
  private final Histogram micros = new Histogram(DIGITS);
  private final Map<Fate, Long> counts = new EnumMap<>(Fate.class);
  private final Map<String, Long> causes = new LinkedHashMap<>();
  private long lastAcceptedNanos;

  ArrivalCounts(Duration duration) {
    long millis = duration.toMillis();
    periodNanos =
        millis < 10_000
            ? 250 * Stage.NANOS_PER_MILLI
            : Duration.ofSeconds((millis - 1) / 1000 / MOST_PERIODS + 1).toNanos();
  }

  synchronized void fellDue(long[] planned) {
    for (long nanos : planned) {
      tally(nanos).due++;
    }
  }

  /**
   * A refusal is quick and would flatter the latencies, so it has none. An arrival that was given
   * up on has the time that it had waited by then.
   */
  synchronized void book(long[] planned, Fate fate, long now, @Nullable String cause) {
    count(planned.length, fate, cause);
    switch (fate) {
      case ACCEPTED -> {
        tally(now).accepted += planned.length;
        lastAcceptedNanos = Math.max(lastAcceptedNanos, now);
      }
      case REJECTED -> tally(now).rejected += planned.length;
      default -> tally(now).lost += planned.length;
    }
    if (fate != Fate.REJECTED && fate != Fate.FAILED) {
      for (long nanos : planned) {
        long waited = Math.max(0, now - nanos) / 1000;
        micros.recordValue(waited);
        tally(nanos).micros.recordValue(waited);
      }
    }
  }

  /** Books arrivals that have no times, since the test ended before they fell due. */
  synchronized void count(long arrivals, Fate fate, @Nullable String cause) {
    counts.merge(fate, arrivals, Long::sum);
    if (cause != null
        && arrivals > 0
        && (causes.size() < MOST_CAUSES || causes.containsKey(cause))) {
      causes.merge(cause, arrivals, Long::sum);
    }
  }

  /**
   * @param sentUntil how much of the plan has passed
   */
  synchronized Totals totals(long sentUntil) {
    return new Totals(
        total(Fate.ACCEPTED),
        total(Fate.REJECTED),
        total(Fate.FAILED) + total(Fate.TIMED_OUT),
        total(Fate.UNSENT),
        micros.copy(),
        (double) Math.max(sentUntil, lastAcceptedNanos) / 1e9);
  }

  /** Why arrivals were not accepted, and how many for each reason. */
  synchronized Map<String, Long> causes() {
    return new LinkedHashMap<>(causes);
  }

  /** Those that have ended by this time. */
  synchronized List<Period> periods(long now) {
    List<Period> periods = new ArrayList<>();
    double seconds = (double) periodNanos / 1e9;
    for (int i = 0; i < now / periodNanos; i++) {
      Tally tally = i < tallies.size() ? tallies.get(i) : tally(i * periodNanos);
      if (tally.period == null) {
        tally.period =
            new Period(
                (i + 1) * seconds,
                (double) tally.due / seconds,
                (double) tally.accepted / seconds,
                (double) tally.rejected / seconds,
                (double) tally.lost / seconds,
                Totals.millisAt(tally.micros, 50),
                Totals.millisAt(tally.micros, 99),
                Totals.millisAt(tally.micros, 100));
      }
      periods.add(tally.period);
    }
    return periods;
  }

  private long total(Fate fate) {
    return counts.getOrDefault(fate, 0L);
  }

  /** The period's tally, which is about to change. */
  private Tally tally(long nanos) {
    int index = (int) (nanos / periodNanos);
    while (tallies.size() <= index) {
      tallies.add(new Tally());
    }
    Tally tally = tallies.get(index);
    tally.period = null;
    return tally;
  }
}
