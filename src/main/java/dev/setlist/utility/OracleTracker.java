package dev.setlist.utility;

import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Utility;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** Tracks a user's own utility by asking it for the value of the served set plus each item. */
final class OracleTracker implements GainTracker {

  private final Utility function;
  private final double weight;
  private final Catalog catalog;
  private final Set<Item> served = new LinkedHashSet<>();
  private final Set<Item> servedView = Collections.unmodifiableSet(served);
  private int[] items = {};
  private double[] gains = {};
  private double value;

  OracleTracker(Utility function, double weight, Catalog catalog) {
    this.function = function;
    this.weight = weight;
    this.catalog = catalog;
  }

  @Override
  public Gains offer() {
    if (evaluate() != 0) {
      throw new IllegalStateException("a utility must be 0 for the empty set");
    }
    int[] candidates =
        function
            .namedItems()
            .map(
                ids -> ids.stream().mapToInt(catalog::indexOf).filter(item -> item >= 0).distinct())
            .orElseGet(() -> IntStream.range(0, catalog.size()))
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
    value = evaluate();
    gains[position] = 0;
    int[] keys = new int[items.length];
    double[] changes = new double[items.length];
    int size = 0;
    for (int other = 0; other < items.length; other++) {
      double gain = gains[other] == 0 ? 0 : gainOf(items[other]);
      if (gain > gains[other] + Limits.ROUNDING * (utility() + gain)) {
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
    return weight * value;
  }

  private double gainOf(int index) {
    Item item = catalog.get(index);
    served.add(item);
    double gain = evaluate() - value;
    served.remove(item);
    if (gain < -Limits.ROUNDING * value) {
      throw new IllegalStateException("the utility falls when " + item + " is added");
    }
    return gain > Limits.ROUNDING * value ? weight * gain : 0;
  }

  private double evaluate() {
    return Limits.check("a utility's value", function.value(servedView), 0, Limits.MAGNITUDE);
  }
}
