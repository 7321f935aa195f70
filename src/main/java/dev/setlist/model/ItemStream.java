package dev.setlist.model;

import java.util.Iterator;

/** Items from a file or a pipe: an iterator that may have to wait, and must be closed. */
public interface ItemStream extends Iterator<Item>, AutoCloseable {
  /** Whether the next item can be read without waiting for the producer. */
  boolean isReady();

  @Override
  void close();
}
