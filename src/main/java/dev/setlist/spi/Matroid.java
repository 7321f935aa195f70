package dev.setlist.spi;

import dev.setlist.model.Item;

/**
 * Enforces one constraint on the set of items in a ranking. The policies' guarantees need the
 * allowed sets to form a matroid.
 */
public interface Matroid {
  /** Whether the item can join the set as it is. */
  boolean admits(Item entering);

  /** Whether removing this member would let the entering item join. */
  boolean makesRoom(Item member, Item entering);

  void add(Item item);

  void remove(Item item);
}
