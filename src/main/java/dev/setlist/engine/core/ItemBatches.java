package dev.setlist.engine.core;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.JoinedItems;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.List;

/** Reads a scenario's items in batches, because passing single items between threads is slow. */
final class ItemBatches implements AutoCloseable {
  static final int MAX_ITEMS = 512;

  /** The max covers and vector components in a batch, which bounds the memory of large items. */
  private static final int MAX_VALUES = 1 << 16;

  private final ItemStream items;

  ItemBatches(Scenario scenario) {
    items = new JoinedItems(scenario.itemSources());
  }

  /** Returns up to {@code max} items, or fewer if the producer is not ready. Empty at the end. */
  List<Item> next(int max) {
    List<Item> batch = new ArrayList<>();
    int values = 0;
    while (batch.size() < max
        && values < MAX_VALUES
        && (batch.isEmpty() || items.isReady())
        && items.hasNext()) {
      Item item = items.next();
      Embedding vector = item.vector();
      values += item.covers().size() + (vector == null ? 0 : vector.length());
      batch.add(item);
    }
    return batch;
  }

  @Override
  public void close() {
    items.close();
  }
}
