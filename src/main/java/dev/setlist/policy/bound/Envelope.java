package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import java.util.Set;

/**
 * A flat fee and a price for each item, such that a demand's utility of any set is at most the fee
 * plus the prices of the set's items. There are many such, and it can move among them.
 */
abstract class Envelope {
  /** The indexes of the items that may have a price. */
  final int[] items;

  final double[] prices;
  double fee;

  Envelope(int[] items) {
    this.items = items;
    this.prices = new double[items.length];
  }

  /** Becomes exact for this set: its utility is the fee, and each other item costs its gain. */
  abstract void touch(Set<Item> served);

  /**
   * Moves towards a lower bound.
   *
   * @param plays how often the demand would get each item, were each step sold to its best bidder
   */
  abstract void improve(double[] plays, GradientStep stride);
}
