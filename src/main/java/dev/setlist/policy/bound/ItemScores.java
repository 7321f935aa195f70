package dev.setlist.policy.bound;

import java.util.stream.IntStream;

/**
 * Each item's prices summed over the demands that see one step, less its charge. Only the items
 * that such a demand has a price for are listed, in adjacent entries, so that a scan is fast.
 */
final class ItemScores {
  /**
   * Each sum is rounded up by this share. Otherwise, adding and then removing a large price could
   * lose a small one to rounding, and make the bound too low.
   */
  private static final double ROUNDING = Math.ulp(1.0);

  /** This and the next two arrays are indexed by entry. The first {@link #size} are in use. */
  final int[] items;

  final double[] scores;
  final int[] durations;
  int size;

  private final ConstraintPrices prices;
  private final int[] durationOfItem;
  private final int[] entryOfItem;
  private final int[] demandsOfItem;

  ItemScores(int itemCount, ConstraintPrices prices, StartTimes starts) {
    this.prices = prices;
    items = new int[itemCount];
    scores = new double[itemCount];
    durations = new int[itemCount];
    durationOfItem = IntStream.range(0, itemCount).map(starts::duration).toArray();
    entryOfItem = new int[itemCount];
    demandsOfItem = new int[itemCount];
  }

  /** The score of an item that has no charge. */
  double ofUncharged(int item) {
    return demandsOfItem[item] == 0 ? 0 : scores[entryOfItem[item]];
  }

  /** Adds a demand's prices if the sign is 1, and removes them if it is -1. */
  void add(Envelope envelope, int sign) {
    for (int position = 0; position < envelope.items.length; position++) {
      int item = envelope.items[position];
      if (demandsOfItem[item] == 0) {
        entryOfItem[item] = size;
        items[size] = item;
        durations[size] = durationOfItem[item];
        scores[size++] = -prices.charge(item);
      }
      int entry = entryOfItem[item];
      double sum = scores[entry] + sign * envelope.prices[position];
      scores[entry] = sum > 0 ? sum * (1 + ROUNDING) : sum;
      demandsOfItem[item] += sign;
      if (demandsOfItem[item] == 0) {
        items[entry] = items[--size];
        scores[entry] = scores[size];
        durations[entry] = durations[size];
        entryOfItem[items[entry]] = entry;
      }
    }
  }
}
