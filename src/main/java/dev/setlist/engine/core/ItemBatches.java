package dev.setlist.engine.core;

import akka.NotUsed;
import akka.stream.javadsl.Source;
import dev.setlist.model.Embedding;
import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.Scenario;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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
    this(scenario.items());
  }

  ItemBatches(Iterable<Item> source) {
    this.source = source;
  }

  /**
   * The batches as a stream. It reads on the leased thread, where it may block, and then closes the
   * lease.
   */
  static Source<List<Item>, NotUsed> stream(Iterable<Item> items, RunDispatchers.Lease reading) {
    return Source.unfoldResource(
        () -> new ItemBatches(items),
        batches -> Optional.of(batches.next(MAX_ITEMS)).filter(batch -> !batch.isEmpty()),
        batches -> {
          reading.close();
          batches.close();
        });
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
