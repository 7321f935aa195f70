package dev.setlist.engine.live.admission;

import dev.setlist.engine.core.AudienceState;
import dev.setlist.model.Demand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the policies that still serve a demand. Patience runs out at a different step under each
 * policy of a run, and the demand has left the run only when it has left them all.
 */
public final class StaggeredDepartures {
  private final int policies;

  /** By id, for the demands that have left some policies but not all. */
  private final Map<String, Integer> policiesLeft = new HashMap<>();

  /**
   * Starts with the demands that have left only some policies.
   *
   * @param saved each policy's state before a restart, or no states for a new run
   */
  public StaggeredDepartures(int policies, List<AudienceState> saved) {
    this.policies = policies;
    saved.stream()
        .flatMap(state -> state.active().stream())
        .map(AudienceState.ActiveDemand::demand)
        .filter(demand -> demand.patience().isPresent())
        .forEach(demand -> policiesLeft.merge(demand.id(), 1, Integer::sum));
    policiesLeft.values().removeIf(count -> count == policies);
  }

  /** Records that the demand left one policy. Returns true, once, when it has left the run. */
  public boolean leave(int policy, Demand demand) {
    if (demand.patience().isEmpty()) {
      return policy == 0;
    }
    return policiesLeft.compute(
            demand.id(),
            (id, count) -> {
              int left = (count == null ? policies : count) - 1;
              return left == 0 ? null : left;
            })
        == null;
  }

  public boolean isEmpty() {
    return policiesLeft.isEmpty();
  }
}
