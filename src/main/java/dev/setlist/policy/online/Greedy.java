package dev.setlist.policy.online;

import dev.setlist.model.Scenario;
import dev.setlist.spi.AbstractExtension;
import java.util.OptionalDouble;

/**
 * Places the item whose marginal gains, summed over the demands present, are largest for each step
 * that it fills, and nothing when no item gains. This is Algorithm 1 of Zhang, Tatti and Gionis,
 * "Ranking with submodular functions on the fly" (2023).
 *
 * <p>When items last one step and may repeat, no demand runs out of patience, and no constraint
 * depends on earlier picks, it reaches at least half of the best sequence chosen with hindsight,
 * and that is tight. Otherwise no factor holds.
 */
final class Greedy implements OnlinePolicy {
  @Override
  public int pick(PolicyView run) {
    return run.best();
  }

  /** Registers the policy {@code greedy}. */
  public static final class Type extends AbstractExtension implements OnlinePolicyType {
    public Type() {
      super("greedy", "the item that adds most for the demands present");
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(2);
    }

    @Override
    public OnlinePolicy create(PolicyView run) {
      return new Greedy();
    }
  }
}
