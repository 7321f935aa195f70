package dev.setlist.model;

import java.util.NavigableMap;

/**
 * A constraint that starts some items at exact steps. No item runs over such a step. Other
 * constraints count these starts, and cannot bar them.
 */
public interface FixedStarts extends AnyConstraint {
  /** The id of the item that starts at each of those steps. */
  NavigableMap<Long, String> picks();
}
