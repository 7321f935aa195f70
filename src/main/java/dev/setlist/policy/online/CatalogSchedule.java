package dev.setlist.policy.online;

import dev.setlist.model.Catalog;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;

/** Tells, step by step, which items of a growing catalog become available and which expire. */
final class CatalogSchedule {
  /** The items that stop and start being available at a step. The removals come first. */
  record Change(int[] removed, int[] added) {}

  private record Due(long step, int item) {}

  private static final Comparator<Due> IN_ORDER =
      Comparator.comparingLong(Due::step).thenComparingInt(Due::item);

  private final Catalog catalog;
  private final PriorityQueue<Due> arriving = new PriorityQueue<>(IN_ORDER);
  private final PriorityQueue<Due> expiring = new PriorityQueue<>(IN_ORDER);
  private final BitSet available = new BitSet();

  /** The items from this index on have joined the catalog since the last call. */
  private int seen;

  CatalogSchedule(Catalog catalog) {
    this.catalog = catalog;
  }

  boolean hasChange(long step) {
    return seen < catalog.size() || isDue(arriving, step) || isDue(expiring, step);
  }

  private static boolean isDue(PriorityQueue<Due> queue, long step) {
    return !queue.isEmpty() && queue.element().step() <= step;
  }

  /** Call it when the item's {@code until} has moved forward. */
  void reschedule(int item) {
    if (available.get(item)) {
      expiring.add(new Due(catalog.get(item).until(), item));
    }
  }

  /**
   * Returns the changes up to this step. An item that has expired by its arrival counts as removed.
   */
  Change take(long step) {
    IntArrayList removed = new IntArrayList();
    IntArrayList added = new IntArrayList();
    for (; seen < catalog.size(); seen++) {
      if (catalog.get(seen).from() == 0) {
        arrive(seen, step, added, removed);
      } else {
        arriving.add(new Due(catalog.get(seen).from(), seen));
      }
    }
    while (isDue(arriving, step)) {
      arrive(arriving.remove().item(), step, added, removed);
    }
    while (isDue(expiring, step)) {
      int item = expiring.remove().item();
      if (available.get(item)) {
        available.clear(item);
        removed.add(item);
      }
    }
    return new Change(removed.toIntArray(), added.toIntArray());
  }

  private void arrive(int item, long step, IntArrayList added, IntArrayList removed) {
    long until = catalog.get(item).until();
    if (until <= step) {
      removed.add(item);
      return;
    }
    available.set(item);
    added.add(item);
    if (until < Long.MAX_VALUE) {
      expiring.add(new Due(until, item));
    }
  }
}
