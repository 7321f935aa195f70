package dev.setlist.policy.bound;

import java.util.Arrays;

/**
 * The best total score of a sequence whose items have durations and pins, as a longest path over
 * time. A node is a step at which an item can start, and whether a pin is due then. A path may wait
 * at any node, which also stands for playing an item that scores nothing.
 *
 * <p>Call {@link #solve} for each step from the last to the first. To learn the plays, then call
 * {@link #follow} for each step from the first to the last.
 */
final class LongestPath {
  /** Nodes that the path reaches with a lower probability are skipped. */
  private static final double NEGLIGIBLE = 1e-4;

  private static final int PIN_DUE = 1;

  private final int steps;
  private final ItemScores scores;
  private final StartTimes starts;
  private final ConstraintPrices prices;
  private final SoftMax choice;
  private final double[] plays;

  /** By node: the best total from there on, and the probability of passing it. */
  private final double[] values;

  private final double[] reached;

  LongestPath(
      int steps, ItemScores scores, StartTimes starts, ConstraintPrices prices, double[] plays) {
    this.steps = steps;
    this.scores = scores;
    this.starts = starts;
    this.prices = prices;
    this.plays = plays;
    choice = new SoftMax(plays.length);
    values = new double[2 * steps + 2];
    reached = new double[values.length];
  }

  /** The node for this step, given the step at which the next pin is due. */
  private int node(int step, long nextDue) {
    return 2 * Math.min(step, steps) + (step >= nextDue ? PIN_DUE : 0);
  }

  private int first() {
    return node(0, starts.nextDue(-1));
  }

  void solve(int step) {
    long nextDue = starts.nextDue(step);
    chooseAny(step, nextDue, 0);
    values[2 * step] = choice.max();
    choosePinned(step, nextDue, 0);
    values[2 * step + PIN_DUE] = choice.max();
  }

  /** Returns the length of the path, and prepares {@link #follow}. */
  double finishSolving() {
    Arrays.fill(reached, 0);
    reached[first()] = 1;
    return values[first()];
  }

  /** Adds the plays at this step of a random path that prefers the better choices. */
  void follow(int step, double temperature) {
    long nextDue = starts.nextDue(step);
    if (reached[2 * step] > NEGLIGIBLE) {
      chooseAny(step, nextDue, temperature);
      choice.share(reached[2 * step], (item, share) -> move(step, nextDue, item, share));
    }
    if (reached[2 * step + PIN_DUE] > NEGLIGIBLE) {
      choosePinned(step, nextDue, temperature);
      choice.share(
          reached[2 * step + PIN_DUE],
          (item, share) -> move(step, item == SoftMax.SILENCE ? step : nextDue, item, share));
    }
  }

  private void move(int step, long nextDue, int item, double share) {
    reached[node(step + (item == SoftMax.SILENCE ? 1 : starts.duration(item)), nextDue)] += share;
    if (item != SoftMax.SILENCE) {
      plays[item] += share;
      prices.addPlays(item, step, share);
    }
  }

  private void chooseAny(int step, long nextDue, double temperature) {
    choice.reset(values[node(step + 1, nextDue)], temperature);
    for (int entry = 0; entry < scores.size; entry++) {
      double value = scores.scores[entry] + values[node(step + scores.durations[entry], nextDue)];
      if (value > choice.floor() && starts.allows(scores.items[entry], step)) {
        choice.add(scores.items[entry], value - prices.windowCharge(scores.items[entry], step));
      }
    }
  }

  private void choosePinned(int step, long nextDue, double temperature) {
    choice.reset(values[2 * (step + 1) + PIN_DUE], temperature);
    for (int item : starts.pinned()) {
      if (starts.allows(item, step)) {
        choice.add(
            item, scores.ofUncharged(item) + values[node(step + starts.duration(item), nextDue)]);
      }
    }
  }
}
