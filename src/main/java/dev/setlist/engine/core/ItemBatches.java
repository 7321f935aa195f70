package dev.setlist.engine.core;

import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** Reads a scenario's items in small batches, since single items would crawl between threads. */
final class ItemBatches implements AutoCloseable {
  static final int LARGEST = 512;

  /** Covers and vector components in one batch, so that large items do not add up. */
  private static final int MOST_VALUES = 1 << 16;

  private final Iterator<Iterable<Item>> sources;
  private Iterator<Item> current = Collections.emptyIterator();

  ItemBatches(Scenario scenario) {
    sources = scenario.itemSources().iterator();
  }

  /** Up to {@code most} items, and fewer sooner than wait for a producer. Empty at the end. */
  List<Item> next(int most) {
    while (!current.hasNext() && sources.hasNext()) {
      close();
      current = sources.next().iterator();
    }
    List<Item> batch = new ArrayList<>();
    int values = 0;
    while (batch.size() < most
        && values < MOST_VALUES
        && (batch.isEmpty() || isReady())
        && current.hasNext()) {
      Item item = current.next();
      Embedding vector = item.vector();
      values += item.covers().size() + (vector == null ? 0 : vector.length());
      batch.add(item);
    }
    return batch;
  }

  private boolean isReady() {
    return !(current instanceof ItemStream stream) || stream.isReady();
  }

  @Override
  public void close() {
    if (current instanceof ItemStream stream) {
      stream.close();
    }
  }
}
