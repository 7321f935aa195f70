package dev.setlist.spi;

/**
 * One demand's marginal gains, kept up to date as it is served. All figures include its weight.
 *
 * <p>Submodularity keeps this small: a gain never rises, so an item that is not in the opening
 * offer never matters, and serving an item that gains nothing changes nothing. Not thread-safe.
 */
public interface GainTracker {
  /** The items that gain before anything is served. Called once, first. */
  Gains offer();

  /**
   * Serves the item at this position of the offer, whose gain must still be positive and is 0 from
   * now on. Returns the new gains of the other positions that changed.
   */
  Gains serve(int position);

  /** The utility of what was served so far. */
  double utility();
}
