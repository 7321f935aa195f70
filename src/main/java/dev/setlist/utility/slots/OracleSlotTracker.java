package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One demand with a user's own utility, which is asked for the value of whole sets. */
final class OracleSlotTracker implements SlotTracker {
  private final int index;
  private final Demand demand;
  private final SlotSet slots;
  private final @Nullable Set<String> named;
  private final Map<Item, Integer> seen = new LinkedHashMap<>();
  private double value;

  OracleSlotTracker(int index, Demand demand, SlotSet slots) {
    this.index = index;
    this.demand = demand;
    this.slots = slots;
    this.named = demand.utility().namedItems().map(Set::copyOf).orElse(null);
  }

  @Override
  public void addGains(IndexedItem profile, DemandGains gains) {
    if (matters(profile) && seen.putIfAbsent(profile.item(), 1) == null) {
      double gain = evaluate() - value;
      seen.remove(profile.item());
      gains.add(index, gain > Limits.ROUNDING * value ? demand.weight() * gain : 0);
    }
  }

  @Override
  public void update(IndexedItem profile, int slot, int change) {
    if (matters(profile) && slots.contains(slot)) {
      seen.merge(profile.item(), change, (times, more) -> times + more == 0 ? null : times + more);
      value = evaluate();
    }
  }

  private boolean matters(IndexedItem profile) {
    return named == null || named.contains(profile.item().id());
  }

  private double evaluate() {
    double worth = demand.utility().value(Collections.unmodifiableSet(seen.keySet()));
    return Limits.check("a utility's value", worth, 0, Limits.MAGNITUDE);
  }
}
