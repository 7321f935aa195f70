package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Constraint;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Limits how often each group is placed in a number of steps in a row. A cooldown is the case where
 * every item is a group of its own, with a limit of one.
 */
final class WindowRule {
  private static final int FREE = -1;

  private final int remembered;
  private final IntUnaryOperator groupOfItem;
  private final IntUnaryOperator limitOfGroup;
  private final IntArrayFIFOQueue recentGroups = new IntArrayFIFOQueue();
  private int[] counts = {};

  private WindowRule(int remembered, IntUnaryOperator groupOfItem, IntUnaryOperator limitOfGroup) {
    this.remembered = remembered;
    this.groupOfItem = groupOfItem;
    this.limitOfGroup = limitOfGroup;
  }

  static WindowRule of(Constraint constraint, Catalog catalog) {
    if (constraint instanceof Constraint.Cooldown cooldown) {
      return new WindowRule(cooldown.steps(), item -> item, group -> 1);
    }
    Constraint.Quota quota = (Constraint.Quota) constraint;
    Map<String, Integer> numbers = new LinkedHashMap<>();
    int[] groups =
        catalog.items().stream()
            .map(quota::groupOf)
            .mapToInt(
                name -> name == null ? FREE : numbers.computeIfAbsent(name, n -> numbers.size()))
            .toArray();
    int[] limits = numbers.keySet().stream().mapToInt(quota::limitOf).toArray();
    // Items that join the catalog later are bare ids, in no group.
    return new WindowRule(
        quota.window() - 1,
        item -> item < groups.length ? groups[item] : FREE,
        group -> limits[group]);
  }

  boolean hasRoomFor(int item) {
    int group = groupOfItem.applyAsInt(item);
    return group == FREE
        || (group < counts.length ? counts[group] : 0) < limitOfGroup.applyAsInt(group);
  }

  void advance(int item) {
    note(item == GainBoard.NONE ? FREE : groupOfItem.applyAsInt(item));
  }

  /** The groups of the steps that it remembers, oldest first. */
  double[] recent() {
    double[] groups = new double[recentGroups.size()];
    for (int i = 0; i < groups.length; i++) {
      int group = recentGroups.dequeueInt();
      recentGroups.enqueue(group);
      groups[i] = group;
    }
    return groups;
  }

  void note(int group) {
    recentGroups.enqueue(group);
    if (group != FREE) {
      counts = IntArrays.grow(counts, group + 1);
      counts[group]++;
    }
    if (recentGroups.size() > remembered) {
      int expired = recentGroups.dequeueInt();
      if (expired != FREE) {
        counts[expired]--;
      }
    }
  }
}
