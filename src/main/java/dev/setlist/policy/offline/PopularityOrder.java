package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.Queue;

/** The paper's baseline that orders items by their individual utility, summed over all demands. */
public record PopularityOrder(RankingProblem problem) implements Solver {

  @Override
  public void solve(List<IndexedItem> pool, Assignment assignment) {
    int[] seenSlots = problem.demandIndex().seenSlots();
    Queue<Candidate> queue =
        Candidate.queue(pool, indexed -> assignment.slotGains().gainFrom(indexed, 0));
    for (int next = 0; next < seenSlots.length && !queue.isEmpty(); ) {
      IndexedItem indexed = queue.remove().indexed();
      if (assignment.admits(indexed.item())) {
        assignment.place(indexed, seenSlots[next++]);
      }
    }
  }

  /** Registers the policy {@code top}. */
  public static final class Type extends OfflinePolicyType {
    public Type() {
      super("top", "offline baseline: the most popular items in order", PopularityOrder::new);
    }
  }
}
