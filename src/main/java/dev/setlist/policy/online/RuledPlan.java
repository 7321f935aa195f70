package dev.setlist.policy.online;

import dev.setlist.model.Item;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One pick's plan under rules, durations and uncertain stays. It values each candidate at each
 * coming turn, and has a {@link FractionalPlan} share out the turns within the {@link PlanLimits}.
 * A turn lasts as long as the best candidates do on average.
 *
 * <p>Worths are in units of the largest gain for a turn, so any weights will do.
 */
final class RuledPlan {
  /** How many allowed items are candidates. */
  static final int CANDIDATES = 64;

  /** How many more are candidates for later turns, though barred now. */
  private static final int BARRED_CANDIDATES = 48;

  /** How many of the best candidates stand for the coming picks. */
  private static final int LEADERS = 16;

  private static final int HORIZON = 28;

  /** How many turns an item that gets no planned turn is followed. */
  private static final int REACH = 2 * HORIZON;

  /** What a turn's wait leaves of a plan's worth, since later arrivals may upset it. */
  private static final double DISCOUNT = 0.992;

  /** The price of a turn, as a share of what a turn has lately brought. */
  private static final double TURN_PRICE = 0.5;

  /** The share of the newcomers' expected gains that is counted on. */
  private static final double TRUST = 0.6;

  /** The same without repeats, where waiting puts off no later play. */
  private static final double TRUST_WITHOUT_REPEATS = 1.2;

  /** Without repeats, an item can be kept for this many times its usual gain. */
  private static final double RESERVE = 1.6;

  /** The share that is counted of what renewed patience is expected to bring. */
  private static final double RENEWAL_TRUST = 0.35;

  /** The weight of the present gain in the final choice. It settles close calls as greedy would. */
  private static final double GREED = 0.07;

  /**
   * It is added to that weight with no budgets and no rules, where the plan rests on estimates
   * alone.
   */
  private static final double GREED_WITHOUT_BUDGETS = 0.1;

  /** It keeps the sums finite after a far heavier demand. */
  private static final double LARGEST_INFLOW = 1e6;

  private final PolicyView run;
  private final PlanLimits limits;
  private final Forecast forecast;

  /** The candidates: first the allowed ones, best first, and then the barred. */
  private final int[] indexes;

  private final int allowed;
  private final Item[] items;

  /** By candidate: how many turns it fills. */
  private final double[] lengths;

  /** The steps of a turn. */
  private final double pace;

  /** In how many steps each turn comes. */
  private final int[] turns;

  private final double unit;

  /** By candidate and turn: the gains of the present demands that will still be there. */
  private final double[][] standing;

  /** By candidate: what playing it now adds by keeping impatient demands. */
  private final double[] renewals;

  private final Attendance attendance;

  /**
   * @param best the allowed candidates, best first
   */
  RuledPlan(
      int[] best, PolicyView run, PlanLimits limits, Forecast forecast, DepartureRates departures) {
    this.run = run;
    this.limits = limits;
    this.forecast = forecast;
    allowed = best.length;
    indexes = IntStream.concat(IntStream.of(best), barred()).toArray();
    items = IntStream.of(indexes).mapToObj(run::item).toArray(Item[]::new);
    pace = Stream.of(items).limit(LEADERS).mapToInt(Item::duration).average().orElseThrow();
    lengths = Stream.of(items).mapToDouble(item -> item.duration() / pace).toArray();
    turns = IntStream.range(0, REACH).map(turn -> (int) (turn * pace + 0.5)).toArray();
    unit = candidates().mapToDouble(i -> run.gain(indexes[i]) / lengths[i]).max().orElseThrow();
    attendance = new Attendance(departures, run.step(), turns, servedShare());
    standing = new double[items.length][REACH];
    renewals = new double[items.length];
    candidates()
        .forEach(
            i ->
                run.gains.visit(
                    indexes[i],
                    (demand, position, gain) ->
                        renewals[i] +=
                            RENEWAL_TRUST * attendance.spread(demand, gain / unit, standing[i])));
  }

  private IntStream barred() {
    return IntStream.of(run.gains.best(CANDIDATES + BARRED_CANDIDATES, any -> true))
        .filter(item -> !run.allows(item) && !run.isGone(item))
        .filter(item -> !limits.isPinned(run.item(item)))
        .limit(BARRED_CANDIDATES);
  }

  private IntStream candidates() {
    return IntStream.range(0, items.length);
  }

  private IntStream leaders() {
    return IntStream.range(0, Math.min(LEADERS, allowed));
  }

  /** The share of the demands that a leading candidate serves, on average. */
  private double servedShare() {
    double served = leaders().mapToDouble(i -> run.gains.served(indexes[i])).sum();
    return Math.min(1, served / Math.min(LEADERS, allowed) / run.board.offers());
  }

  /**
   * Returns the plan's first item, and has {@code decay} watch the leaders that it passes over.
   *
   * @param usualGain what a step has lately brought
   * @param leastGain what the item must gain, unless it is the best candidate
   */
  int first(double usualGain, double leastGain, Decay decay) {
    double usual = Math.min(1, usualGain * pace / unit);
    double[][] worths = worths(TURN_PRICE * usual, decay.kept());
    FractionalPlan plan = new FractionalPlan(worths, lengths, usual);
    candidates()
        .filter(i -> i >= allowed || (i > 0 && run.gain(indexes[i]) < leastGain))
        .forEach(i -> plan.bar(i, 0));
    limits.restrict(plan, items, run.step(), turns);
    double[] scores = plan.solve();
    double estimated = run.constraints().isEmpty() ? attendance.shareWithoutBudget() : 0;
    double greed = GREED + GREED_WITHOUT_BUDGETS * estimated;
    int chosen = 0;
    for (int i = 0; i < allowed; i++) {
      scores[i] += greed * standing[i][0] / lengths[i];
      chosen = scores[i] > scores[chosen] ? i : chosen;
    }
    int item = indexes[chosen];
    int[] others = leaders().filter(i -> indexes[i] != item).toArray();
    decay.watch(
        IntStream.of(others).map(i -> indexes[i]).toArray(),
        run.step(),
        IntStream.of(others).mapToDouble(i -> standing[i][1]).sum() * unit);
    return item;
  }

  /** By candidate and planned turn: what it adds to the plan, for each turn that it fills. */
  private double[][] worths(double price, double kept) {
    double[] gathered = attendance.gathered(kept);
    double[] inflows =
        IntStream.of(indexes)
            .mapToDouble(item -> forecast.gainPerDemand(item) * forecast.arrivalsPerStep() / unit)
            .map(inflow -> Math.min(LARGEST_INFLOW, inflow))
            .toArray();
    // Waiting for what most candidates get alike would only cost the gains of those who leave.
    double common = DoubleStream.of(inflows).sorted().toArray()[2 * items.length / 3];
    double weight = run.gains.newcomersWeight(gathered[REACH - 1] / pace);
    double trust = weight * (run.repeats() ? TRUST : TRUST_WITHOUT_REPEATS);
    // The last few items will all be played soon, so none can wait for a peak.
    double peak = weight * (allowed < CANDIDATES ? 1 : RESERVE);
    int horizon = Math.min(HORIZON, items.length);
    double[][] worths = new double[items.length][horizon];
    // Gain that passed to a similar item is no loss to the plan, so only half the decay counts
    // here.
    double standingKept = Math.sqrt(kept);
    double[] gains = new double[REACH];
    for (int i = 0; i < items.length; i++) {
      double cost = price * lengths[i];
      double inflow = trust * Math.max(0, inflows[i] - common);
      double earning = run.repeats() ? earning(inflow, gathered, cost) : 0;
      double left = 1;
      for (int turn = 0; turn < REACH; turn++) {
        gains[turn] = standing[i][turn] * left + inflow * gathered[turn] - earning * turns[turn];
        left *= standingKept;
      }
      gains[0] += renewals[i];
      // With no planned turn, the item can buy a later one, or stay unplayed if it earns nothing.
      double unplanned = Arrays.stream(gains, horizon, REACH).max().orElseThrow() - cost;
      if (earning == 0) {
        double reserve = run.repeats() ? 0 : peak * inflows[i] * gathered[REACH - 1];
        unplanned = Math.max(unplanned, reserve);
      }
      double discount = 1;
      for (int turn = 0; turn < horizon; turn++) {
        worths[i][turn] = discount * (gains[turn] - unplanned) / lengths[i];
        discount *= DISCOUNT;
      }
    }
    return worths;
  }

  /** What an item earns in a step beyond the cost of its plays, at its best interval. */
  private double earning(double inflow, double[] gathered, double cost) {
    double earning = 0;
    for (int gap = 1; gap < REACH; gap++) {
      if (turns[gap] >= limits.stepsBetweenPlays() || gap == REACH - 1) {
        int steps = Math.max(turns[gap], limits.stepsBetweenPlays());
        earning = Math.max(earning, (inflow * gathered[gap] - cost) / steps);
      }
    }
    return earning;
  }
}
