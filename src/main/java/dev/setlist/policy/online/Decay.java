package dev.setlist.policy.online;

import dev.setlist.spi.SavedState;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Learns how much of an item's gain is lost from one pick to the next, beyond what departures
 * explain. Items expire or are dropped, and an item gains less once a similar one has played.
 */
final class Decay {
  private static final double MEMORY_PICKS = 500;

  /** It starts as if this many picks had lost nothing. */
  private static final double PRIOR_PICKS = 5;

  /** Items that were passed over at the last pick, less those removed since. */
  private int[] watched = {};

  private long watchedAt;

  /** What the watched items were expected to gain at the next pick, or 0 if none is watched. */
  private double expected;

  private double keptShares;
  private double picks;

  void watch(int[] items, long step, double expectedGain) {
    watched = items;
    watchedAt = step;
    expected = expectedGain;
  }

  void forget(int item) {
    watched = IntStream.of(watched).filter(other -> other != item).toArray();
  }

  /** Compares the watched items' gains with the expected. Call it at the start of each pick. */
  void measure(StandingGains gains) {
    if (expected > 0) {
      double[] left = {0};
      for (int item : watched) {
        gains.visit(item, (demand, at, gain) -> left[0] += demand.arrival <= watchedAt ? gain : 0);
      }
      // The limit keeps one unlikely stay from outweighing all other picks.
      keptShares = keptShares * (1 - 1 / MEMORY_PICKS) + Math.min(2, left[0] / expected);
      picks = picks * (1 - 1 / MEMORY_PICKS) + 1;
      expected = 0;
    }
  }

  /** The share of a gain that is left at the next pick, if its demand stays. */
  double kept() {
    return Math.min(1, (keptShares + PRIOR_PICKS) / (picks + PRIOR_PICKS));
  }

  void save(SavedState saved) {
    saved
        .put("watched", IntStream.of(watched).asDoubleStream().toArray())
        .put("watchedAt", (double) watchedAt)
        .put("expected", expected)
        .put("keptShares", keptShares)
        .put("picks", picks);
  }

  void restore(SavedState saved) {
    watched = DoubleStream.of(saved.numbersOf("watched")).mapToInt(item -> (int) item).toArray();
    watchedAt = (long) saved.number("watchedAt");
    expected = saved.number("expected");
    keptShares = saved.number("keptShares");
    picks = saved.number("picks");
  }
}
