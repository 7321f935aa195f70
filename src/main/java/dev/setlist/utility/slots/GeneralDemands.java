package dev.setlist.utility.slots;

import dev.setlist.model.Demand;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * The demands whose utility has no index of its own here. An item is offered only to the demands
 * that name it, and to those that name no items.
 */
final class GeneralDemands {
  private final List<Supplier<SlotTracker>> factories = new ArrayList<>();

  // These two hold positions in factories.
  private final IntArrayList forEveryItem = new IntArrayList();
  private final Map<String, IntArrayList> byItem = new HashMap<>();

  void add(int index, Demand demand, SlotSet slots) {
    int position = factories.size();
    factories.add(() -> new GeneralSlotTracker(index, demand, slots));
    Optional<List<String>> named = demand.utility().namedItems();
    if (named.isEmpty()) {
      forEveryItem.add(position);
    }
    for (String id : new HashSet<>(named.orElse(List.of()))) {
      byItem.computeIfAbsent(id, absent -> new IntArrayList(1)).add(position);
    }
  }

  boolean isEmpty() {
    return factories.isEmpty();
  }

  SlotTracker newTracker() {
    SlotTracker[] trackers = factories.stream().map(Supplier::get).toArray(SlotTracker[]::new);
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
