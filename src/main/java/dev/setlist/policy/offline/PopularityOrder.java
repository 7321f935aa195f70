package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import java.util.Queue;

/** The paper's baseline that orders items by their worth alone, summed over all demands. */
public final class PopularityOrder implements Solver {
  private final int[] seenSlots;

  public PopularityOrder(RankingProblem problem) {
    seenSlots = problem.valuation().seenSlots();
  }

  @Override
  public void solve(List<IndexedItem> pool, Assignment assignment) {
    Queue<Candidate> queue =
        Candidate.queue(pool, profile -> assignment.tally().gainFrom(profile, 0));
    for (int next = 0; next < seenSlots.length && !queue.isEmpty(); ) {
      IndexedItem profile = queue.remove().profile();
      if (assignment.admits(profile.item())) {
        assignment.place(profile, seenSlots[next++]);
      }
    }
  }

  /** Registers the policy {@code top}. */
  public static final class Type implements OfflinePolicyType {
    @Override
    public String name() {
      return "top";
    }

    @Override
    public String summary() {
      return "offline baseline: the most popular items in order";
    }

    @Override
    public Solver solver(RankingProblem problem) {
      return new PopularityOrder(problem);
    }
  }
}
