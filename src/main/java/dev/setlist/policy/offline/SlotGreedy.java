package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.Assignment;
import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;

/** The paper's offline baseline: fills the slots in order, each with the item that adds most. */
public final class SlotGreedy implements Solver {
  @Override
  public void solve(List<IndexedItem> pool, Assignment assignment) {
    SlotGains slotGains = assignment.slotGains();
    Queue<Candidate> queue = Candidate.queue(pool, indexed -> slotGains.gainFrom(indexed, 0));
    List<Candidate> examined = new ArrayList<>();
    for (int slot = 0; slot < assignment.slots(); slot++) {
      Candidate best = null;
      while (assignment.at(slot) == null
          && !queue.isEmpty()
          && (best == null || queue.element().compareTo(best) < 0)) {
        Candidate stale = queue.remove();
        double bound =
            assignment.admits(stale.indexed().item())
                ? slotGains.gainFrom(stale.indexed(), slot)
                : 0;
        if (bound > 0) {
          examined.add(stale.withBound(bound));
          Candidate here = stale.withBound(slotGains.gain(stale.indexed(), slot));
          best = here.bound() > 0 && (best == null || here.compareTo(best) < 0) ? here : best;
        }
      }
      if (best != null) {
        assignment.place(best.indexed(), slot);
      }
      queue.addAll(examined);
      examined.clear();
    }
  }

  /** Registers the policy {@code offline-greedy}. */
  public static final class Type extends OfflinePolicyType {
    public Type() {
      super(
          "offline-greedy",
          "offline baseline: the best item for each slot in turn",
          problem -> new SlotGreedy());
    }
  }
}
