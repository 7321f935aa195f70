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
 * utility. Policies need not care about an order that no demand can notice.
 */
public final class RankingSorter {
  private RankingSorter() {}

  public static List<@Nullable IndexedItem> tidy(
      List<@Nullable IndexedItem> ranking, RankingProblem problem) {
    Assignment assignment = new Assignment(problem);
    assignment.reset(ranking);
    closeGaps(assignment);
    List<@Nullable IndexedItem> tidied = assignment.ranking();
    SlotGains alone = problem.valuation().newTally();
    BitSet changes = problem.valuation().audienceChanges();
    for (int start = 0; start < tidied.size(); start = changes.nextSetBit(start + 1)) {
      int slot = start;
      tidied
          .subList(start, changes.nextSetBit(start + 1))
          .sort(
              Comparator.nullsLast(
                  Comparator.comparingDouble(profile -> -alone.gain(profile, slot))));
    }
    return tidied;
  }

  private static void closeGaps(Assignment assignment) {
    Deque<Integer> gaps = new ArrayDeque<>();
    for (int slot = 0; slot < assignment.slots(); slot++) {
      IndexedItem profile = assignment.clear(slot);
      double gain = profile == null ? 0 : assignment.tally().gain(profile, slot);
      if (profile == null || gain == 0) {
        gaps.add(slot);
      } else if (!gaps.isEmpty() && assignment.tally().gain(profile, gaps.element()) >= gain) {
        assignment.place(profile, gaps.remove());
        gaps.add(slot);
      } else {
        assignment.place(profile, slot);
      }
    }
  }
}
