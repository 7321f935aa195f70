package dev.setlist.experiment;

import dev.setlist.model.Turnout;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.List;

/**
 * The result of one policy for one variant and seed.
 *
 * @param byBudget the demands' totals, indexed by budget range
 * @param prefixes empty unless items arrive and a demand has a diverse utility
 */
record PolicyRun(
    double utility,
    double seconds,
    Turnout turnout,
    List<BudgetRange> byBudget,
    List<PrefixQuality> prefixes) {

  /** The number and total utility of the demands in one budget range. */
  record BudgetRange(long demands, double utility) {
    static final BudgetRange EMPTY = new BudgetRange(0, 0);

    /** The index of a budget's range. The ranges are: up to 1, 2, 3 to 4, 5 to 8, and so on. */
    static int of(int budget) {
      return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, budget) - 1);
    }

    static String name(int range) {
      return range < 2
          ? Integer.toString(range + 1)
          : ((1 << (range - 1)) + 1) + "-" + (1 << range);
    }

    double mean() {
      return utility / (double) demands;
    }

    BudgetRange plus(BudgetRange other) {
      return new BudgetRange(demands + other.demands, utility + other.utility);
    }
  }

  double unservedShare() {
    return (double) turnout.unserved() / (double) Math.max(1, turnout.demands());
  }
}
