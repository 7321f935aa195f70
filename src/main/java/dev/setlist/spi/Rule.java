package dev.setlist.spi;

import dev.setlist.model.Item;
import java.util.List;
import java.util.Optional;

/** Enforces one constraint during a function-arriving run. Items are catalog indexes. */
public interface Rule {
  /** Stands for no item. */
  int NONE = -1;

  /** Whether the item may be placed at this step, which is the next to be decided. */
  boolean allows(int item, long step);

  /** Why it bars the item at this step, if there is more to say than the constraint's sentence. */
  default Optional<String> reason(int item, long step, Phrases phrases) {
    return Optional.empty();
  }

  /**
   * Called once for each step, in order, with the item that starts at it. It is {@link #NONE} for
   * an empty or filled step, and for a pinned item.
   */
  default void advance(int item, long step) {}

  /** Called before {@link #advance} at a step at which a pin starts this item. */
  default void pinned(int item) {}

  /**
   * Called first, in order, for each of {@link dev.setlist.model.Scenario#played} that is not
   * pinned.
   */
  default void playedBefore(Item item, long step) {}

  /** Called when an item becomes available. */
  default void itemAdded(int item) {}

  /**
   * Called when an item expires or a pool drops it. A pool then gives its index to another item.
   */
  default void itemRemoved(int item) {}

  /** The items that a stored run needs to resume the rule, since a pool may have dropped them. */
  default List<Item> saveItems() {
    return List.of();
  }

  /** Loads what {@link #saveItems} returned, before {@link #restore} is called. */
  default void restoreItems(List<Item> saved) {}

  /** The state that a stored run needs to resume the rule. */
  default double[] save() {
    return new double[0];
  }

  /** Loads what {@link #save} returned into a new rule. */
  default void restore(double[] saved) {}
}
