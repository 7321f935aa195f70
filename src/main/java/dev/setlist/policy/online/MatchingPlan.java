package dev.setlist.policy.online;

import dev.setlist.spi.SavedState;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The plan for runs in which any item can take any step: the candidates are matched to the coming
 * steps. It costs the candidates' waiting lists, and up to horizon² × candidates for the matching.
 *
 * <p>Runs from store format 1 use it under any rules, so its arithmetic must not change. Only they
 * bring it cooldowns and quotas.
 */
final class MatchingPlan {
  private static final int CANDIDATES = 192;

  private static final int HORIZON = 40;

  /** How far past now an item that gets no planned step is followed. */
  static final int REACH = 2 * HORIZON;

  /** What a step's wait leaves of a plan's worth, since later arrivals may upset it. */
  private static final double DISCOUNT = 0.992;

  /** The price of a step, as a share of what a step has lately brought. */
  private static final double STEP_PRICE = 0.7;

  /** The chance, for each step's wait, that an item nobody has yet asked for will want a step. */
  private static final double CROWDING = 0.03;

  /** In units of the largest gain. It keeps the sums finite after a far heavier demand. */
  private static final double LARGEST_INFLOW = 1e6;

  /** Past this pressure it is greedy: a lesser item would use up the room that a hit waits for. */
  private static final double TIGHT_QUOTAS = 0.3;

  private static final double PRESSURE_MEMORY_STEPS = 50;

  private final Forecast forecast;
  private final int stepsBetweenPlays;
  private final double[] worths = new double[REACH];
  private final double[][] weights = new double[HORIZON][CANDIDATES];

  /** The share of the latest steps at which a quota barred the item that gained most. */
  private double pressure;

  MatchingPlan(Forecast forecast, int stepsBetweenPlays) {
    this.forecast = forecast;
    this.stepsBetweenPlays = stepsBetweenPlays;
  }

  /** The items to plan with, best first. Call it once a pick. */
  int[] candidates(PolicyView run) {
    int top = run.gains.best(any -> true);
    if (top != GainBoard.NONE) {
      pressure += ((run.rules.isGroupFull(top) ? 1 : 0) - pressure) / PRESSURE_MEMORY_STEPS;
    }
    return run.best(pressure > TIGHT_QUOTAS ? 1 : CANDIDATES);
  }

  /**
   * Returns the plan's first item. Worths are in units of the largest gain, so any weights will do.
   *
   * @param items the candidates, best first
   * @param usualGain what a step has lately brought
   * @param leastGain what the item must gain, unless it is the best candidate
   */
  int first(int[] items, PolicyView run, double usualGain, double leastGain) {
    StandingGains gains = run.gains;
    long step = run.step();
    double unit = gains.gain(items[0]);
    Forecast.Outlook outlook = forecast.outlook();
    double price = STEP_PRICE * Math.min(1, usualGain / unit);
    int steps = Math.min(HORIZON, items.length);
    double weight = gains.newcomersWeight(outlook.gathered(REACH - 1));
    double[] inflows =
        IntStream.of(items).mapToDouble(item -> weight * forecast.gainPerStep(item)).toArray();
    double[] sorted = inflows.clone();
    Arrays.sort(sorted);
    // Waiting for what most candidates get alike would only cost the gains of those who leave.
    double common = sorted[2 * sorted.length / 3];
    for (int column = 0; column < items.length; column++) {
      int item = items[column];
      gains.gainsAhead(item, step, worths);
      double unplanned =
          appraise(
              Math.min(LARGEST_INFLOW, Math.max(0, inflows[column] - common) / unit),
              outlook,
              price,
              unit,
              steps);
      boolean affordable = column == 0 || gains.gain(item) >= leastGain;
      weights[0][column] = affordable ? worths[0] - unplanned : Double.NEGATIVE_INFINITY;
      double discount = 1;
      double crowded = 0;
      for (int ahead = 1; ahead < steps; ahead++) {
        discount *= DISCOUNT;
        crowded += (1 - crowded) * CROWDING;
        weights[ahead][column] =
            Math.max(0, discount * (worths[ahead] - unplanned - crowded * price));
      }
    }
    return items[Hungarian.match(weights, steps, items.length)[0]];
  }

  /**
   * Turns an item's standing gains at each step into what playing it then is worth.
   *
   * @param inflow the gain that newcomers bring for it in a step
   * @return its worth if it gets none of the planned steps, and buys a later one
   */
  private double appraise(
      double inflow, Forecast.Outlook outlook, double price, double unit, int steps) {
    // Once played, it will earn this much a step beyond the price of its plays, at its best rhythm.
    double earning = 0;
    if (inflow * outlook.gathered(REACH - 1) > price) {
      for (int gap = stepsBetweenPlays; gap < REACH; gap++) {
        earning = Math.max(earning, (inflow * outlook.gathered(gap) - price) / gap);
      }
    }
    double unplanned = earning > 0 ? Double.NEGATIVE_INFINITY : 0;
    for (int ahead = 0; ahead < REACH; ahead++) {
      worths[ahead] =
          worths[ahead] / unit * outlook.staying(ahead)
              + inflow * outlook.gathered(ahead)
              - earning * ahead;
      if (ahead >= steps) {
        unplanned = Math.max(unplanned, worths[ahead] - price);
      }
    }
    return unplanned;
  }

  void save(SavedState saved) {
    saved.put("pressure", pressure);
  }

  void restore(SavedState saved) {
    pressure = saved.number("pressure");
  }
}
