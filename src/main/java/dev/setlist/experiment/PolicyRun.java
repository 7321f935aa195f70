package dev.setlist.experiment;

import dev.setlist.engine.RunObserver;
import dev.setlist.model.Outcome;
import dev.setlist.model.TimeSpent;
import dev.setlist.model.Turnout;
import dev.setlist.scenario.output.PrefixQuality;
import dev.setlist.server.review.Outcomes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The result of one policy for one variant and seed.
 *
 * @param stepSeconds NaN if the scenario has no clock
 * @param prefixes empty unless items arrive and a demand has a diverse utility
 */
record PolicyRun(
    double utility,
    double seconds,
    Turnout turnout,
    Outcomes outcomes,
    double stepSeconds,
    List<PrefixQuality> prefixes) {

  /** Sums the outcomes of a run's demands as they leave. */
  static final class Outcomes implements RunObserver {
    final Map<Integer, BudgetRange> byBudget = new HashMap<>();
    TimeSpent spent = TimeSpent.NONE;
    boolean anyPatience;

    @Override
    public void left(Outcome outcome) {
      int range = BudgetRange.of(outcome.demand().budget());
      byBudget.merge(range, new BudgetRange(1, outcome.utility()), BudgetRange::plus);
      spent = spent.plus(outcome);
      anyPatience |= outcome.demand().patience().isPresent();
    }
  }

  /** The number and total utility of the demands in one budget range. */
  record BudgetRange(long demands, double utility) {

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

  double stepsListened() {
    return (double) outcomes.spent.steps();
  }

  double secondsListened() {
    return stepSeconds * stepsListened();
  }

  double impatientShare() {
    return (double) outcomes.spent.impatient() / (double) Math.max(1, turnout.demands());
  }

  double unservedShare() {
    return (double) turnout.unserved() / (double) Math.max(1, turnout.demands());
  }
}
