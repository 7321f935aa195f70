package dev.setlist.policy.bound;

import java.util.Arrays;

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

  /** By entry: the window charge in the current cells, or 0 if it has not been looked up. */
  final double[] knownWindowCharges;

  private final ConstraintPrices prices;
  private final StartTimes starts;
  private final int[] entryOfItem;
  private final int[] demandsOfItem;

  ItemScores(int itemCount, ConstraintPrices prices, StartTimes starts) {
    this.prices = prices;
    this.starts = starts;
    items = new int[itemCount];
    scores = new double[itemCount];
    durations = new int[itemCount];
    knownWindowCharges = new double[itemCount];
    entryOfItem = new int[itemCount];
    demandsOfItem = new int[itemCount];
  }

  /** The score of an item that has no charge. */
  double ofUncharged(int item) {
    return demandsOfItem[item] == 0 ? 0 : scores[entryOfItem[item]];
  }

  /** Forgets the window charges unless they also hold at this step, and returns whether it did. */
  boolean moveTo(int step) {
    boolean changed = prices.moveTo(step);
    if (changed) {
      Arrays.fill(knownWindowCharges, 0, size, 0);
    }
    return changed;
  }

  /** Call {@link #moveTo} first. */
  double windowCharge(int entry) {
    if (knownWindowCharges[entry] == 0) {
      knownWindowCharges[entry] = prices.windowCharge(items[entry]);
    }
    return knownWindowCharges[entry];
  }

  /** Adds a demand's prices if the sign is 1, and removes them if it is -1. */
  void add(Envelope envelope, int sign) {
    for (int position = 0; position < envelope.items.length; position++) {
      int item = envelope.items[position];
      if (demandsOfItem[item] == 0) {
        entryOfItem[item] = size;
        items[size] = item;
        durations[size] = starts.duration(item);
        knownWindowCharges[size] = 0;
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
        knownWindowCharges[entry] = knownWindowCharges[size];
        entryOfItem[items[entry]] = entry;
      }
    }
  }
}
