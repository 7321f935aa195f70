package dev.setlist.policy.online;

import dev.setlist.spi.Gains;

/** The gains that one demand currently offers. The engine extends it with the demand's actor. */
public class OpenOffer {
  int[] items = Gains.NONE.keys();
  double[] gains = Gains.NONE.values();

  /** The step at which the demand arrived. */
  public long arrival;

  /**
   * The step at which the budget runs out, or {@link Long#MAX_VALUE}. The demand may leave earlier.
   */
  public long budgetEnd;

  /** The demand's arrival, or else the step after the end of the last item that it gained from. */
  public long waitingSince;

  /** The number of this offer on the board, or -1 if it is not on the board. */
  int number = -1;

  /** The position at which the search for a free one goes on. */
  int nextFree;
}
