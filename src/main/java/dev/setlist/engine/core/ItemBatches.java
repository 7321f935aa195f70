package dev.setlist.engine.core;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a scenario's items in batches, because passing single items between threads is slow. */
final class ItemBatches implements AutoCloseable {
  static final int MAX_ITEMS = 512;

  /** The max covers and vector components in a batch, which bounds the memory of large items. */
  private static final int MAX_VALUES = 1 << 16;

  private final Iterable<Item> source;

  /** Opened at the first batch, so that a failure to open still leads to {@link #close}. */
  private @Nullable Iterator<Item> opened;

  ItemBatches(Scenario scenario) {
    source = scenario.items();
  }

  /** Returns up to {@code max} items, or fewer if the producer is not ready. Empty at the end. */
  List<Item> next(int max) {
    if (opened == null) {
      opened = source.iterator();
    }
    Iterator<Item> items = opened;
    List<Item> batch = new ArrayList<>();
    int values = 0;
    while (batch.size() < max
        && values < MAX_VALUES
        && (batch.isEmpty() || !(items instanceof ItemStream stream) || stream.isReady())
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
    if (opened instanceof ItemStream stream) {
      stream.close();
    }
  }
}
