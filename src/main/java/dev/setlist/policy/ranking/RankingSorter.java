package dev.setlist.policy.ranking;

import dev.setlist.utility.slots.IndexedItem;
import dev.setlist.utility.slots.SlotGains;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes the gaps of a final ranking and puts better items first, wherever that does not lower its
 * utility. Policies therefore need not order slots that the same demands see.
 */
public final class RankingSorter {
  private RankingSorter() {}

  public static List<@Nullable IndexedItem> sort(
      List<@Nullable IndexedItem> ranking, RankingProblem problem) {
    Assignment assignment = new Assignment(problem);
    assignment.reset(ranking);
    closeGaps(assignment);
    List<@Nullable IndexedItem> sorted = assignment.ranking();
    SlotGains singleItemGains = problem.demandIndex().newSlotGains();
    BitSet changes = problem.demandIndex().audienceChanges();
    for (int start = 0; start < sorted.size(); start = changes.nextSetBit(start + 1)) {
      int slot = start;
      Comparator<IndexedItem> bestFirst =
          Comparator.comparingDouble(indexed -> -singleItemGains.gain(indexed, slot));
      sorted.subList(start, changes.nextSetBit(start + 1)).sort(Comparator.nullsLast(bestFirst));
    }
    return sorted;
  }

  private static void closeGaps(Assignment assignment) {
    Deque<Integer> gaps = new ArrayDeque<>();
    for (int slot = 0; slot < assignment.slots(); slot++) {
      IndexedItem indexed = assignment.clear(slot);
      double gain = indexed == null ? 0 : assignment.slotGains().gain(indexed, slot);
      if (indexed == null || gain == 0) {
        gaps.add(slot);
      } else if (!gaps.isEmpty() && assignment.slotGains().gain(indexed, gaps.element()) >= gain) {
        assignment.place(indexed, gaps.remove());
        gaps.add(slot);
      } else {
        assignment.place(indexed, slot);
      }
    }
  }
}
