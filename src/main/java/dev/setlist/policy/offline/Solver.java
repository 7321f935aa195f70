package dev.setlist.policy.offline;

import dev.setlist.policy.ranking.Assignment;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;

/** Fills the free slots of an assignment from a pool of items with distinct ids. */
@FunctionalInterface
public interface Solver {
  /** Breaks ties in favour of the item that comes first in the pool. */
  void solve(List<IndexedItem> pool, Assignment assignment);
}
