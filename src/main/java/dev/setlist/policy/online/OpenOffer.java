package dev.setlist.policy.online;

import dev.setlist.spi.Gains;

/**
 * The gains that one demand has reported and that still stand. Whoever runs the demand extends this
 * with the way to reach it.
 */
public class OpenOffer {
  int[] items = Gains.NONE.keys();
  double[] gains = Gains.NONE.values();

  /** The step at which its budget runs out, as it last reported. It may leave before. */
  public long budgetEnd;

  /** Its number among the open accounts, or -1. */
  int number = -1;
}
