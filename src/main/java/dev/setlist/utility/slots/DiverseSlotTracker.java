package dev.setlist.utility.slots;

import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Tracks one diverse demand: the items that it sees, and their max similarity to each base. */
final class DiverseSlotTracker implements SlotTracker {
  private final int demand;
  private final SlotSet slots;
  private final int queryFamily;
  private final int basesFamily;
  private final double relevanceWeight;
  private final double baseWeight;
  private final double[] nearest;
  private final List<IndexedItem> seen = new ArrayList<>();

  private DiverseSlotTracker(
      int demand, SlotSet slots, double weight, Diverse function, int query, int bases) {
    this.demand = demand;
    this.slots = slots;
    this.queryFamily = query;
    this.basesFamily = bases;
    this.nearest = new double[function.bases().size()];
    this.relevanceWeight = weight * (1 - function.tradeoff());
    this.baseWeight = weight * function.tradeoff() * function.slots() / nearest.length;
  }

  static Supplier<SlotTracker> factory(
      int demand, SlotSet slots, double weight, Diverse function, SimilarityIndex index) {
    int query = index.register(List.of(function.query()), function.shift());
    int bases = index.register(function.bases(), function.shift());
    return () -> new DiverseSlotTracker(demand, slots, weight, function, query, bases);
  }

  @Override
  public void addGains(IndexedItem indexed, DemandGains gains) {
    if (seen.contains(indexed)) {
      return;
    }
    double[] similarities = indexed.similarities[basesFamily];
    double improvement = 0;
    for (int base = 0; base < nearest.length; base++) {
      double difference = similarities[base] - nearest[base];
      // Twice the positive part, with no branch to mispredict.
      improvement += difference + Math.abs(difference);
    }
    gains.add(
        demand,
        relevanceWeight * indexed.similarities[queryFamily][0] + baseWeight * improvement / 2);
  }

  @Override
  public void update(IndexedItem indexed, int slot, int change) {
    if (!slots.contains(slot)) {
      return;
    }
    if (change > 0) {
      seen.add(indexed);
      updateNearest(indexed);
    } else {
      seen.remove(indexed);
      Arrays.fill(nearest, 0);
      seen.forEach(this::updateNearest);
    }
  }

  private void updateNearest(IndexedItem indexed) {
    double[] similarities = indexed.similarities[basesFamily];
    for (int base = 0; base < nearest.length; base++) {
      nearest[base] = Math.max(nearest[base], similarities[base]);
    }
  }
}
