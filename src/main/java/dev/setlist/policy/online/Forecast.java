package dev.setlist.policy.online;

import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * What past arrivals say of those to come: how fast they come, how long they stay, and what they
 * want. Each figure forgets at its own pace.
 */
final class Forecast {
  private static final double RATE_MEMORY_STEPS = 100;
  private static final double LEAVING_MEMORY_STEPS = 1000;
  private static final double TASTE_MEMORY_DEMANDS = 2000;

  /**
   * The share of the expected gains that is counted on. A plan that waits for them may be upset.
   */
  private static final double TRUST = 0.45;

  /** The coming steps, as they look now. */
  static final class Outlook {
    private final double[] staying;
    private final double[] gathered;

    private Outlook(int reach) {
      staying = new double[reach];
      gathered = new double[reach];
    }

    /** The share of demands that will not have left early after so many steps. */
    double staying(int steps) {
      return staying[steps];
    }

    /** How many steps' worth of newcomers will be present after so many steps. */
    double gathered(int steps) {
      return gathered[steps];
    }
  }

  private final Outlook outlook;
  private final IntToDoubleFunction unoffered;

  /** How many demands had each budget. The last entry is for all larger ones too. */
  private final double[] budgets;

  /** By item: the gains offered for it, and the largest of them. */
  private double[] offered = {};

  private double[] largest = {};
  private double demands;
  private double arrivalsOfStep;
  private double recentArrivals;
  private double recentSquares;
  private double recentSteps;
  private double earlyLeavings;
  private double stepsStayed;

  /**
   * @param reach how many steps it looks ahead
   * @param unoffered by item, what a newcomer is expected to gain beyond its offer
   */
  Forecast(int reach, IntToDoubleFunction unoffered) {
    this.unoffered = unoffered;
    outlook = new Outlook(reach);
    budgets = new double[reach + 1];
  }

  void arrived(Gains offer, int budget) {
    arrivalsOfStep++;
    budgets[Math.min(budget, budgets.length - 1)]++;
    demands++;
    for (int i = 0; i < offer.keys().length; i++) {
      int item = offer.keys()[i];
      if (item >= offered.length) {
        offered = Arrays.copyOf(offered, 2 * item + 1);
        largest = Arrays.copyOf(largest, offered.length);
      }
      offered[item] += offer.values()[i];
      largest[item] = Math.max(largest[item], offer.values()[i]);
    }
  }

  /** Forgets an item, whose index may go to another. */
  void forget(int item) {
    if (item < offered.length) {
      offered[item] = 0;
      largest[item] = 0;
    }
  }

  void leftEarly() {
    earlyLeavings++;
  }

  /** Call it once a step, after that step's arrivals. */
  void endStep(int present) {
    recentArrivals = recentArrivals * (1 - 1 / RATE_MEMORY_STEPS) + arrivalsOfStep;
    recentSteps = recentSteps * (1 - 1 / RATE_MEMORY_STEPS) + 1;
    recentSquares = recentSquares * (1 - 1 / RATE_MEMORY_STEPS) + arrivalsOfStep * arrivalsOfStep;
    arrivalsOfStep = 0;
    earlyLeavings *= 1 - 1 / LEAVING_MEMORY_STEPS;
    stepsStayed = stepsStayed * (1 - 1 / LEAVING_MEMORY_STEPS) + present;
    if (demands > 2 * TASTE_MEMORY_DEMANDS) {
      demands /= 2;
      Stream.of(budgets, offered, largest).forEach(sums -> Arrays.setAll(sums, i -> sums[i] / 2));
    }
  }

  /** The gain that one step's newcomers can be trusted to offer for the item. */
  double gainPerStep(int item) {
    return gainPerDemand(item) * trustedRate();
  }

  /**
   * The gain that one newcomer will offer for the item. The keenest demand so far is left out: an
   * item is often a candidate because of that one alone.
   */
  double gainPerDemand(int item) {
    double usual = item < offered.length ? (offered[item] - largest[item]) / demands : 0;
    return usual + unoffered.applyAsDouble(item);
  }

  double arrivalsPerStep() {
    return recentArrivals / recentSteps;
  }

  /** Arrivals that come in bursts, beyond what chance explains, are not worth waiting for. */
  private double trustedRate() {
    double mean = recentArrivals / recentSteps;
    double excessVariance = recentSquares / recentSteps - mean * mean - mean;
    return TRUST * mean / (excessVariance > 0 ? 1 + 2 * excessVariance / (mean * mean) : 1);
  }

  /** Valid until the next call. */
  Outlook outlook() {
    double stays = 1 - earlyLeavings / (stepsStayed + earlyLeavings);
    double lasting = 1;
    outlook.staying[0] = 1;
    for (int steps = 1; steps < outlook.staying.length; steps++) {
      lasting -= budgets[steps - 1] / demands;
      outlook.gathered[steps] = outlook.gathered[steps - 1] + lasting * outlook.staying[steps - 1];
      outlook.staying[steps] = outlook.staying[steps - 1] * stays;
    }
    return outlook;
  }

  void save(SavedState saved) {
    saved
        .put("budgets", budgets)
        .put("offered", offered)
        .put("largest", largest)
        .put("demands", demands)
        .put("recentArrivals", recentArrivals)
        .put("recentSquares", recentSquares)
        .put("recentSteps", recentSteps)
        .put("earlyLeavings", earlyLeavings)
        .put("stepsStayed", stepsStayed);
  }

  void restore(SavedState saved) {
    saved.copy("budgets", budgets);
    offered = saved.numbersOf("offered");
    largest = saved.numbersOf("largest");
    demands = saved.number("demands");
    recentArrivals = saved.number("recentArrivals");
    recentSquares = saved.number("recentSquares");
    recentSteps = saved.number("recentSteps");
    earlyLeavings = saved.number("earlyLeavings");
    stepsStayed = saved.number("stepsStayed");
  }
}
