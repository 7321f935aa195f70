package dev.setlist.policy.online;

import java.util.HashMap;
import java.util.Map;
import dev.setlist.model.Spans;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import dev.setlist.model.Item;
import java.util.stream.IntStream;

/**
 * Finds the items after which the time up to a lock or a punctual pin can still be filled exactly.
 * It supposes that what the rules allow now stays allowed, apart from the order of a pattern, so it
 * asks for several ways to go on where there are some. Valid for one pick.
 */
final class Landing {
  /** A larger catalog is sampled. */
  private static final int MAX_ITEMS = 4096;

  /** The most items that may be needed to fill the time. */
  private static final int MAX_FOLLOWING = 3;

  private static final int[] WAYS_WANTED = {4, 1};

  private final Rules rules;
  private final Spans.Span target;

  /** A longer time than this can be filled in many ways. */
  private final long reach;

  private final Map<Long, Boolean> known = new HashMap<>();
  private @Nullable List<Item> fillers;
  private int ways;

  private Landing(Rules rules, Spans.Span target) {
    this.rules = rules;
    this.target = target;
    int[] durations = sample().map(item -> rules.catalog().get(item).duration()).sorted().toArray();
    reach = 2L * durations[durations.length * 9 / 10];
  }

  /** The allowed items that leave no silence, or all allowed items if there is none of those. */
  static IntPredicate among(Rules rules) {
    Spans.Span target = rules.fillsSilence() && rules.catalog().hasLongItems() ? rules.nextDeadline() : null;
    if (target == null) {
      return rules;
    }
    Landing landing = new Landing(rules, target);
    IntPredicate lands = item -> rules.test(item) && landing.goesOn(rules.step(), rules.step() + rules.catalog().get(item).duration());
    for (int ways : WAYS_WANTED) {
      landing.ways = ways;
      landing.known.clear();
      if (IntStream.range(0, rules.catalog().size()).anyMatch(lands)) {
        return lands;
      }
    }
    return rules;
  }

  private IntStream sample() {
    int size = rules.catalog().size();
    return IntStream.iterate(0, item -> item < size, item -> item + size / MAX_ITEMS + 1);
  }

  /**
   * @param starts those of the items so far, and last the step after them
   */
  private boolean goesOn(long... starts) {
    long end = starts[starts.length - 1];
    if (end >= target.from() || target.from() - end > reach) {
      return end < target.until();
    }
    if (starts.length > MAX_FOLLOWING + 1) {
      return false;
    }
    long key = end * (MAX_FOLLOWING + 2) + starts.length;
    Boolean found = known.get(key);
    if (found == null) {
      found = search(starts, end);
      known.put(key, found);
    }
    return found;
  }

  private boolean search(long[] starts, long end) {
    if (fillers == null) {
      fillers = sample().filter(rules::allowsInAnyPlace).mapToObj(rules.catalog()::get).sorted(Comparator.comparingInt(Item::duration)).toList();
    }
    Predicate<Item> fits = rules.orders.stream().map(order -> order.fittingAfter(starts)).reduce(item -> true, Predicate::and);
    long[] longer = Arrays.copyOf(starts, starts.length + 1);
    int found = 0;
    for (int i = 0; i < fillers.size() && found < ways; i++) {
      longer[starts.length] = end + fillers.get(i).duration();
      if (longer[starts.length] >= target.until()) {
        break;
      }
      found += fits.test(fillers.get(i)) && goesOn(longer) ? 1 : 0;
    }
    return found >= ways;
  }
}
