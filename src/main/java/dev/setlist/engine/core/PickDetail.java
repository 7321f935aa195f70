package dev.setlist.engine.core;

import org.jspecify.annotations.Nullable;

/**
 * What a review needs to know of a pick, and cannot work out again. The names are stored.
 *
 * @param number the position of a pool's item among all of the run's items, or else -1
 * @param expected what the policy expected the pick to add, or null if it was told the truth
 * @param outside whether a caller chose the item, in place of the policy
 */
public record PickDetail(long number, @Nullable Double expected, boolean outside) {
  public static final PickDetail NONE = new PickDetail(-1, null, false);

  public PickDetail fromOutside() {
    return new PickDetail(number, expected, true);
  }
}
