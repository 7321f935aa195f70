package dev.setlist.policy.offline;

import dev.setlist.model.Limits;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.RankingProblem;
import dev.setlist.policy.ranking.SavedItems;
import dev.setlist.policy.ranking.StreamPolicy;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.slots.IndexedItem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds every item that any demand values, and hands them to an offline solver at the end. */
final class OfflineAdapter implements StreamPolicy {
  private final Solver solver;
  private final Assignment assignment;
  private final Map<String, IndexedItem> pool = new LinkedHashMap<>();

  OfflineAdapter(RankingProblem problem, Solver solver) {
    this.solver = solver;
    this.assignment = new Assignment(problem);
  }

  @Override
  public void offer(IndexedItem arriving) {
    if (assignment.slotGains().gainFrom(arriving, 0) > 0) {
      pool.putIfAbsent(arriving.item().id(), arriving);
      Limits.check(
          "the number of items that an offline policy holds", held(), 0, Limits.CATALOG_ITEMS);
    }
  }

  @Override
  public int held() {
    return pool.size();
  }

  @Override
  public List<@Nullable IndexedItem> ranking() {
    return assignment.ranking();
  }

  @Override
  public List<@Nullable IndexedItem> finish() {
    solver.solve(List.copyOf(pool.values()), assignment);
    return ranking();
  }

  @Override
  public void save(SavedState state) {
    state.put("pool", SavedItems.items(pool.values()));
  }

  @Override
  public void restore(SavedItems saved) {
    saved.itemList("pool").forEach(indexed -> pool.put(indexed.item().id(), indexed));
  }
}
