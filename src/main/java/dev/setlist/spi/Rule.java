package dev.setlist.spi;

/** Enforces one constraint during a function-arriving run. Items are catalog indexes. */
public interface Rule {
  /** Stands for no item. */
  int NONE = -1;

  /** Whether the item may be placed at this step, which is the next to be decided. */
  boolean allows(int item, long step);

  /**
   * Called once for each step, in order, with the item that starts at it. It is {@link #NONE} for
   * an empty or filled step, and for a forced item.
   */
  default void advance(int item, long step) {}

  /** The state that a stored run needs to resume the rule. */
  default double[] save() {
    return new double[0];
  }

  /** Loads what {@link #save} returned into a new rule. */
  default void restore(double[] saved) {}
}
