package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.spi.ServedSet;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tracks one demand with any utility through a {@link ServedSet}. */
final class GeneralSlotTracker implements SlotTracker {
  private final int index;
  private final Demand demand;
  private final SlotSet slots;

  /** How many of the demand's slots hold each item. */
  private final Map<Item, Integer> seen = new LinkedHashMap<>();

  /** Null after a removal, until the next gain is asked for: a served set can only grow. */
  private @Nullable ServedSet served;

  GeneralSlotTracker(int index, Demand demand, SlotSet slots) {
    this.index = index;
    this.demand = demand;
    this.slots = slots;
  }

  @Override
  public void addGains(IndexedItem item, DemandGains gains) {
    if (!seen.containsKey(item.item())) {
      gains.add(index, demand.weight() * served().gain(item.item()));
    }
  }

  @Override
  public void update(IndexedItem item, int slot, int change) {
    if (!slots.contains(slot)) {
      return;
    }
    int before = seen.size();
    seen.merge(item.item(), change, (times, more) -> times + more == 0 ? null : times + more);
    if (seen.size() < before) {
      served = null;
    } else if (seen.size() > before && served != null) {
      served.add(item.item());
    }
  }

  private ServedSet served() {
    if (served == null) {
      served = UtilityTypes.newServedSet(demand.utility());
      seen.keySet().forEach(served::add);
    }
    return served;
  }
}
