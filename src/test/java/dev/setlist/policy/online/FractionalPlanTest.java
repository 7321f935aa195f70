package dev.setlist.policy.online;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FractionalPlanTest {
  private static final int ITEMS = 6;
  private static final int TURNS = 4;
  private static final int TRIALS = 300;

  /** Items 0 to 2 are a group, which may not play at two turns in a row. */
  private static final int[] GROUP = {0, 1, 2};

  @Test
  void itsFirstItemLosesLittleAgainstBruteForce() {
    Random random = new Random(1);
    double loss = 0;
    double greedyLoss = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      double[][] worths = new double[ITEMS][];
      Arrays.setAll(
          worths, item -> random.doubles(TURNS, 0, item < GROUP.length ? 1 : 0.5).toArray());
      double[] totals =
          IntStream.range(0, ITEMS).mapToDouble(item -> total(worths, item, 0, 0)).toArray();
      FractionalPlan plan =
          new FractionalPlan(
              Stream.of(worths).map(double[]::clone).toArray(double[][]::new),
              new double[] {1, 1, 1, 1, 1, 1},
              0.5);
      plan.limit(GROUP, new int[] {0, 0, 1, 2}, new int[] {1, 1, 1, 1});

      double best = totals[indexOfLargest(totals)];
      loss += best - totals[indexOfLargest(plan.solve())];
      greedyLoss +=
          best - totals[indexOfLargest(Stream.of(worths).mapToDouble(row -> row[0]).toArray())];
    }
    assertThat(loss).isLessThan(0.1 * greedyLoss);
  }

  @Test
  void aGroupWithNoRoomCannotTakeTheFirstTurn() {
    FractionalPlan plan =
        new FractionalPlan(new double[][] {{1, 1}, {0.1, 0.1}}, new double[] {1, 1}, 1);
    plan.limit(new int[] {0}, new int[] {0, 0}, new int[] {0, 1});
    double[] scores = plan.solve();
    assertThat(scores[0]).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(scores[1]).isFinite();
  }

  /** The most that the turns from this one on can bring, if this item takes it. */
  private static double total(double[][] worths, int item, int turn, int used) {
    double rest = 0;
    for (int next = 0; next < ITEMS && turn + 1 < TURNS; next++) {
      boolean free = next != item && (used & 1 << next) == 0;
      if (free && (item >= GROUP.length || next >= GROUP.length)) {
        rest = Math.max(rest, total(worths, next, turn + 1, used | 1 << item));
      }
    }
    return worths[item][turn] + rest;
  }

  private static int indexOfLargest(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> values[i]))
        .orElseThrow();
  }
}
