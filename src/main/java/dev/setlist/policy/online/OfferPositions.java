package dev.setlist.policy.online;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds room in an open offer for later items. A position whose gain is 0 is free. */
public final class OfferPositions {
  private OfferPositions() {}

  public static int itemAt(OpenOffer offer, int position) {
    return offer.items[position];
  }

  /** The positions that still gain. */
  public static int[] inUse(OpenOffer offer) {
    return IntStream.range(0, offer.gains.length)
        .filter(position -> offer.gains[position] > 0)
        .toArray();
  }

  /** Puts the items at free positions, and returns those. Set their gains before the next call. */
  public static int[] reserve(OpenOffer offer, int[] items) {
    if (countFree(offer, items.length) < items.length) {
      offer.nextFree = 0;
      // Spare room keeps the cost of these searches constant for each item.
      int length = offer.gains.length;
      int missing = items.length + length / 4 - countFree(offer, length);
      if (missing > 0) {
        offer.items = Arrays.copyOf(offer.items, length + missing);
        offer.gains = Arrays.copyOf(offer.gains, length + missing);
      }
    }
    int[] positions = new int[items.length];
    for (int i = 0; i < items.length; offer.nextFree++) {
      if (offer.gains[offer.nextFree] == 0) {
        offer.items[offer.nextFree] = items[i];
        positions[i++] = offer.nextFree;
      }
    }
    return positions;
  }

  private static int countFree(OpenOffer offer, int enough) {
    int free = 0;
    for (int position = offer.nextFree;
        position < offer.gains.length && free < enough;
        position++) {
      free += offer.gains[position] == 0 ? 1 : 0;
    }
    return free;
  }
}
