package dev.setlist.spi;

import dev.setlist.model.Catalog;
import dev.setlist.model.Utility;

/**
 * One demand's marginal gains, kept up to date as it is served. All figures include its weight. Not
 * thread-safe.
 *
 * <p>A gain never rises, because the utility is submodular. So an item that is not in the opening
 * offer never matters, and serving an item that gains nothing changes nothing.
 */
public interface GainTracker {
  /**
   * Returns the items that gain before anything is served. It is called once, first. An equal
   * utility must offer them in the same order, because stored runs refer to their positions.
   */
  Gains offer();

  /**
   * Serves the item at this position of the offer. Its gain must still be positive, and is 0 from
   * now on. Returns the new gains of the other positions that changed.
   */
  Gains serve(int position);

  /** The utility of what was served so far. */
  double utility();

  /** A tracker that asks the served set for every open gain after each placement. */
  static GainTracker recomputing(Utility utility, ServedSet empty, double weight, Catalog catalog) {
    return new RecomputingTracker(utility, empty, weight, catalog);
  }
}
