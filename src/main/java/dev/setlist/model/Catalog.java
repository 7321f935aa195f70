package dev.setlist.model;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The items that a function-arriving run chooses from, numbered in the order that breaks ties.
 *
 * <p>It only grows. Any number of threads may read it, but not while one adds.
 */
public final class Catalog {
  private final Object2IntOpenHashMap<String> indexes = new Object2IntOpenHashMap<>(16, 0.5f);
  private final List<Item> items = new ArrayList<>();

  /** Appends the item unless its id is already in the catalog. Returns whether it was added. */
  public boolean add(Item item) {
    if (indexes.containsKey(item.id())) {
      return false;
    }
    Limits.check("the number of items", items.size() + 1L, 0, Limits.CATALOG_ITEMS);
    indexes.put(item.id(), items.size());
    return items.add(item);
  }

  /** The item's index, or -1 if it is not in the catalog. */
  public int indexOf(String id) {
    return indexes.getOrDefault(id, -1);
  }

  public Item get(int index) {
    return items.get(index);
  }

  public int size() {
    return items.size();
  }

  public List<Item> items() {
    return Collections.unmodifiableList(items);
  }
}
