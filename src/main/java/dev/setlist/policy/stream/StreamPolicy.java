package dev.setlist.policy.stream;

import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ranks a stream of items for one run. Not thread-safe. */
public interface StreamPolicy {
  /** Takes the next item. One whose id it holds now is ignored. */
  void offer(IndexedItem arriving);

  /** How many items it holds, in all of its buffers. */
  int held();

  /** The ranking so far, one entry a slot. Asking is cheap, and changes nothing. */
  List<@Nullable IndexedItem> ranking();

  /** The ranking once the stream has ended, which may take more work. */
  default List<@Nullable IndexedItem> finish() {
    return ranking();
  }

  /** Notes all that it holds. */
  void save(SavedState memo);

  /** In a fresh instance: goes on from what {@link #save} noted. */
  void restore(SavedItems recall);
}
