package dev.setlist.engine.live.protocol;

import dev.setlist.constraint.Cues;
import dev.setlist.model.ArrivalOrder;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Model;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.policy.Policies;
import dev.setlist.policy.online.OutsidePolicy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that has arrived in a run, for its explicit scenario and its bound.
 *
 * @param cues the steps that the player has cued
 * @param needsOwnPicks whether the run's own policy would not repeat its sequence from these alone
 * @param staying the ids of the demands that stay until they are dismissed. In {@code demands},
 *     they leave at the next step.
 */
public record RunArrivals(
    Iterable<Demand> demands,
    Items items,
    List<Long> cues,
    boolean needsOwnPicks,
    Set<String> staying) {
  /**
   * The run's items.
   *
   * @param all null if they are the scenario's own
   * @param named the ids that joined the catalog when a demand named them
   * @param late the late events of each policy's pool, by the policy's name
   */
  public record Items(
      @Nullable List<Item> all, List<String> named, Map<String, List<ArrivalOrder.Late>> late) {
    public static final Items OWN = new Items(null, List.of(), Map.of());
  }

  /**
   * The scenario that repeats a policy's result, together with {@link #demands}.
   *
   * @param isRunsOwn false for a policy that only races
   */
  public Scenario toRepeat(Scenario own, boolean isRunsOwn, Result result) {
    return OutsidePolicy.isOne(own.policy()) || (needsOwnPicks && isRunsOwn)
        ? OutsidePolicy.repeating(complete(own), result.sequence())
        : complete(Policies.withPriorKnowledge(own));
  }

  /** Gives a scenario the run's items and cues in place of its own. */
  public Scenario complete(Scenario own) {
    if (own.model() != Model.FUNCTION_ARRIVING) {
      return own;
    }
    List<Item> all = items.all();
    List<ArrivalOrder.Late> late = items.late().getOrDefault(own.policy(), List.of());
    return Cues.addedTo(
        all == null ? own : own.withItems(all, new ArrivalOrder(items.named(), late)), cues);
  }
}
