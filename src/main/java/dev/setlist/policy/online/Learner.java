package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Gains;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates hidden tastes from what is told, the history and feedback, and has a {@link Planner}
 * plan on the {@link EstimatedGains}.
 *
 * <p>No factor is proven where tastes are hidden. While every demand is told truly, its picks are
 * those of {@code plan}.
 */
final class Learner implements OnlinePolicy {
  private final Tastes tastes;
  private final Planner planner;

  /** The run as the current step's pick saw it. */
  private @Nullable PolicyView estimates;

  Learner(PolicyView run) {
    tastes = new Tastes(run);
    planner = new Planner(run, tastes::untoldGain);
  }

  @Override
  public int pick(PolicyView run) {
    return planner.pick(estimate(run));
  }

  @Override
  public int pickOwed(PolicyView run) {
    return planner.pickOwed(estimate(run));
  }

  private PolicyView estimate(PolicyView run) {
    estimates =
        tastes.hidden().isEmpty() ? run : new PolicyView(run, new EstimatedGains(run, tastes));
    return estimates;
  }

  @Override
  public boolean avoidsSilence() {
    return planner.avoidsSilence();
  }

  /** A pick that was forced, made outside or replayed has no estimates yet. */
  @Override
  public double expectedGain(int item, PolicyView run) {
    return (estimates == null ? new PolicyView(run, new EstimatedGains(run, tastes)) : estimates)
        .gain(item);
  }

  @Override
  public void noticeItems(IntStream items) {
    items.forEach(tastes::add);
  }

  @Override
  public void noticeRemoval(int item) {
    tastes.popularity.remove(item);
    planner.noticeRemoval(item);
  }

  @Override
  public void noticeArrival(OpenOffer demand, Gains offer, int budget) {
    double share = tastes.arrived(demand, offer);
    double[] trusted = DoubleStream.of(offer.values()).map(gain -> share * gain).toArray();
    planner.noticeArrival(new Gains(offer.keys(), trusted), budget);
  }

  @Override
  public void noticeReturn(OpenOffer demand) {
    tastes.returned(demand);
  }

  @Override
  public void noticeDeparture(OpenOffer demand, long step, boolean early) {
    tastes.left(demand);
    planner.noticeDeparture(demand, step, early);
  }

  @Override
  public void noticeStep(PolicyView run) {
    estimates = null;
    planner.noticeStep(run);
  }

  @Override
  public void noticePlacement(int item, PolicyView run) {
    tastes.placed(item);
    planner.noticePlacement(item, run);
  }

  @Override
  public void noticeFeedback(int item, List<OpenOffer> gained) {
    tastes.heard(item, gained);
  }

  @Override
  public void save(SavedState saved) {
    planner.save(saved);
    tastes.save(saved);
  }

  @Override
  public void restore(SavedState saved) {
    planner.restore(saved);
    tastes.restore(saved);
  }

  /** Registers the policy {@code learn}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    public Type() {
      super("learn", "plans on tastes estimated from what is told, earlier people and feedback");
    }

    /** That of {@code plan}, which like any factor holds only where the truth is told. */
    @Override
    public OptionalDouble factor(Scenario scenario) {
      return new Planner.Type().factor(scenario);
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new Learner(run);
    }
  }
}
