package dev.setlist.policy.bound;

import java.util.Arrays;
import java.util.Random;

/**
 * The best total score of a sequence whose items have durations and pins, as a longest path over
 * time. A node is a step at which an item can start, and whether a pin is due then. A path may wait
 * at any node, which also stands for playing an item that scores nothing.
 *
 * <p>Call {@link #solve} for each step from the last to the first. To learn the plays, then call
 * {@link #follow} for each step from the first to the last.
 */
final class LongestPath {
  /**
   * The plays are the mean of this many random paths. That skips most nodes, and its noise can only
   * loosen the bound a little, because the bound comes from {@link #solve} alone.
   */
  private static final int PATHS = 8;

  private static final int PIN_DUE = 1;

  private final int steps;
  private final ItemScores scores;
  private final StartTimes starts;
  private final ConstraintPrices prices;
  private final SoftMax choice;
  private final double[] plays;

  private final Random random = new Random(0);

  /** By node: the best total from there on, and how many of the random paths pass it. */
  private final double[] values;

  private final int[] reached;

  /** By step: the value of the node that an item reaches if it ends there. */
  private final double[] onEnding;

  /** The step from which {@link #onEnding} has the nodes at which a pin is due. */
  private int dueFrom;

  LongestPath(
      int steps, ItemScores scores, StartTimes starts, ConstraintPrices prices, double[] plays) {
    this.steps = steps;
    this.scores = scores;
    this.starts = starts;
    this.prices = prices;
    this.plays = plays;
    choice = new SoftMax(plays.length);
    values = new double[2 * steps + 2];
    reached = new int[values.length];
    onEnding = new double[steps + 1];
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
    onEnding[step] = choice.max();
    choosePinned(step, nextDue, 0);
    values[2 * step + PIN_DUE] = choice.max();
  }

  /** Returns the length of the path, and prepares {@link #follow}. */
  double finishSolving() {
    Arrays.fill(reached, 0);
    reached[first()] = PATHS;
    return values[first()];
  }

  /** Adds the plays at this step of the random paths, which prefer the better choices. */
  void follow(int step, double temperature) {
    if (reached[2 * step] + reached[2 * step + PIN_DUE] == 0) {
      return;
    }
    long nextDue = starts.nextDue(step);
    if (reached[2 * step] > 0) {
      chooseAny(step, nextDue, temperature);
      choice.draw(reached[2 * step], random, item -> move(step, nextDue, item));
    }
    if (reached[2 * step + PIN_DUE] > 0) {
      choosePinned(step, nextDue, temperature);
      choice.draw(
          reached[2 * step + PIN_DUE],
          random,
          item -> move(step, item == SoftMax.SILENCE ? step : nextDue, item));
    }
  }

  private void move(int step, long nextDue, int item) {
    reached[node(step + (item == SoftMax.SILENCE ? 1 : starts.duration(item)), nextDue)]++;
    if (item != SoftMax.SILENCE) {
      plays[item] += 1.0 / PATHS;
      prices.addPlays(item, step, 1.0 / PATHS);
    }
  }

  private void chooseAny(int step, long nextDue, double temperature) {
    expectPinAt((int) Math.min(nextDue, steps));
    choice.reset(onEnding[step + 1], temperature);
    scores.moveTo(step);
    for (int entry = nextContender(0, step);
        entry < scores.size;
        entry = nextContender(entry + 1, step)) {
      if (starts.allows(scores.items[entry], step)) {
        choice.add(scores.items[entry], uncharged(entry, step) - scores.windowCharge(entry));
      }
    }
  }

  /** Only the steps between the last pin and this one change, so each does once in a pass. */
  private void expectPinAt(int due) {
    for (int step = Math.min(due, dueFrom); step < Math.max(due, dueFrom); step++) {
      onEnding[step] = values[node(step, due)];
    }
    dueFrom = due;
  }

  /** The first entry from this one on that may be chosen. A loop of its own compiles better. */
  private int nextContender(int from, int step) {
    double floor = choice.floor();
    for (int entry = from; entry < scores.size; entry++) {
      if (uncharged(entry, step) - scores.knownWindowCharge(entry) > floor) {
        return entry;
      }
    }
    return scores.size;
  }

  /** The best total from this step on if the entry's item starts, before its window charge. */
  private double uncharged(int entry, int step) {
    return scores.scores[entry] + onEnding[Math.min(step + scores.durations[entry], steps)];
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
