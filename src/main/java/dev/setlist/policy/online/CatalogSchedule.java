package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.spi.Rule;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Tells, step by step, which listed items become available and which expire. */
final class CatalogSchedule {
  private final Catalog catalog;

  /** The items that are not available at step 0, by first step and then in catalog order. */
  private final int[] arriving;

  private final int[] expiring;
  private int arrived;
  private int expired;

  CatalogSchedule(Catalog catalog) {
    this.catalog = catalog;
    arriving = sortedBy(Item::from, 0);
    expiring = sortedBy(Item::until, Long.MAX_VALUE);
  }

  private int[] sortedBy(ToLongFunction<Item> step, long leftOut) {
    int[] items =
        IntStream.range(0, catalog.size())
            .filter(item -> step.applyAsLong(catalog.get(item)) != leftOut)
            .toArray();
    IntArrays.mergeSort(
        items,
        (a, b) -> Long.compare(step.applyAsLong(catalog.get(a)), step.applyAsLong(catalog.get(b))));
    return items;
  }

  /** The items that are not available yet. */
  IntStream pending() {
    return Arrays.stream(arriving, arrived, arriving.length);
  }

  boolean hasPending() {
    return arrived < arriving.length;
  }

  /** The next item that is available by this step, or {@link Rule#NONE}. */
  int nextArrival(long step) {
    return hasPending() && catalog.get(arriving[arrived]).from() <= step
        ? arriving[arrived++]
        : Rule.NONE;
  }

  /** The next item that has expired by this step, or {@link Rule#NONE}. */
  int nextExpiry(long step) {
    return expired < expiring.length && catalog.get(expiring[expired]).until() <= step
        ? expiring[expired++]
        : Rule.NONE;
  }
}
