package dev.setlist.policy.bound;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * For any submodular utility: a blend of the envelope that is exact for the empty set and the one
 * that is exact for a given set.
 */
final class OracleEnvelope extends Envelope {
  private final Demand demand;
  private final List<Item> catalog;
  private final double[] alone;
  private final double[] added;
  private final float[] speed = new float[1];
  private double valueOfSet;
  private double shareOfSet;

  OracleEnvelope(Demand demand, List<Item> catalog, int[] items) {
    super(items);
    this.demand = demand;
    this.catalog = catalog;
    alone = new double[items.length];
    added = new double[items.length];
    gains(Set.of(), alone);
  }

  @Override
  void touch(Set<Item> served) {
    valueOfSet = gains(served, added);
    shareOfSet = 1;
    reprice();
  }

  /** Returns the set's value. */
  private double gains(Set<Item> set, double[] into) {
    Set<Item> more = new LinkedHashSet<>(set);
    double value = value(more);
    for (int position = 0; position < items.length; position++) {
      Item item = catalog.get(items[position]);
      into[position] = 0;
      if (more.add(item)) {
        into[position] = Math.max(0, value(more) - value);
        more.remove(item);
      }
    }
    return value;
  }

  private double value(Set<Item> set) {
    double value = demand.utility().value(Collections.unmodifiableSet(set));
    return demand.weight() * Limits.check("a utility's value", value, 0, Limits.MAGNITUDE);
  }

  @Override
  void improve(double[] plays, GradientStep stride) {
    double saved = 0;
    for (int position = 0; position < items.length; position++) {
      saved += plays[position] * (alone[position] - added[position]);
    }
    shareOfSet = valueOfSet > 0 ? stride.share(shareOfSet, saved / valueOfSet - 1, speed, 0) : 0;
    reprice();
  }

  private void reprice() {
    fee = shareOfSet * valueOfSet;
    Arrays.setAll(
        prices, position -> shareOfSet * added[position] + (1 - shareOfSet) * alone[position]);
  }
}
