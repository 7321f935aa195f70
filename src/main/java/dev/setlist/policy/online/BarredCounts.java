package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How much of the catalog each rule barred at the picks of a run.
 *
 * @param picks the picks that no rule placed
 * @param picksTried those that were counted: all, or an even sample if there are too many
 * @param items the items that are not pinned
 * @param rules one for each constraint, and then one for {@code repeats: false}
 */
public record BarredCounts(long picks, long picksTried, int items, List<Count> rules) {
  private static final long MAX_TESTS = 200_000_000;

  /**
   * What one rule barred.
   *
   * @param barredAt the picks at which the rule barred some available item
   * @param barred the items that it barred, summed over those picks
   */
  public record Count(String sentence, long barredAt, long barred) {
    private Count plus(long items) {
      return new Count(sentence, barredAt + Long.signum(items), barred + items);
    }
  }

  /**
   * Counts them.
   *
   * @param scenario has no pool
   * @param sequence of a run of it
   */
  public static BarredCounts of(Scenario scenario, List<@Nullable Item> sequence) {
    Rules rules = Rules.withAllItems(scenario);
    Catalog catalog = scenario.catalog();
    Set<String> pinned = scenario.pinnedItems();
    int[] items =
        IntStream.range(0, catalog.size())
            .filter(item -> !pinned.contains(catalog.get(item).id()))
            .toArray();
    List<Rule> each = new ArrayList<>(rules.each());
    List<Count> counts = new ArrayList<>();
    each.forEach(rule -> counts.add(new Count(rules.sentence(rule), 0, 0)));
    if (!scenario.repeats()) {
      each.add((item, step) -> !rules.isGone(item));
      counts.add(new Count(BarringRule.NO_REPEATS.sentence(), 0, 0));
    }
    long starts = sequence.stream().filter(Objects::nonNull).count();
    long stride = 1 + (long) ((double) starts * items.length * each.size() / MAX_TESTS);
    long picks = 0;
    for (Item item : sequence) {
      if (item != null && !rules.isForced() && picks++ % stride == 0 && !each.isEmpty()) {
        long step = rules.step();
        int[] available =
            IntStream.of(items)
                .filter(
                    other -> catalog.get(other).from() <= step && step < catalog.get(other).until())
                .toArray();
        for (int i = 0; i < each.size(); i++) {
          counts.set(i, counts.get(i).plus(barredBy(each.get(i), available, step)));
        }
      }
      rules.advance(item == null ? Rule.NONE : catalog.indexOf(item.id()));
    }
    return new BarredCounts(picks, (picks + stride - 1) / stride, items.length, counts);
  }

  private static long barredBy(Rule rule, int[] items, long step) {
    long barred = 0;
    for (int item : items) {
      barred += rule.allows(item, step) ? 0 : 1;
    }
    return barred;
  }
}
