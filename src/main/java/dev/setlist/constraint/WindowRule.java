package dev.setlist.constraint;

import dev.setlist.model.Catalog;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;

/** Limits how often each group is placed in a number of consecutive steps. */
final class WindowRule implements Rule {
  private static final int NO_GROUP = -1;

  private final int window;
  private final IntUnaryOperator groupOfItem;
  private final IntUnaryOperator limitOfGroup;

  /** The group of each earlier step that shares a window with the next step. */
  private final IntArrayFIFOQueue recentGroups = new IntArrayFIFOQueue();

  private int[] counts = {};

  private WindowRule(int window, IntUnaryOperator groupOfItem, IntUnaryOperator limitOfGroup) {
    this.window = window;
    this.groupOfItem = groupOfItem;
    this.limitOfGroup = limitOfGroup;
  }

  static WindowRule of(GroupLimit limit, Catalog catalog) {
    if (limit instanceof GroupLimit.EachItemOnce) {
      return new WindowRule(limit.window(), item -> item, group -> 1);
    }
    Groups groups = new Groups(limit, catalog);
    return new WindowRule(limit.window(), groups::of, groups.limits::getInt);
  }

  /** Groups are numbered in catalog order as the catalog grows. Stored runs hold those numbers. */
  private static final class Groups {
    private final GroupLimit limit;
    private final Catalog catalog;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final IntArrayList byItem = new IntArrayList();
    private final IntArrayList limits = new IntArrayList();

    Groups(GroupLimit limit, Catalog catalog) {
      this.limit = limit;
      this.catalog = catalog;
    }

    int of(int item) {
      while (byItem.size() <= item) {
        String name = limit.groupOf(catalog.get(byItem.size()));
        if (name != null && numbers.putIfAbsent(name, limits.size()) == null) {
          limits.add(limit.limitOf(name));
        }
        byItem.add(name == null ? NO_GROUP : numbers.getOrDefault(name, NO_GROUP));
      }
      return byItem.getInt(item);
    }
  }

  @Override
  public boolean allows(int item, long step) {
    int group = groupOfItem.applyAsInt(item);
    return group == NO_GROUP
        || (group < counts.length ? counts[group] : 0) < limitOfGroup.applyAsInt(group);
  }

  @Override
  public Optional<String> reason(int item, long step, Phrases phrases) {
    double[] recent = save();
    int oldest = DoubleArrayList.wrap(recent).indexOf((double) groupOfItem.applyAsInt(item));
    long free = oldest < 0 ? Long.MAX_VALUE : step - recent.length + oldest + window;
    return Optional.of(phrases.barredUntil(free));
  }

  @Override
  public void advance(int item, long step) {
    append(item == NONE ? NO_GROUP : groupOfItem.applyAsInt(item));
  }

  @Override
  public double[] save() {
    double[] groups = new double[recentGroups.size()];
    for (int i = 0; i < groups.length; i++) {
      int group = recentGroups.dequeueInt();
      recentGroups.enqueue(group);
      groups[i] = group;
    }
    return groups;
  }

  @Override
  public void restore(double[] saved) {
    DoubleStream.of(saved).forEach(group -> append((int) group));
  }

  private void append(int group) {
    recentGroups.enqueue(group);
    if (group != NO_GROUP) {
      counts = IntArrays.grow(counts, group + 1);
      counts[group]++;
    }
    if (recentGroups.size() >= window) {
      int expired = recentGroups.dequeueInt();
      if (expired != NO_GROUP) {
        counts[expired]--;
      }
    }
  }
}
