package dev.setlist.policy.stream;

import dev.setlist.model.Limits;
import dev.setlist.model.Memo;
import dev.setlist.policy.offline.Solver;
import dev.setlist.policy.ranking.Assignment;
import dev.setlist.policy.ranking.Problem;
import dev.setlist.utility.slots.Profile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds every item that any demand values, and hands them to an offline solver at the end. */
final class WholeStream implements StreamPolicy {
  private final Solver solver;
  private final Assignment assignment;
  private final Map<String, Profile> pool = new LinkedHashMap<>();

  WholeStream(Problem problem, Solver solver) {
    this.solver = solver;
    this.assignment = new Assignment(problem);
  }

  @Override
  public void offer(Profile arriving) {
    if (assignment.tally().gainFrom(arriving, 0) > 0) {
      pool.putIfAbsent(arriving.item().id(), arriving);
      Limits.check(
          "the number of items that an offline policy holds", pool.size(), 0, Limits.CATALOG_ITEMS);
    }
  }

  @Override
  public int held() {
    return pool.size();
  }

  @Override
  public List<@Nullable Profile> ranking() {
    return assignment.ranking();
  }

  @Override
  public List<@Nullable Profile> finish() {
    solver.solve(List.copyOf(pool.values()), assignment);
    return ranking();
  }

  @Override
  public void save(Memo memo) {
    memo.put("pool", Recall.items(pool.values()));
  }

  @Override
  public void restore(Recall recall) {
    recall.profiles("pool").forEach(profile -> pool.put(profile.item().id(), profile));
  }
}
