package dev.setlist.policy.search;

import java.util.List;

/** The utility of known demands that gain a fixed amount from the first play of each item. */
final class AdditiveUtility extends GapObjective {
  private static final int ENTRIES_IN_UNIT = 3;

  private final OfferIndex index;

  AdditiveUtility(List<Offer> offers, int items) {
    super(items);
    index = new OfferIndex(offers, items);
  }

  /** Sums over the demands that see this play and neither of the others. */
  @Override
  double gain(int item, int before, int step, int after) {
    double gain = 0;
    int first = index.from(item, before, step);
    int entry = first;
    for (; index.hasArrived(entry, item, step); entry++) {
      if (step < index.ends[entry] && index.ends[entry] <= after) {
        gain += index.worths[entry];
      }
    }
    addWork((entry - first) / ENTRIES_IN_UNIT);
    return gain;
  }
}
