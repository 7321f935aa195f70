package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.Assignment;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;

/** Fills the free slots of an assignment from a pool of items with distinct ids. */
@FunctionalInterface
public interface Solver {
  /** Among equals, the item that is first in the pool is preferred. */
  void solve(List<IndexedItem> pool, Assignment assignment);
}
