package dev.setlist.model;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Reads several sources of items in turn, and closes each stream among them at its end. */
final class JoinedItems implements ItemStream {
  private final Iterator<Iterable<Item>> sources;
  private Iterator<Item> current = Collections.emptyIterator();

  JoinedItems(List<Iterable<Item>> sources) {
    this.sources = sources.iterator();
  }

  @Override
  public boolean hasNext() {
    while (!current.hasNext()) {
      close();
      if (!sources.hasNext()) {
        return false;
      }
      current = sources.next().iterator();
    }
    return true;
  }

  @Override
  public Item next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return current.next();
  }

  /** False at the end of a source too, because opening the next one may wait. */
  @Override
  public boolean isReady() {
    return (!(current instanceof ItemStream stream) || stream.isReady()) && current.hasNext();
  }

  @Override
  public void close() {
    Iterator<Item> closing = current;
    current = Collections.emptyIterator();
    if (closing instanceof ItemStream stream) {
      stream.close();
    }
  }
}
