package dev.setlist.policy.online;

import dev.setlist.spi.SavedState;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Learns how long demands stay, from their budgets and from those who left early.
 *
 * <p>It counts, for each age and each wait since the last gain, how many demands got that far and
 * how many of them left there. The chance of leaving is fitted as a sum of two parts: one that
 * depends on age, and one that depends on the wait, which is impatience.
 */
final class DepartureRates {
  /** Steps are counted in ranges: each of 0 to 7 alone, then four ranges for each doubling. */
  static final int RANGES = 56;

  /** The counts are halved past this many, so that they follow a changing audience. */
  private static final double MEMORY_DEMANDS = 4000;

  /** Impatience is assumed once leavers' waits exceed chance by this many standard deviations. */
  private static final double EVIDENCE = 4;

  /** Rounds of expectation maximisation that split the departures between age and wait. */
  private static final int FITTING_ROUNDS = 12;

  /** A range's own rate counts as much as the overall rate once it expects this many departures. */
  private static final double PRIOR_DEPARTURES = 3;

  /** By range of age, then range of wait. */
  private final double[] reached = new double[RANGES * RANGES];

  private final double[] left = new double[RANGES * RANGES];
  private final double[] budgets = new double[RANGES];
  private double departures;

  /** The chance of leaving at a step, by range. */
  record Hazards(double[] byAge, double[] byWait, boolean impatient) {}

  /** It does not branch on short times, because a crowd's are hard to predict. */
  static int range(long steps) {
    int shift = 61 - Long.numberOfLeadingZeros(steps | 4);
    return steps < 0 ? 0 : Math.min(RANGES - 1, 4 * shift + (int) (steps >> shift));
  }

  /** The fewest steps in the range. */
  static long start(int range) {
    return range < 8 ? range : (4L + range % 4) << (range / 4 - 1);
  }

  /** The most steps in the range. */
  static long end(int range) {
    return range == RANGES - 1 ? Long.MAX_VALUE : start(range + 1) - 1;
  }

  void arrived(int budget) {
    budgets[range(budget)]++;
  }

  void leftEarly(OpenOffer demand, long step) {
    int cell = cell(step - demand.arrival, step - demand.waitingSince());
    reached[cell]++;
    left[cell]++;
    departures++;
  }

  /** Call it once a step, after that step's arrivals and departures. */
  void endStep(GainBoard board, long step) {
    board.forEachWait((arrival, since) -> reached[cell(step - arrival, step - since)]++);
    if (departures > MEMORY_DEMANDS) {
      departures /= 2;
      halve(reached);
      halve(left);
    }
    if (sum(budgets) > MEMORY_DEMANDS) {
      halve(budgets);
    }
  }

  private static int cell(long age, long wait) {
    return range(age) * RANGES + range(wait);
  }

  private static void halve(double[] counts) {
    Arrays.setAll(counts, i -> counts[i] / 2);
  }

  private static double sum(double[] counts) {
    double sum = 0;
    for (double count : counts) {
      sum += count;
    }
    return sum;
  }

  /** The share of the budgets that are in this range or a later one, by range. */
  double[] budgetShares() {
    double[] shares = new double[RANGES];
    double all = sum(budgets);
    double rest = 0;
    for (int range = RANGES - 1; range >= 0; range--) {
      rest += budgets[range];
      shares[range] = rest / all;
    }
    return shares;
  }

  /** Whether those who left had waited longer than others of their age: a log-rank trend test. */
  boolean showImpatience() {
    double excess = 0;
    double variance = 0;
    for (int age = 0; age < RANGES && departures > 0; age++) {
      double count = 0;
      double waits = 0;
      double squares = 0;
      double leavers = 0;
      for (int wait = 0; wait <= age; wait++) {
        count += reached[age * RANGES + wait];
        waits += reached[age * RANGES + wait] * wait;
        squares += reached[age * RANGES + wait] * wait * wait;
        leavers += left[age * RANGES + wait];
        excess += left[age * RANGES + wait] * wait;
      }
      if (leavers > 0) {
        double mean = waits / count;
        excess -= leavers * mean;
        variance += leavers * (squares / count - mean * mean);
      }
    }
    return excess > EVIDENCE * Math.sqrt(Math.max(1, variance));
  }

  Hazards fit() {
    double[] byAge = new double[RANGES];
    double[] byWait = new double[RANGES];
    if (departures == 0) {
      return new Hazards(byAge, byWait, false);
    }
    double[] atAge = new double[RANGES];
    double[] atWait = new double[RANGES];
    for (int cell = 0; cell < reached.length; cell++) {
      atAge[cell / RANGES] += reached[cell];
      atWait[cell % RANGES] += reached[cell];
    }
    double overall = departures / sum(atAge);
    int[] cells = IntStream.range(0, left.length).filter(cell -> left[cell] > 0).toArray();
    boolean impatient = showImpatience();
    Arrays.fill(byAge, overall);
    Arrays.fill(byWait, impatient ? overall : 0);
    for (int round = 0; round < (impatient ? FITTING_ROUNDS : 1); round++) {
      double[] ofAge = new double[RANGES];
      double[] ofWait = new double[RANGES];
      for (int cell : cells) {
        double each = left[cell] / (byAge[cell / RANGES] + byWait[cell % RANGES]);
        ofAge[cell / RANGES] += each * byAge[cell / RANGES];
        ofWait[cell % RANGES] += each * byWait[cell % RANGES];
      }
      double prior = PRIOR_DEPARTURES * sum(ofAge) / departures;
      for (int range = 0; range < RANGES; range++) {
        byAge[range] = (ofAge[range] + prior) / (atAge[range] + PRIOR_DEPARTURES / overall);
        byWait[range] = ofWait[range] / (atWait[range] + 1);
      }
    }
    return new Hazards(byAge, byWait, impatient);
  }

  /** Most cells are empty, so only the others are saved. */
  void save(SavedState saved) {
    int[] cells = IntStream.range(0, reached.length).filter(cell -> reached[cell] > 0).toArray();
    saved
        .put("cells", IntStream.of(cells).asDoubleStream().toArray())
        .put("reached", IntStream.of(cells).mapToDouble(cell -> reached[cell]).toArray())
        .put("left", IntStream.of(cells).mapToDouble(cell -> left[cell]).toArray())
        .put("budgetRanges", budgets)
        .put("departures", departures);
  }

  void restore(SavedState saved) {
    double[] cells = saved.numbersOf("cells");
    double[] savedReached = saved.numbersOf("reached");
    double[] savedLeft = saved.numbersOf("left");
    for (int i = 0; i < cells.length; i++) {
      reached[(int) cells[i]] = savedReached[i];
      left[(int) cells[i]] = savedLeft[i];
    }
    saved.copy("budgetRanges", budgets);
    departures = saved.number("departures");
  }
}
