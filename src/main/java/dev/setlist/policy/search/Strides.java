package dev.setlist.policy.search;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;

/** Lets the cost and the limits of a search follow its items, however short the steps are. */
final class Strides {
  private static final int STRIDES_IN_ITEM = 24;
  private static final int MAX_STEPS = 25;

  private Strides() {}

  /** How many steps count as one. */
  static int of(Catalog catalog) {
    int[] durations = catalog.items().stream().mapToInt(Item::duration).sorted().toArray();
    return durations.length == 0
        ? 1
        : Math.max(1, Math.min(MAX_STEPS, durations[durations.length / 2] / STRIDES_IN_ITEM));
  }
}
