package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.policy.online.ListCursor;
import dev.setlist.policy.online.OnlinePolicy;
import dev.setlist.policy.online.PolicyView;
import dev.setlist.spi.SavedState;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a list that is made once. It is made at the first step, because that runs on the run's own
 * thread, and because a resumed run has it already.
 */
final class ListPolicy implements OnlinePolicy {
  private final Catalog catalog;
  private final Supplier<List<@Nullable String>> maker;
  private @Nullable ListCursor cursor;

  /**
   * Whether an entry was skipped or the list began again, so that it is no longer as it was made.
   */
  private boolean isOffPlan;

  /**
   * @param maker returns the ids, with null for a silent step
   */
  ListPolicy(Scenario scenario, Supplier<List<@Nullable String>> maker) {
    catalog = scenario.catalog();
    this.maker = maker;
  }

  /** A list of catalog indexes as a scenario holds it. */
  static List<@Nullable String> idsOf(int[] list, Catalog catalog) {
    return IntStream.of(list)
        .<@Nullable String>mapToObj(item -> item == NONE ? null : catalog.get(item).id())
        .toList();
  }

  @Override
  public int pick(PolicyView run) {
    ListCursor list = cursor();
    int before = list.next();
    int item = list.pick(run::allows);
    isOffPlan |= list.next() != before + 1;
    return item;
  }

  /** It skips no entry for a minimum's sake. */
  @Override
  public int pickOwed(PolicyView run) {
    ListCursor list = cursor();
    return list.list().length > 0 && run.allows(list.list()[list.next()]) ? pick(run) : NONE;
  }

  @Override
  public boolean playsList() {
    return true;
  }

  @Override
  public boolean meetsMinimums(PolicyView run) {
    return !isOffPlan && cursor().list().length > 0;
  }

  private ListCursor cursor() {
    if (cursor == null) {
      int[] list =
          maker.get().stream().mapToInt(id -> id == null ? NONE : catalog.indexOf(id)).toArray();
      cursor = new ListCursor(list, 0);
    }
    return cursor;
  }

  @Override
  public void save(SavedState saved) {
    if (cursor != null) {
      saved.put("list", IntStream.of(cursor.list()).asDoubleStream().toArray());
      saved.put("next", cursor.next());
      if (isOffPlan) {
        saved.put("offPlan", 1);
      }
    }
  }

  @Override
  public void restore(SavedState saved) {
    isOffPlan = saved.has("offPlan");
    if (saved.has("list")) {
      int[] list = DoubleStream.of(saved.numbersOf("list")).mapToInt(item -> (int) item).toArray();
      cursor = new ListCursor(list, (int) saved.number("next"));
    }
  }
}
