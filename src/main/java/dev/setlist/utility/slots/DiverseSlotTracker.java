package dev.setlist.utility.slots;

import dev.setlist.utility.Diverse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** One diverse demand: the items that it sees, and how near they come to each base. */
final class DiverseSlotTracker implements SlotTracker {
  private final int demand;
  private final SlotSet slots;
  private final int queryFamily;
  private final int basesFamily;
  private final double relevanceWorth;
  private final double baseWorth;
  private final double[] nearest;
  private final List<IndexedItem> seen = new ArrayList<>();

  private DiverseSlotTracker(
      int demand,
      SlotSet slots,
      double weight,
      Diverse function,
      int queryFamily,
      int basesFamily) {
    this.demand = demand;
    this.slots = slots;
    this.queryFamily = queryFamily;
    this.basesFamily = basesFamily;
    this.nearest = new double[function.bases().size()];
    this.relevanceWorth = weight * (1 - function.tradeoff());
    this.baseWorth = weight * function.tradeoff() * function.slots() / nearest.length;
  }

  static Supplier<SlotTracker> maker(
      int demand, SlotSet slots, double weight, Diverse function, SimilarityIndex index) {
    int query = index.register(List.of(function.query()), function.shift());
    int bases = index.register(function.bases(), function.shift());
    return () -> new DiverseSlotTracker(demand, slots, weight, function, query, bases);
  }

  @Override
  public void addGains(IndexedItem profile, DemandGains gains) {
    if (seen.contains(profile)) {
      return;
    }
    double[] similarities = profile.similarities[basesFamily];
    double lead = 0;
    for (int base = 0; base < nearest.length; base++) {
      double ahead = similarities[base] - nearest[base];
      // Twice the positive part, with no branch to mispredict.
      lead += ahead + Math.abs(ahead);
    }
    gains.add(demand, relevanceWorth * profile.similarities[queryFamily][0] + baseWorth * lead / 2);
  }

  @Override
  public void update(IndexedItem profile, int slot, int change) {
    if (!slots.contains(slot)) {
      return;
    }
    if (change > 0) {
      seen.add(profile);
      approach(profile);
    } else {
      seen.remove(profile);
      Arrays.fill(nearest, 0);
      seen.forEach(this::approach);
    }
  }

  private void approach(IndexedItem profile) {
    double[] similarities = profile.similarities[basesFamily];
    for (int base = 0; base < nearest.length; base++) {
      nearest[base] = Math.max(nearest[base], similarities[base]);
    }
  }
}
