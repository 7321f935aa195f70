package dev.setlist.policy.bound;

import dev.setlist.constraint.ConstraintTypes;
import dev.setlist.model.DueTimes;
import dev.setlist.model.Item;
import dev.setlist.model.OpenTimes;
import dev.setlist.model.Scenario;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The steps at which each item can start, under {@code from}, {@code until}, open times and due
 * times. It may allow too many starts, which only loosens the bound, but never too few.
 */
final class StartTimes {
  private final List<Item> items;
  private final List<OpenTimes> openTimes;
  private final List<DueTimes> pins;
  private final int[] pinned;
  private final int[] durations;

  /** The items that can start at any step. */
  private final BitSet unrestricted = new BitSet();

  /** The locked items. A lock can delay a pin without limit, so with locks the pinned ones too. */
  private final BitSet exempt = new BitSet();

  /** By item, a bit for each of the open times that apply to it, and one for each of its pins. */
  private final int[] openTimesOfItem;

  private final int[] pinsOfItem;

  /** By pin, the most steps that can lie between falling due and starting. */
  private final long[] maxDelays;

  StartTimes(Scenario scenario, List<Item> items) {
    this.items = items;
    durations = items.stream().mapToInt(Item::duration).toArray();
    openTimes = ConstraintTypes.only(OpenTimes.class, scenario.allConstraints());
    Set<String> locked = scenario.lockedItems();
    pins =
        locked.isEmpty()
            ? ConstraintTypes.only(DueTimes.class, scenario.allConstraints())
            : List.of();
    if (!locked.isEmpty()) {
      Set<String> unbound = new HashSet<>(locked);
      unbound.addAll(scenario.pinnedItems());
      IntStream.range(0, items.size())
          .filter(item -> unbound.contains(items.get(item).id()))
          .forEach(exempt::set);
    }
    openTimesOfItem =
        items.stream().mapToInt(item -> bits(openTimes, rule -> rule.appliesTo(item))).toArray();
    pinsOfItem =
        items.stream().mapToInt(item -> bits(pins, pin -> pin.item().equals(item.id()))).toArray();
    pinned = IntStream.range(0, items.size()).filter(item -> pinsOfItem[item] != 0).toArray();
    IntStream.range(0, items.size())
        .filter(item -> pinsOfItem[item] == 0 && openTimesOfItem[item] == 0)
        .filter(item -> items.get(item).from() <= 0 && items.get(item).until() == Long.MAX_VALUE)
        .forEach(unrestricted::set);
    // A pin waits for the item in progress, and then at most once for each other pin.
    maxDelays = new long[pins.size()];
    Arrays.fill(maxDelays, items.stream().mapToInt(Item::duration).max().orElse(1) - 1L);
    for (int item : pinned) {
      for (int pin = 0; pin < maxDelays.length; pin++) {
        maxDelays[pin] += (long) Integer.bitCount(pinsOfItem[item] & ~(1 << pin)) * duration(item);
      }
    }
  }

  /** An int is enough, because a scenario has at most {@link Limits#CONSTRAINTS} constraints. */
  private static <T> int bits(List<T> rules, Predicate<T> test) {
    int bits = 0;
    for (int i = 0; i < rules.size(); i++) {
      bits |= test.test(rules.get(i)) ? 1 << i : 0;
    }
    return bits;
  }

  int duration(int item) {
    return durations[item];
  }

  int[] pinned() {
    return pinned;
  }

  /** Whether {@code repeats} and the limits on groups count the item's placements. */
  boolean isCounted(int item) {
    return pinsOfItem[item] == 0 && !exempt.get(item);
  }

  /** Whether a placement restricts what the following steps can hold. */
  boolean linksSteps() {
    return pinned.length > 0 || items.stream().anyMatch(item -> item.duration() > 1);
  }

  /** Whether the allowed items differ between steps. */
  boolean varies() {
    return !openTimes.isEmpty() || items.stream().anyMatch(Item::isTimed) || pinned.length > 0;
  }

  boolean allows(int item, long step) {
    if (unrestricted.get(item)) {
      return true;
    }
    if (pinsOfItem[item] != 0) {
      return pinAllows(pinsOfItem[item], step);
    }
    for (int left = exempt.get(item) ? 0 : openTimesOfItem[item]; left != 0; left &= left - 1) {
      if (!openTimes.get(Integer.numberOfTrailingZeros(left)).isOpenAt(step)) {
        return false;
      }
    }
    return items.get(item).from() <= step && step < items.get(item).until();
  }

  private boolean pinAllows(int pinBits, long step) {
    for (int left = pinBits; left != 0; left &= left - 1) {
      int index = Integer.numberOfTrailingZeros(left);
      if (pins.get(index).nextDue(step - maxDelays[index] - 1) <= step) {
        return true;
      }
    }
    return false;
  }

  /** The first step after this one at which a pin falls due, or {@link Long#MAX_VALUE}. */
  long nextDue(long step) {
    long next = Long.MAX_VALUE;
    for (DueTimes pin : pins) {
      next = Math.min(next, pin.nextDue(step));
    }
    return next;
  }
}
