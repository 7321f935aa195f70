package dev.setlist.policy.offline;

import dev.setlist.model.Scenario;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.Requirements;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;

/**
 * Repeatedly places the allowed (item, slot) pair with the largest gain.
 *
 * <p>Under p quotas the pairs form p + 1 matroids, so this is within a factor p + 1 for modular
 * utilities (Korte and Hausmann, 1978) and p + 2 for others. Gains are refreshed lazily.
 */
public final class EdgeGreedy implements Solver {
  @Override
  public void solve(List<IndexedItem> pool, Assignment assignment) {
    double[] gains = new double[assignment.slots()];
    Queue<Candidate> queue =
        Candidate.queue(pool, indexed -> assignment.slotGains().gainFrom(indexed, 0));
    while (!queue.isEmpty() && assignment.size() < assignment.slots()) {
      Candidate stale = queue.remove();
      IndexedItem indexed = stale.indexed();
      int slot =
          assignment.admits(indexed.item()) && assignment.slotGains().gains(indexed, gains)
              ? bestFreeSlot(gains, assignment)
              : Assignment.NOWHERE;
      if (slot == Assignment.NOWHERE) {
        continue;
      }
      Candidate fresh = stale.withBound(gains[slot]);
      if (queue.isEmpty() || fresh.compareTo(queue.element()) < 0) {
        assignment.place(indexed, slot);
      } else {
        queue.add(fresh);
      }
    }
  }

  /** Breaks a tie towards the later slot, since more demands see the earlier slots. */
  private static int bestFreeSlot(double[] gains, Assignment assignment) {
    int best = Assignment.NOWHERE;
    double largest = 0;
    for (int slot = gains.length - 1; slot >= 0; slot--) {
      if (gains[slot] > largest && assignment.at(slot) == null) {
        best = slot;
        largest = gains[slot];
      }
    }
    return best;
  }

  /** Registers the policy {@code edge-greedy}. */
  public static final class Type extends OfflinePolicyType {
    public Type() {
      super("edge-greedy", "offline; the best item and slot first", problem -> new EdgeGreedy());
    }

    @Override
    public OptionalDouble factor(Scenario scenario) {
      return OptionalDouble.of(
          Requirements.matroids(scenario) + (Requirements.isModular(scenario) ? 1 : 2));
    }
  }
}
