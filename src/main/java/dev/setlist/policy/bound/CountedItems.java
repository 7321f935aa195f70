package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import dev.setlist.model.JoinedItems;
import java.util.List;
import java.util.function.LongConsumer;

/** One reading of a source of items. At its end it closes the source and reports the count. */
final class CountedItems implements ItemStream {
  private final ItemStream items;
  private final LongConsumer atEnd;
  private long count;

  CountedItems(Iterable<Item> source, LongConsumer atEnd) {
    items = new JoinedItems(List.of(source));
    this.atEnd = atEnd;
  }

  @Override
  public boolean hasNext() {
    boolean more = items.hasNext();
    if (!more) {
      atEnd.accept(count);
    }
    return more;
  }

  @Override
  public Item next() {
    count++;
    return items.next();
  }

  @Override
  public boolean isReady() {
    return items.isReady();
  }

  @Override
  public void close() {
    items.close();
  }
}
