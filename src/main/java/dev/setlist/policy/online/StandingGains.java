package dev.setlist.policy.online;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** What the present demands would gain from each item, as offered or as estimated. */
abstract class StandingGains {
  /** The allowed item of largest gain for each step that it fills, or {@link GainBoard#NONE}. */
  abstract int best(IntPredicate allowed);

  /** Up to {@code count} allowed items that gain, best first. */
  abstract int[] best(int count, IntPredicate allowed);

  abstract double gain(int item);

  /** How many demands are expected to gain from the item. */
  abstract double served(int item);

  /**
   * What a plan multiplies the gains of future newcomers by.
   *
   * @param stay for how many picks a newcomer is expected to stay
   */
  double newcomersWeight(double stay) {
    return 1;
  }

  /** Hands the parts of the item's gain to the visitor, in a fixed order. */
  abstract void visit(int item, GainBoard.Serving visitor);

  /** The item's gain at each step from this one on, from the demands whose budgets last so long. */
  final void gainsAhead(int item, long step, double[] gains) {
    Arrays.fill(gains, 0);
    addByBudget(item, step, gains);
    for (int ahead = gains.length - 2; ahead >= 0; ahead--) {
      gains[ahead] += gains[ahead + 1];
    }
  }

  /** Adds each part of the item's gain at its {@link #lastStep}, in the order of {@link #visit}. */
  abstract void addByBudget(int item, long step, double[] sums);

  /** The last index that a budget covers, if index 0 is this step. */
  static int lastStep(long budgetEnd, long step, double[] sums) {
    return (int) Math.min(sums.length, budgetEnd - step) - 1;
  }
}
