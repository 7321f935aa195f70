package dev.setlist.model;

/**
 * A constraint that has one listed item placed whenever it falls due, and at no other time. Other
 * constraints neither bar nor count that item, and a pool always holds it.
 */
public interface DueTimes extends AnyConstraint {
  /** The item's id. */
  String item();

  /** The first step after this one at which the item falls due, or {@link Long#MAX_VALUE}. */
  long nextDue(long step);

  /** By how many steps an item in progress may delay it, or {@link Long#MAX_VALUE} for any. */
  default long late() {
    return Long.MAX_VALUE;
  }
}
