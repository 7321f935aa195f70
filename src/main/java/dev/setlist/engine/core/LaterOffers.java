package dev.setlist.engine.core;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.policy.online.AvailableItems;
import dev.setlist.policy.online.OfferPositions;
import dev.setlist.spi.Feature;
import dev.setlist.utility.tracking.FeatureIndex;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Offers each item that arrives during the run to the active demands that can gain from it, and to
 * no others.
 */
final class LaterOffers {
  private final AvailableItems items;
  private final Catalog catalog;

  /** Built for the first later item, because most runs have none. */
  private @Nullable FeatureIndex<DemandHandle> demands;

  LaterOffers(AvailableItems items) {
    this.items = items;
    catalog = items.catalog();
  }

  /** What the actor of an arriving demand starts with. */
  DemandActor.Start startOf(Demand demand, CoordinatorState.@Nullable ActiveDemand saved) {
    int[] later =
        DemandHandle.canGain(demand)
            ? items.laterItemsFor(demand.utility())
            : IntArrays.EMPTY_ARRAY;
    if (saved != null) {
      return new DemandActor.Start(
          saved.served(), saved.servedItems(), later, itemsAt(IntStream.of(later)));
    }
    return later.length == 0
        ? DemandActor.Start.PLAIN
        : new DemandActor.Start(
            DemandHandle.NOTHING_SERVED, List.of(), later, itemsAt(IntStream.of(later)));
  }

  void add(DemandHandle handle) {
    if (demands != null && DemandHandle.canGain(handle.demand)) {
      demands.add(handle, wanted(handle));
    }
  }

  void remove(DemandHandle handle) {
    if (demands != null) {
      demands.remove(handle, wanted(handle));
    }
  }

  private static Optional<List<Feature>> wanted(DemandHandle handle) {
    return UtilityTypes.wantedFeatures(handle.demand.utility());
  }

  /** Returns the demands that were asked, in order of arrival. Each owes a report. */
  Collection<DemandHandle> offer(int[] added, Collection<DemandHandle> active) {
    Map<DemandHandle, IntArrayList> offers = new TreeMap<>(DemandHandle.IN_ORDER_OF_ARRIVAL);
    for (int item : added) {
      if (items.isLater(item)) {
        for (DemandHandle handle : index(active).find(Feature.of(catalog.get(item)))) {
          offers.computeIfAbsent(handle, none -> new IntArrayList()).add(item);
        }
      }
    }
    offers.forEach((handle, offered) -> send(handle, offered.toIntArray()));
    return offers.keySet();
  }

  private FeatureIndex<DemandHandle> index(Collection<DemandHandle> active) {
    if (demands == null) {
      demands = new FeatureIndex<>();
      active.forEach(this::add);
    }
    return demands;
  }

  private void send(DemandHandle handle, int[] offered) {
    // A new tracker must learn of the items that still gain, too.
    int[] kept = handle.servedItems == null ? changeTracker(handle) : IntArrays.EMPTY_ARRAY;
    int[] positions =
        IntStream.concat(IntStream.of(kept), IntStream.of(OfferPositions.reserve(handle, offered)))
            .toArray();
    handle.actor.tell(
        new DemandActor.NewItems(positions, itemsAt(handle, IntStream.of(positions))));
  }

  private int[] changeTracker(DemandHandle handle) {
    List<Item> served =
        List.of(itemsAt(handle, Arrays.stream(handle.served, 0, handle.usefulItems)));
    handle.servedItems = new ArrayList<>(served);
    handle.served = DemandHandle.NOTHING_SERVED;
    handle.actor.tell(new DemandActor.ExpectItems(served));
    return OfferPositions.inUse(handle);
  }

  private Item[] itemsAt(DemandHandle handle, IntStream positions) {
    return itemsAt(positions.map(position -> OfferPositions.itemAt(handle, position)));
  }

  private Item[] itemsAt(IntStream indexes) {
    return indexes.mapToObj(catalog::get).toArray(Item[]::new);
  }
}
