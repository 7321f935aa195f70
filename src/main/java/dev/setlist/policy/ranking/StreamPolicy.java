package dev.setlist.policy.ranking;

import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ranks a stream of items for one run. Not thread-safe. */
public interface StreamPolicy {
  /** Takes the next item. It must ignore an item whose id it currently holds. */
  void offer(IndexedItem arriving);

  /** How many items it holds, in all of its buffers. */
  int held();

  /** The ranking so far, with one entry for each slot. It must be cheap and change nothing. */
  List<@Nullable IndexedItem> ranking();

  /** The ranking once the stream has ended, which may take more work. */
  default List<@Nullable IndexedItem> finish() {
    return ranking();
  }

  /** Saves everything that it holds. */
  void save(SavedState state);

  /** Loads what {@link #save} wrote into a new policy. */
  void restore(SavedItems saved);
}
