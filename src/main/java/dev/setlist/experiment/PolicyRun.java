package dev.setlist.experiment;

import dev.setlist.model.Outcome;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.scenario.output.PrefixQuality;
import java.util.List;

/**
 * The result of one policy for one variant and seed.
 *
 * @param stays how long the demands stayed
 * @param byBudget the demands' totals, indexed by budget range
 * @param prefixes empty unless items arrive and a demand has a diverse utility
 */
record PolicyRun(
    double utility,
    double seconds,
    Turnout turnout,
    Stays stays,
    List<BudgetRange> byBudget,
    List<PrefixQuality> prefixes) {

  /**
   * How long the demands of a run stayed.
   *
   * @param stepSeconds NaN if the scenario has no clock
   * @param anyPatience whether any demand has a patience
   */
  record Stays(TimeSpent spent, double stepSeconds, boolean anyPatience) {
    Stays plus(Outcome outcome) {
      return new Stays(
          spent.plus(outcome), stepSeconds, anyPatience || outcome.demand().patience().isPresent());
    }

    double seconds() {
      return stepSeconds * (double) spent.steps();
    }
  }

  /** The number and total utility of the demands in one budget range. */
  record BudgetRange(long demands, double utility) {
    static final BudgetRange EMPTY = new BudgetRange(0, 0);

    /** The range of the demands that have no budget. It comes last. */
    static final int NO_BUDGET = of(Integer.MAX_VALUE);

    /** The index of a budget's range. The ranges are: up to 1, 2, 3 to 4, 5 to 8, and so on. */
    static int of(int budget) {
      return Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, budget) - 1);
    }

    static String name(int range) {
      if (range == NO_BUDGET) {
        return "none";
      }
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

  double impatientShare() {
    return (double) stays.spent().impatient() / (double) Math.max(1, turnout.demands());
  }

  double unservedShare() {
    return (double) turnout.unserved() / (double) Math.max(1, turnout.demands());
  }
}
