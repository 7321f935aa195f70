package dev.setlist.spi;

import java.util.function.IntPredicate;

/** A rule that chooses an item for a step that the policy leaves empty. */
public interface FillingRule extends Rule {
  /**
   * Returns an allowed item, or {@link #NONE}.
   *
   * @param allowed the items that may start now
   * @param gone the items that will never be allowed again
   */
  int fill(IntPredicate allowed, IntPredicate gone);
}
