package dev.setlist.policy.online;

import dev.setlist.constraint.MinimumRule;
import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Plans the next steps for the demands present, plays the first, and plans again.
 *
 * <p>Greedy ignores who is about to leave, and who is about to come. Here an item is worth, at a
 * later step, the gains of those who will still be there, plus what the {@link Forecast} expects
 * newcomers to add by then, less the cost of putting off the plays that would follow. So it serves
 * the hasty first, and holds a hit back until more are waiting. A {@link MatchingPlan} assigns the
 * items to steps as long as any item can take any step and budgets tell who stays. From the first
 * sign of a rule, a duration, an expiry, a missing budget or impatience, a {@link RuledPlan} does.
 *
 * <p>It keeps the sum of its gains at half or more of the sum of each step's largest gain. That is
 * all that the proof of greedy's factor needs (Zhang, Tatti and Gionis, 2023), so wherever greedy
 * reaches half of the best sequence chosen with hindsight, it reaches a third.
 */
final class Planner implements OnlinePolicy {
  static final double SHARE_OF_GREEDY = 0.5;

  /** The running means follow about this many of the latest picks. */
  private static final double MEMORY_PICKS = 50;

  /** An item that a minimum will need is played early if it gains this share of the best rate. */
  private static final double SHARE_FOR_MINIMUM = 0.6;

  private final Forecast forecast;
  private final DepartureRates departures = new DepartureRates();
  private final Decay decay = new Decay();
  private final PlanLimits limits;
  private final MatchingPlan matching;

  /** Whether the run has shown anything that a matching cannot plan for. */
  private boolean ruled;

  /** A run from store format 1 keeps to the matching, so that its sequence does not change. */
  private boolean onlyMatches;

  /** What a step has lately brought. */
  private double usualGain;

  /** By how much the gains so far exceed the share of greedy's that they must reach. */
  private double credit;

  Planner(PolicyView run) {
    this(run, item -> 0);
  }

  /**
   * @param unoffered by item, what a newcomer is expected to gain beyond its offer
   */
  Planner(PolicyView run, IntToDoubleFunction unoffered) {
    forecast = new Forecast(MatchingPlan.REACH, unoffered);
    limits = new PlanLimits(run);
    matching =
        new MatchingPlan(forecast, run.repeats() ? limits.stepsBetweenPlays() : Integer.MAX_VALUE);
    ruled = !run.repeats() || !run.constraints().isEmpty();
  }

  @Override
  public void noticeRemoval(int item) {
    forecast.forget(item);
    decay.forget(item);
    ruled = true;
  }

  @Override
  public void noticeArrival(Gains offer, int budget) {
    forecast.arrived(offer, budget);
    departures.arrived(budget);
    ruled |= budget == Integer.MAX_VALUE;
  }

  @Override
  public void noticeDeparture(OpenOffer demand, long step, boolean early) {
    if (early) {
      forecast.leftEarly();
      departures.leftEarly(demand, step);
    }
  }

  @Override
  public void noticeStep(PolicyView run) {
    forecast.endStep(run.board.offers());
    departures.endStep(run.board, run.step());
  }

  @Override
  public void noticePlacement(int item, PolicyView run) {
    limits.placed(item, run);
  }

  @Override
  public int pick(PolicyView run) {
    decay.measure(run.gains);
    ruled = ruled || departures.showImpatience() || hasLongCandidate(run);
    boolean matches = onlyMatches || !ruled;
    int[] items = matches ? matching.candidates(run) : run.best(RuledPlan.CANDIDATES);
    int early = forMinimum(run, items.length == 0 ? 0 : gainPerStep(items[0], run));
    if (items.length == 0 || early != NONE) {
      return early;
    }
    usualGain = usualGain > 0 ? usualGain : gainPerStep(items[0], run);
    credit -= SHARE_OF_GREEDY * run.gain(items[0]);
    int item;
    if (items.length == 1) {
      item = items[0];
    } else if (matches) {
      item = matching.first(items, run, usualGain, -credit);
    } else {
      item =
          new RuledPlan(items, run, limits, forecast, departures).first(usualGain, -credit, decay);
    }
    credit += run.gain(item);
    usualGain += (gainPerStep(item, run) - usualGain) / MEMORY_PICKS;
    return item;
  }

  /** Meets a minimum ahead of its pace while that costs little, or else returns {@link #NONE}. */
  private static int forMinimum(PolicyView run, double bestRate) {
    for (MinimumRule minimum : new Steering(run.rules).wanting()) {
      int item = run.gains.best(other -> minimum.counts(other) && run.allows(other));
      if (item != NONE && gainPerStep(item, run) >= SHARE_FOR_MINIMUM * bestRate) {
        return item;
      }
      item = bestRate == 0 ? minimum.longestUnplayed(run::allows) : NONE;
      if (item != NONE) {
        return item;
      }
    }
    return NONE;
  }

  @Override
  public int pickOwed(PolicyView run) {
    return run.best();
  }

  @Override
  public boolean avoidsSilence() {
    return true;
  }

  private static boolean hasLongCandidate(PolicyView run) {
    return IntStream.of(run.best(RuledPlan.CANDIDATES))
        .anyMatch(item -> run.item(item).duration() > 1);
  }

  private static double gainPerStep(int item, PolicyView run) {
    return run.gain(item) / run.item(item).duration();
  }

  @Override
  public void save(SavedState saved) {
    saved.put("usualGain", usualGain).put("credit", credit);
    forecast.save(saved);
    matching.save(saved);
    if (!onlyMatches) {
      saved.put("ruled", ruled ? 1 : 0);
      departures.save(saved);
      decay.save(saved);
      limits.save(saved);
    }
  }

  @Override
  public void restore(SavedState saved) {
    usualGain = saved.number("usualGain");
    credit = saved.number("credit");
    forecast.restore(saved);
    matching.restore(saved);
    onlyMatches = !saved.has("ruled");
    if (!onlyMatches) {
      ruled = saved.number("ruled") > 0;
      departures.restore(saved);
      decay.restore(saved);
      limits.restore(saved);
    }
  }

  /** Registers the policy {@code plan}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    public Type() {
      super("plan", "looks ahead: serves those about to leave, and holds hits for those to come");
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
