package dev.setlist.policy.online;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Shares the coming turns among items so that their worth is largest and every limit holds: a
 * linear program, smoothed by entropy.
 *
 * <p>Each share starts as the exponential of its worth. The shares of each turn, item and window
 * are then scaled in rotation to fit their limit (Sinkhorn's method, with Dykstra's correction for
 * limits that need not be reached). Squaring all shares halves the smoothing. A pass costs items ×
 * turns, for each group that an item is in.
 */
final class FractionalPlan {
  private static final int SQUARINGS = 8;
  private static final int PASSES = 4;

  /** The first smoothing, in usual worths. */
  private static final double SMOOTHING = 2;

  /** The smoothing is raised to keep the first exponents below this, or squaring would overflow. */
  private static final double LARGEST_EXPONENT = 2;

  /**
   * At most {@code room[t]} plays of the members in the turns from {@code firstTurns[t]} to t.
   *
   * @param scales by how much each window has scaled its shares so far
   */
  private record Limit(int[] members, int[] firstTurns, int[] room, double[] scales) {}

  /** By item and turn: the part of the turn that the item fills. */
  private final double[][] shares;

  private final double[] lengths;
  private final double[] itemScales;
  private final double[] turnScales;
  private final List<Limit> limits = new ArrayList<>();

  private final double smoothing;

  /**
   * @param worths by item and turn, for each turn filled. The plan takes over the arrays.
   * @param lengths how many turns each item fills
   * @param usualWorth what a turn is usually worth, which sets the precision
   */
  FractionalPlan(double[][] worths, double[] lengths, double usualWorth) {
    shares = worths;
    this.lengths = lengths;
    double largest = 0;
    for (double[] row : worths) {
      for (double worth : row) {
        largest = Math.max(largest, worth);
      }
    }
    smoothing = Math.max(SMOOTHING * usualWorth, largest / LARGEST_EXPONENT);
    for (double[] row : shares) {
      for (int turn = 0; turn < row.length; turn++) {
        row[turn] = StrictMath.exp(row[turn] / smoothing);
      }
    }
    itemScales = ones(shares.length);
    turnScales = ones(shares[0].length);
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }

  int turns() {
    return turnScales.length;
  }

  void bar(int item, int turn) {
    shares[item][turn] = 0;
  }

  /** Allows {@code room[t]} plays of the members in the turns from {@code firstTurns[t]} to t. */
  void limit(int[] members, int[] firstTurns, int[] room) {
    boolean binds = false;
    for (int turn = 0; turn < room.length; turn++) {
      for (int i = 0; i < members.length && room[turn] <= 0; i++) {
        bar(members[i], turn);
      }
      binds |= room[turn] > 0 && room[turn] < Math.min(members.length, turn - firstTurns[turn] + 1);
    }
    if (binds) {
      limits.add(new Limit(members, firstTurns, room, ones(room.length)));
    }
  }

  /**
   * Returns, by item, about how the plan's worth changes if that item takes the first turn: near 0
   * for the best, and negative infinity for one that is barred.
   */
  double[] solve() {
    for (int round = 0; round < SQUARINGS; round++) {
      Stream.of(shares).forEach(FractionalPlan::square);
      limits.forEach(limit -> square(limit.scales));
      square(itemScales);
      square(turnScales);
      for (int pass = 0; pass < PASSES; pass++) {
        fitTurns();
        limits.forEach(this::fit);
        fitItems();
      }
    }
    return IntStream.range(0, shares.length)
        .mapToDouble(item -> StrictMath.log(shares[item][0] / Math.min(1, lengths[item])))
        .map(logarithm -> logarithm * smoothing / (1 << SQUARINGS))
        .toArray();
  }

  private static void square(double[] values) {
    for (int i = 0; i < values.length; i++) {
      // Arithmetic on subnormal numbers is slow.
      values[i] = values[i] < 1e-100 ? 0 : values[i] * values[i];
    }
  }

  /**
   * The factor that makes a sum fit. It overshoots, which converges in fewer passes. It may undo
   * earlier scaling, and no more.
   */
  private static double rescale(double[] scales, int index, double sum, double room) {
    if (!(sum > 0 && scales[index] > 0)) {
      return 1;
    }
    double exact = room / sum;
    double factor = Math.min(1 / scales[index], exact * Math.sqrt(Math.min(2, exact)));
    scales[index] *= factor;
    return factor;
  }

  private void fitTurns() {
    double[] factors = new double[turns()];
    for (double[] row : shares) {
      for (int turn = 0; turn < row.length; turn++) {
        factors[turn] += row[turn];
      }
    }
    Arrays.setAll(factors, turn -> rescale(turnScales, turn, factors[turn], 1));
    for (double[] row : shares) {
      multiply(row, factors);
    }
  }

  private void fitItems() {
    for (int item = 0; item < shares.length; item++) {
      double[] row = shares[item];
      double sum = 0;
      for (double share : row) {
        sum += share;
      }
      double factor = rescale(itemScales, item, sum, lengths[item]);
      for (int turn = 0; turn < row.length && factor != 1; turn++) {
        row[turn] *= factor;
      }
    }
  }

  private void fit(Limit limit) {
    double[] plays = new double[turns()];
    for (int item : limit.members) {
      double[] row = shares[item];
      double playsPerTurn = 1 / lengths[item];
      for (int turn = 0; turn < plays.length; turn++) {
        plays[turn] += row[turn] * playsPerTurn;
      }
    }
    if (isSlack(limit, plays)) {
      return;
    }
    double[] factors = ones(plays.length);
    for (int last = 0; last < plays.length; last++) {
      double sum = 0;
      for (int turn = limit.firstTurns[last]; turn <= last; turn++) {
        sum += plays[turn] * factors[turn];
      }
      double factor = limit.room[last] > 0 ? rescale(limit.scales, last, sum, limit.room[last]) : 1;
      for (int turn = limit.firstTurns[last]; turn <= last && factor != 1; turn++) {
        factors[turn] *= factor;
      }
    }
    for (int item : limit.members) {
      multiply(shares[item], factors);
    }
  }

  /** Whether all the plays together fit each window, and none has been scaled. Most limits are. */
  private static boolean isSlack(Limit limit, double[] plays) {
    double total = 0;
    for (double play : plays) {
      total += play;
    }
    for (int turn = 0; turn < plays.length; turn++) {
      if (limit.room[turn] > 0 && (limit.scales[turn] != 1 || total > limit.room[turn])) {
        return false;
      }
    }
    return true;
  }

  private static void multiply(double[] row, double[] factors) {
    for (int turn = 0; turn < row.length; turn++) {
      row[turn] *= factors[turn];
    }
  }
}
