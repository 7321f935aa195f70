package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Spans;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the items after which the time up to a lock or a punctual pin can still be filled exactly.
 * It supposes that what the rules allow now stays allowed, apart from the order of a pattern, so it
 * asks for several ways to go on where there are some. Valid for one pick.
 */
final class Landing {
  /** A larger catalog is sampled. */
  private static final int MAX_FILLERS = 4096;

  private static final int ITEMS_FOR_REACH = 128;

  /** The most items that may be needed to fill the time. */
  private static final int MAX_FOLLOWING = 3;

  private static final int[] WAYS_WANTED = {4, 1};

  private final Rules rules;
  private final Spans.Span target;
  private final int[] arrived;

  /** A longer time than this can be filled in many ways. */
  private final long reach;

  private final Map<Long, Boolean> known = new HashMap<>();

  /** By the position in each pattern: the durations of the items that fit there, rising. */
  private final Map<List<Integer>, int[]> durations = new HashMap<>();

  private @Nullable List<Item> fillers;
  private int ways;

  private Landing(Rules rules, Spans.Span target, int[] arrived) {
    this.arrived = arrived;
    this.rules = rules;
    this.target = target;
    int[] some =
        sample(ITEMS_FOR_REACH)
            .map(item -> rules.catalog().get(item).duration())
            .sorted()
            .toArray();
    reach = 2L * some[some.length * 9 / 10];
  }

  /** The allowed items that leave no silence, or all allowed items if there is none of those. */
  static IntPredicate among(Rules rules) {
    Spans.Span target =
        rules.fillsSilence() && rules.catalog().hasLongItems() ? rules.nextDeadline() : null;
    if (target == null) {
      return rules;
    }
    // A live run does not know its later items, so its replay must not use them.
    Catalog catalog = rules.catalog();
    int[] arrived =
        IntStream.range(0, catalog.size())
            .filter(item -> catalog.get(item).from() <= rules.step())
            .toArray();
    if (IntStream.of(arrived).allMatch(item -> catalog.get(item).duration() == 1)) {
      return rules;
    }
    Landing landing = new Landing(rules, target, arrived);
    IntPredicate lands =
        item ->
            rules.test(item)
                && landing.goesOn(
                    rules.step(), rules.step() + rules.catalog().get(item).duration());
    for (int ways : WAYS_WANTED) {
      landing.ways = ways;
      landing.known.clear();
      if (IntStream.of(arrived).anyMatch(lands)) {
        return lands;
      }
    }
    return rules;
  }

  private IntStream sample(int most) {
    int size = arrived.length;
    return IntStream.iterate(0, i -> i < size, i -> i + size / most + 1).map(i -> arrived[i]);
  }

  /**
   * @param starts those of the items so far, and last the step after them
   */
  private boolean goesOn(long... starts) {
    long end = starts[starts.length - 1];
    if (end >= target.from() || target.from() - end > reach) {
      return end < target.until();
    }
    long key = end * (MAX_FOLLOWING + 2) + starts.length;
    Boolean found = known.get(key);
    if (found == null) {
      found = search(starts, end);
      known.put(key, found);
    }
    return found;
  }

  /** Tries the longest items first, because those need the fewest others after them. */
  private boolean search(long[] starts, long end) {
    int[] fitting =
        durations.computeIfAbsent(
            rules.orders.stream().map(order -> order.positionAfter(starts)).toList(),
            this::durationsAt);
    int tooShort = countBelow(fitting, target.from() - end);
    int found = countBelow(fitting, target.until() - end) - tooShort;
    long[] longer = Arrays.copyOf(starts, starts.length + 1);
    int left = starts.length > MAX_FOLLOWING ? 0 : tooShort;
    while (left > 0 && found < ways) {
      longer[starts.length] = end + fitting[left - 1];
      int shorter = countBelow(fitting, fitting[left - 1]);
      found += goesOn(longer) ? left - shorter : 0;
      left = shorter;
    }
    return found >= ways;
  }

  private int[] durationsAt(List<Integer> positions) {
    if (fillers == null) {
      fillers =
          sample(MAX_FILLERS)
              .filter(rules::allowsInAnyPlace)
              .mapToObj(rules.catalog()::get)
              .toList();
    }
    return fillers.stream()
        .filter(item -> fits(item, positions))
        .mapToInt(Item::duration)
        .sorted()
        .toArray();
  }

  private boolean fits(Item item, List<Integer> positions) {
    for (int i = 0; i < positions.size(); i++) {
      if (!rules.orders.get(i).fits(positions.get(i), item)) {
        return false;
      }
    }
    return true;
  }

  private static int countBelow(int[] sorted, long limit) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
