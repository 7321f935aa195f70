package dev.setlist.policy.bound;

import java.util.Arrays;
import java.util.Random;

/**
 * The best total score of a sequence whose items have durations and pins, as a longest path over
 * time. A node is a step at which an item can start, and whether a pin is due then. A path may wait
 * at any node, which also stands for playing an item that scores nothing.
 *
 * <p>Call {@link #solve} for all steps from the last to the first. To learn the plays, then call
 * {@link #follow} for each step from the first to the last.
 */
final class LongestPath {
  /**
   * The plays are the mean of this many random paths. That skips most nodes, and its noise can only
   * loosen the bound a little, because the bound comes from {@link #solve} alone.
   */
  private static final int PATHS = 4;

  private static final int PIN_DUE = 1;

  /** More steps that share one shortlist would make it longer than the saved scans are worth. */
  private static final int STEPS_PER_SHORTLIST = 8;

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

  /** The entries of the scores that may be chosen. The first {@link #listed} are in use. */
  private final int[] shortlist;

  private int listed;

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
    shortlist = new int[plays.length];
  }

  /** The node for this step, given the step at which the next pin is due. */
  private int node(int step, long nextDue) {
    return 2 * Math.min(step, steps) + (step >= nextDue ? PIN_DUE : 0);
  }

  private int first() {
    return node(0, starts.nextDue(-1));
  }

  /** Solves the steps from {@code to - 1} down to {@code from}, which the same demands see. */
  void solve(int from, int to) {
    int listedFrom = to;
    for (int step = to - 1; step >= from; step--) {
      long nextDue = starts.nextDue(step);
      if (moveTo(step, nextDue) || step < listedFrom) {
        listedFrom = Math.max(Math.max(from, prices.sameFrom()), step + 1 - STEPS_PER_SHORTLIST);
        // An item that could end at a step not yet solved must be listed.
        Arrays.fill(onEnding, listedFrom + 1, step + 1, Double.MAX_VALUE);
        list(listedFrom, onEnding[step + 1]);
      }
      choice.reset(onEnding[step + 1], 0);
      chooseListed(step);
      values[2 * step] = choice.max();
      onEnding[step] = choice.max();
      choosePinned(step, nextDue, 0);
      values[2 * step + PIN_DUE] = choice.max();
    }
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
      moveTo(step, nextDue);
      choice.reset(onEnding[step + 1], temperature);
      list(step, choice.floor());
      chooseListed(step);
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

  /** Prepares {@link #onEnding} and the charges for this step, and returns whether they changed. */
  private boolean moveTo(int step, long nextDue) {
    int due = (int) Math.min(nextDue, steps);
    for (int end = Math.min(due, dueFrom); end < Math.max(due, dueFrom); end++) {
      onEnding[end] = values[node(end, due)];
    }
    boolean changed = scores.moveTo(step) || due != dueFrom;
    dueFrom = due;
    return changed;
  }

  /**
   * Lists the entries that may exceed the floor if they start at this step. That covers later
   * starts too: a path may wait, so ending later is never worth more.
   */
  private void list(int step, double floor) {
    // The loop is quicker on locals, which its stores cannot change.
    double[] ofEntry = scores.scores;
    double[] charges = scores.knownWindowCharges;
    int[] durations = scores.durations;
    double[] after = onEnding;
    int last = steps;
    int size = scores.size;
    int count = 0;
    for (int entry = 0; entry < size; entry++) {
      if (ofEntry[entry] + after[Math.min(step + durations[entry], last)] - charges[entry]
          > floor) {
        shortlist[count++] = entry;
      }
    }
    listed = count;
  }

  private void chooseListed(int step) {
    for (int i = 0; i < listed; i++) {
      int entry = shortlist[i];
      double value =
          scores.scores[entry] + onEnding[Math.min(step + scores.durations[entry], steps)];
      if (value - scores.knownWindowCharges[entry] > choice.floor()
          && starts.allows(scores.items[entry], step)) {
        choice.add(scores.items[entry], value - scores.windowCharge(entry));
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
