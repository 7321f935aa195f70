package dev.setlist.policy.search;

import java.util.List;

/** The entries of some offers, sorted by item and then by arrival. */
final class OfferIndex {
  /** By entry: the position of its offer, that offer's steps, and its worth with weight. */
  final int[] owners;

  final int[] arrivals;
  final int[] ends;
  final double[] worths;

  /** Item i has the entries from first[i] up to, but excluding, first[i + 1]. */
  private final int[] first;

  private final int[] longestStays;

  /**
   * @param offers in order of arrival
   */
  OfferIndex(List<Offer> offers, int items) {
    first = new int[items + 1];
    longestStays = new int[items];
    for (Offer offer : offers) {
      for (int item : offer.gains().keys()) {
        first[item + 1]++;
        longestStays[item] = Math.max(longestStays[item], offer.end() - offer.arrival());
      }
    }
    for (int item = 0; item < items; item++) {
      first[item + 1] += first[item];
    }
    owners = new int[first[items]];
    arrivals = new int[owners.length];
    ends = new int[owners.length];
    worths = new double[owners.length];
    int[] next = first.clone();
    for (int owner = 0; owner < offers.size(); owner++) {
      Offer offer = offers.get(owner);
      for (int i = 0; i < offer.size(); i++) {
        int entry = next[offer.gains().keys()[i]]++;
        owners[entry] = owner;
        arrivals[entry] = offer.arrival();
        ends[entry] = offer.end();
        worths[entry] = offer.gains().values()[i];
      }
    }
  }

  /** The item's first entry that arrives after {@code after} and may still be there at the step. */
  int from(int item, int after, int step) {
    int latestGone = Math.max(after, step - longestStays[item]);
    int low = first[item];
    int high = first[item + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (arrivals[middle] <= latestGone) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether the entry is the item's, and has arrived by the step. */
  boolean hasArrived(int entry, int item, int step) {
    return entry < first[item + 1] && arrivals[entry] <= step;
  }
}
