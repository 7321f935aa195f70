package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import dev.setlist.model.ItemStream;
import java.util.Iterator;
import java.util.function.LongConsumer;

/** One reading of a source of items. At its end it closes the source and reports the count. */
final class CountedItems implements ItemStream {
  private final Iterator<Item> items;
  private final LongConsumer atEnd;
  private long count;

  CountedItems(Iterable<Item> source, LongConsumer atEnd) {
    items = source.iterator();
    this.atEnd = atEnd;
  }

  @Override
  public boolean hasNext() {
    boolean more = items.hasNext();
    if (!more) {
      close();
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
    return !(items instanceof ItemStream stream) || stream.isReady();
  }

  @Override
  public void close() {
    if (items instanceof ItemStream stream) {
      stream.close();
    }
  }
}
