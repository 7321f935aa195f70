package dev.setlist.policy.online;

import dev.setlist.model.AnyConstraint;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.ForcingRule;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What some rules leave of a run that has no audience and takes allowed items in turn.
 *
 * @param steps how many steps were tried, which is fewer than asked for if the search got too long
 * @param silent the steps at which no item was allowed
 * @param forced the steps that pinned items filled
 * @param overlap the first time that one pinned item delayed a pin, or null
 */
public record DryRun(long steps, long silent, long forced, @Nullable Overlap overlap) {
  /** Each silent step tests the whole catalog, so the number of tests is limited. */
  private static final long MAX_TESTS = 10_000_000;

  /** The item {@code late} falls due at this step, while {@code playing} fills it. */
  public record Overlap(long step, Item late, Item playing) {}

  /** Tries the scenario's catalog under these constraints, in place of its own. */
  public static DryRun of(
      Scenario scenario, List<AnyConstraint> constraints, boolean repeats, long steps) {
    Rules rules = new Rules(scenario, constraints, repeats);
    Catalog catalog = scenario.catalog();
    IntArrayFIFOQueue waiting = new IntArrayFIFOQueue(catalog.size());
    IntStream.range(0, catalog.size()).forEach(waiting::enqueue);
    long silent = 0;
    long forced = 0;
    long tests = 0;
    Overlap overlap = null;
    Item pinned = null;
    while (rules.step() < steps && tests < MAX_TESTS) {
      int item = Rule.NONE;
      if (!rules.isFilled()) {
        item = rules.forced();
        ForcingRule due = rules.due();
        pinned = due != null && due.item() == item ? catalog.get(item) : null;
        for (int left = rules.isForced() ? 0 : waiting.size();
            left > 0 && item == Rule.NONE;
            left--, tests++) {
          int candidate = waiting.dequeueInt();
          if (!rules.isGone(candidate)) {
            waiting.enqueue(candidate);
            item = rules.test(candidate) ? candidate : Rule.NONE;
          }
        }
        silent += item == Rule.NONE ? 1 : 0;
      }
      rules.advance(item);
      if (pinned != null) {
        forced++;
        ForcingRule next = rules.due();
        if (overlap == null && next != null && next.dueStep() < rules.step()) {
          overlap = new Overlap(next.dueStep(), catalog.get(next.item()), pinned);
        }
      }
    }
    return new DryRun(rules.step(), silent, forced, overlap);
  }

  public double silentShare() {
    return (double) silent / (double) Math.max(1, steps);
  }
}
