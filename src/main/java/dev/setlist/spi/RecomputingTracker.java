package dev.setlist.spi;

import dev.setlist.model.Catalog;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import java.util.stream.IntStream;

/** A gain tracker that asks a {@link ServedSet} for every open gain after each placement. */
final class RecomputingTracker implements GainTracker {
  private final Utility utility;
  private final ServedSet served;
  private final double weight;
  private final Catalog catalog;
  private int[] items = {};
  private double[] gains = {};

  RecomputingTracker(Utility utility, ServedSet served, double weight, Catalog catalog) {
    this.utility = utility;
    this.served = served;
    this.weight = weight;
    this.catalog = catalog;
  }

  @Override
  public Gains offer() {
    int[] candidates =
        utility
            .namedItems()
            .map(
                ids -> ids.stream().mapToInt(catalog::indexOf).filter(item -> item >= 0).distinct())
            .orElseGet(
                () ->
                    IntStream.range(0, catalog.size())
                        .filter(item -> catalog.get(item).from() < Long.MAX_VALUE))
            .toArray();
    double[] found = new double[candidates.length];
    int size = 0;
    for (int item : candidates) {
      double gain = gainOf(item);
      if (gain > 0) {
        candidates[size] = item;
        found[size++] = gain;
      }
    }
    Gains offer = Gains.first(size, candidates, found);
    items = offer.keys();
    gains = offer.values().clone();
    return offer;
  }

  @Override
  public Gains serve(int position) {
    served.add(catalog.get(items[position]));
    gains[position] = 0;
    double total = utility();
    int[] keys = new int[items.length];
    double[] changes = new double[items.length];
    int size = 0;
    for (int other = 0; other < items.length; other++) {
      double gain = gains[other] == 0 ? 0 : gainOf(items[other]);
      if (gain > gains[other] + Limits.ROUNDING * (total + gain)) {
        throw new IllegalStateException(
            "the utility is not submodular: the gain of " + catalog.get(items[other]) + " rose");
      }
      if (gain < gains[other]) {
        gains[other] = gain;
        keys[size] = other;
        changes[size++] = gain;
      }
    }
    return Gains.first(size, keys, changes);
  }

  @Override
  public double utility() {
    return weight * served.value();
  }

  private double gainOf(int item) {
    return weight * Limits.check("a gain", served.gain(catalog.get(item)), 0, Limits.MAGNITUDE);
  }
}
