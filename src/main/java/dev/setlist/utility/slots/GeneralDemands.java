package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;

/**
 * The demands whose utility has no index of its own here. An item is offered only to the demands
 * that name it, and to those that name no items.
 */
final class GeneralDemands {
  private final List<Demand> demands;
  private final IntArrayList indexes = new IntArrayList();

  // These two hold positions in indexes.
  private final IntArrayList forEveryItem = new IntArrayList();
  private final Map<String, IntArrayList> byItem = new HashMap<>();

  GeneralDemands(List<Demand> demands) {
    this.demands = demands;
  }

  void add(int index) {
    int position = indexes.size();
    indexes.add(index);
    Optional<List<String>> named = demands.get(index).utility().namedItems();
    if (named.isEmpty()) {
      forEveryItem.add(position);
    }
    for (String id : new HashSet<>(named.orElse(List.of()))) {
      byItem.computeIfAbsent(id, absent -> new IntArrayList(1)).add(position);
    }
  }

  boolean isEmpty() {
    return indexes.isEmpty();
  }

  SlotTracker newTracker(SlotSet[] slots) {
    SlotTracker[] trackers =
        indexes
            .intStream()
            .mapToObj(index -> new GeneralSlotTracker(index, demands.get(index), slots[index]))
            .toArray(SlotTracker[]::new);
    return new SlotTracker() {
      @Override
      public void addGains(IndexedItem item, DemandGains gains) {
        forEachInterested(item, position -> trackers[position].addGains(item, gains));
      }

      @Override
      public void update(IndexedItem item, int slot, int change) {
        forEachInterested(item, position -> trackers[position].update(item, slot, change));
      }
    };
  }

  private void forEachInterested(IndexedItem item, IntConsumer action) {
    forEveryItem.forEach(action);
    IntArrayList naming = byItem.get(item.item().id());
    if (naming != null) {
      naming.forEach(action);
    }
  }
}
