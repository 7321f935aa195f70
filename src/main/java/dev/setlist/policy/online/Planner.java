package dev.setlist.policy.online;

import dev.setlist.model.Constraint;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Plans the next steps for the demands present, plays the first, and plans again.
 *
 * <p>Greedy ignores who is about to leave, and who is about to come. Here the items that gain most
 * are matched to the coming steps. An item is worth, at a step, the gains of those whose budgets
 * last that long, plus what the {@link Forecast} expects newcomers to add by then, less the cost of
 * putting off the plays that would follow. So it serves the hasty first, and holds a hit back until
 * more are waiting.
 *
 * <p>It keeps the sum of its gains at half or more of the sum of each step's largest gain. That is
 * all that the proof of greedy's factor needs (Zhang, Tatti and Gionis, 2023), so with repeats and
 * no constraints it reaches a third of the best sequence chosen with hindsight. A step costs the
 * waiting lists of the candidates, and up to horizon² × candidates for the matching.
 */
final class Planner implements OnlinePolicy {
  static final double SHARE_OF_GREEDY = 0.5;

  private static final int HORIZON = 40;
  private static final int CANDIDATES = 192;

  /** How far past now an item that gets no planned step is followed. */
  private static final int REACH = 2 * HORIZON;

  /** What a step's wait leaves of a plan's worth, since later arrivals may upset it. */
  private static final double DISCOUNT = 0.992;

  /** The price of a step, as a share of what a step has lately brought. */
  private static final double STEP_PRICE = 0.7;

  private static final double PRICE_MEMORY_STEPS = 50;

  /**
   * Past this pressure it is greedy: a lesser item would use up the room that a hit is waiting for.
   */
  private static final double TIGHT_QUOTAS = 0.3;

  /** The chance, for each step's wait, that an item nobody has yet asked for will want a step. */
  private static final double CROWDING = 0.03;

  /** In units of the largest gain. It keeps the sums finite after a far heavier demand. */
  private static final double LARGEST_INFLOW = 1e6;

  private final Forecast forecast = new Forecast(REACH);
  private final int stepsBetweenPlays;
  private final double[] worths = new double[REACH];
  private final double[][] weights = new double[HORIZON][CANDIDATES];
  private long step = -1;
  private double usualGain;

  /** The share of the latest steps at which a quota barred the item that gained most. */
  private double pressure;

  /** By how much the gains so far exceed the share of greedy's that they must reach. */
  private double credit;

  Planner(PolicyView run) {
    int cooldown =
        run.constraints().stream()
            .mapToInt(rule -> rule instanceof Constraint.Cooldown wait ? wait.steps() : 0)
            .max()
            .orElse(0);
    stepsBetweenPlays = run.repeats() ? cooldown + 1 : Integer.MAX_VALUE;
  }

  @Override
  public void noticeArrival(Gains offer, int budget) {
    forecast.arrived(offer, budget);
  }

  @Override
  public void noticeDeparture(OpenOffer demand, long from, boolean early) {
    if (early) {
      forecast.leftEarly();
    }
  }

  @Override
  public void noticeStep(PolicyView run) {
    step = run.step();
    forecast.endStep(run.board.offers());
  }

  @Override
  public int pick(PolicyView run) {
    GainBoard gains = run.board;
    Rules rules = run.rules;
    int top = gains.best(any -> true);
    if (top != GainBoard.NONE) {
      pressure += ((rules.isOverQuota(top) ? 1 : 0) - pressure) / PRICE_MEMORY_STEPS;
    }
    int[] items = gains.best(pressure > TIGHT_QUOTAS ? 1 : CANDIDATES, rules);
    if (items.length == 0) {
      return GainBoard.NONE;
    }
    double largest = gains.gain(items[0]);
    usualGain = usualGain > 0 ? usualGain : largest;
    credit -= SHARE_OF_GREEDY * largest;
    int item = items.length == 1 ? items[0] : plan(items, gains, largest);
    credit += gains.gain(item);
    usualGain += (gains.gain(item) - usualGain) / PRICE_MEMORY_STEPS;
    return item;
  }

  @Override
  public void save(SavedState saved) {
    forecast.save(
        saved
            .put("step", (double) step)
            .put("usualGain", usualGain)
            .put("credit", credit)
            .put("pressure", pressure));
  }

  @Override
  public void restore(SavedState saved) {
    step = (long) saved.number("step");
    usualGain = saved.number("usualGain");
    credit = saved.number("credit");
    pressure = saved.number("pressure");
    forecast.restore(saved);
  }

  /** All is reckoned in units of the largest gain, so any weights will do. */
  private int plan(int[] items, GainBoard gains, double unit) {
    Forecast.Outlook outlook = forecast.outlook();
    double price = STEP_PRICE * Math.min(1, usualGain / unit);
    int steps = Math.min(HORIZON, items.length);
    double[] inflows = IntStream.of(items).mapToDouble(forecast::gainPerStep).toArray();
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
      boolean affordable = column == 0 || credit + gains.gain(item) >= 0;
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

  /** Registers the policy {@code plan}. */
  public static final class Type implements OnlinePolicyType {
    @Override
    public String name() {
      return "plan";
    }

    @Override
    public String summary() {
      return "looks ahead: serves those about to leave, and holds hits for those to come";
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(1 + 1 / SHARE_OF_GREEDY);
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new Planner(run);
    }
  }
}
