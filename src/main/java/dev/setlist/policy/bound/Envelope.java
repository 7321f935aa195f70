package dev.setlist.policy.bound;

import dev.setlist.model.Item;
import java.util.Set;

/**
 * A linear upper bound on one demand's utility: a constant and a price for each item, such that the
 * utility of any set is at most the constant plus the prices of the set's items. No price is
 * negative, so an item that is served twice may count twice.
 */
abstract class Envelope {
  /** The indexes of the items that may have a price. */
  final int[] items;

  /** By position in {@link #items}. */
  final double[] prices;

  double constant;

  Envelope(int[] items) {
    this.items = items;
    this.prices = new double[items.length];
  }

  /** Makes the constant the utility of this set, and each price the item's gain on top of it. */
  abstract void makeExactAt(Set<Item> served);

  /**
   * Changes the constant and the prices towards a lower bound.
   *
   * @param plays how often the best sequence at the current prices serves each item to the demand
   */
  abstract void improve(double[] plays, GradientStep step);
}
