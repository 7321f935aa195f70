package dev.setlist.spi;

import dev.setlist.model.Item;

/** One constraint on the set of items in a ranking, together with the current set. */
public interface Matroid {
  /** Whether the item can join the set as it is. */
  boolean admits(Item entering);

  /** Whether an item that is not admitted would be, once this member had left. */
  boolean makesRoom(Item member, Item entering);

  void add(Item item);

  void remove(Item item);
}
