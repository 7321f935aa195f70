package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The envelope of any submodular utility. It is a weighted mean of two envelopes: one that is exact
 * for the empty set, and one that is exact for a given set.
 */
final class OracleEnvelope extends Envelope {
  private final Demand demand;
  private final List<Item> catalog;
  private final Predicate<String> repeated;
  private final double[] alone;
  private final double[] added;
  private final float[] speed = new float[1];
  private double valueOfSet;
  private double shareOfSet;

  /**
   * @param repeated the ids that several items have, which may differ in content
   */
  OracleEnvelope(Demand demand, List<Item> catalog, int[] items, Predicate<String> repeated) {
    super(items);
    this.repeated = repeated;
    this.demand = demand;
    this.catalog = catalog;
    alone = new double[items.length];
    added = new double[items.length];
    gains(Set.of(), alone);
  }

  @Override
  void makeExactAt(Set<Item> served) {
    valueOfSet = gains(served, added);
    shareOfSet = 1;
    reprice();
  }

  /** Fills in each item's gain given the set, and returns the set's value. */
  private double gains(Set<Item> set, double[] into) {
    ServedSet served = UtilityTypes.newServedSet(demand.utility());
    set.forEach(served::add);
    for (int position = 0; position < items.length; position++) {
      Item item = catalog.get(items[position]);
      if (set.contains(item)) {
        into[position] = repeated.test(item.id()) ? alone[position] : 0;
      } else {
        into[position] = demand.weight() * Math.max(0, served.gain(item));
      }
    }
    return demand.weight() * served.value();
  }

  @Override
  void improve(double[] plays, GradientStep step) {
    double saved = 0;
    for (int position = 0; position < items.length; position++) {
      saved += plays[position] * (alone[position] - added[position]);
    }
    shareOfSet = valueOfSet > 0 ? step.share(shareOfSet, saved / valueOfSet - 1, speed, 0) : 0;
    reprice();
  }

  private void reprice() {
    constant = shareOfSet * valueOfSet;
    Arrays.setAll(
        prices, position -> shareOfSet * added[position] + (1 - shareOfSet) * alone[position]);
  }
}
