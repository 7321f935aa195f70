package dev.setlist.server.review;

import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Phrases;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * A range of lengths of time, in steps.
 *
 * @param until one past the longest, or {@link Long#MAX_VALUE}
 */
record StepRange(long from, long until, String label) {
  private static final int MAX_RANGES = 7;
  private static final long[] ROUND_SECONDS = {
    1, 5, 10, 30, 60, 120, 300, 600, 900, 1200, 1800, 2700, 3600, 5400, 7200, 14_400, 28_800,
    86_400, 604_800
  };
  private static final long[] ROUND_STEPS =
      LongStream.iterate(1, power -> power <= Limits.STEPS, power -> 10 * power)
          .flatMap(power -> LongStream.of(power, 2 * power, 3 * power, 5 * power))
          .toArray();

  boolean contains(long steps) {
    return from <= steps && steps < until;
  }

  /** A few ranges with round limits, each of which holds some of these lengths. */
  static List<StepRange> covering(long[] lengths, Scenario scenario) {
    if (lengths.length == 0) {
      return List.of();
    }
    long[] sorted = LongStream.of(lengths).sorted().toArray();
    TreeSet<Long> round = new TreeSet<>(List.of(0L));
    scenario
        .clock()
        .map(
            clock ->
                LongStream.of(ROUND_SECONDS)
                    .map(seconds -> clock.steps(BigDecimal.valueOf(seconds)).longValue()))
        .orElseGet(() -> LongStream.of(ROUND_STEPS))
        .forEach(round::add);
    TreeSet<Long> starts = new TreeSet<>();
    for (int i = 0; i < MAX_RANGES; i++) {
      starts.add(round.floor(sorted[(int) ((long) i * sorted.length / MAX_RANGES)]));
    }
    starts.pollFirst();
    List<StepRange> ranges = new ArrayList<>();
    long from = 0;
    for (long until : starts) {
      ranges.add(new StepRange(from, until, label(from, until, scenario)));
      from = until;
    }
    ranges.add(
        new StepRange(
            from,
            Long.MAX_VALUE,
            from == 0 ? "any length" : new Phrases(scenario).length(from) + " or more"));
    return ranges;
  }

  private static String label(long from, long until, Scenario scenario) {
    if (from == 0) {
      return "under " + new Phrases(scenario).length(until);
    }
    if (scenario.clock().isPresent()) {
      return new Phrases(scenario).length(from) + " to " + new Phrases(scenario).length(until);
    }
    return (until - from == 1 ? "" : Figures.whole((double) from) + " to ")
        + new Phrases(scenario).length(until - 1);
  }
}
