package dev.setlist.constraint;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.spi.GroupLimit;
import dev.setlist.spi.Rule;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A {@link WindowRule} for a run with a pool. It remembers only the items in the window, so it
 * keeps nothing for the others that the pool drops.
 */
final class PoolWindowRule implements Rule {
  private record Placement(long step, Item item) {}

  private final GroupLimit limit;
  private final Catalog catalog;
  private final Deque<Placement> recent = new ArrayDeque<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private List<Item> restoredItems = List.of();

  PoolWindowRule(GroupLimit limit, Catalog catalog) {
    this.limit = limit;
    this.catalog = catalog;
  }

  @Override
  public boolean allows(int item, long step) {
    String group = limit.groupOf(catalog.get(item));
    return group == null || counts.getOrDefault(group, 0) < limit.limitOf(group);
  }

  @Override
  public void advance(int item, long step) {
    if (item != NONE) {
      add(new Placement(step, catalog.get(item)));
    }
    if (!recent.isEmpty() && recent.element().step() + limit.window() <= step + 1) {
      count(recent.remove().item(), -1);
    }
  }

  private void add(Placement placement) {
    recent.add(placement);
    count(placement.item(), 1);
  }

  private void count(Item item, int change) {
    String group = limit.groupOf(item);
    if (group != null) {
      counts.merge(group, change, (count, more) -> count + more == 0 ? null : count + more);
    }
  }

  @Override
  public List<Item> saveItems() {
    return recent.stream().map(Placement::item).toList();
  }

  @Override
  public double[] save() {
    return recent.stream().mapToDouble(placement -> (double) placement.step()).toArray();
  }

  @Override
  public void restoreItems(List<Item> saved) {
    restoredItems = saved;
  }

  @Override
  public void restore(double[] steps) {
    for (int i = 0; i < steps.length; i++) {
      add(new Placement((long) steps[i], restoredItems.get(i)));
    }
    restoredItems = List.of();
  }
}
