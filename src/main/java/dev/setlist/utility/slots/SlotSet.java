package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The slots that one demand sees. Most see a prefix, which needs no list.
 *
 * @param end one past the last slot
 * @param listed the slots, or null if they are all those before {@code end}
 */
record SlotSet(int end, int @Nullable [] listed) {
  static SlotSet of(Demand demand) {
    int end = (int) demand.end();
    return new SlotSet(end, end == 0 || end == demand.budget() ? null : demand.slots());
  }

  boolean contains(int slot) {
    return slot < end && (listed == null || Arrays.binarySearch(listed, slot) >= 0);
  }
}
