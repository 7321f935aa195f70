package dev.setlist.engine.core;

import dev.setlist.engine.core.DemandProtocol.NewItems;
import dev.setlist.engine.core.DemandProtocol.OfferAgain;
import dev.setlist.model.Catalog;
import dev.setlist.model.Item;
import dev.setlist.policy.online.AvailableItems;
import dev.setlist.policy.online.OfferPositions;
import dev.setlist.spi.Feature;
import dev.setlist.utility.tracking.FeatureIndex;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the active demands that can gain from an item that arrives during the run. */
final class LaterOffers {
  private final AvailableItems items;
  private final Catalog catalog;

  /** Built for the first later item, because most runs have none. */
  private @Nullable FeatureIndex<DemandHandle> demands;

  LaterOffers(AvailableItems items) {
    this.items = items;
    catalog = items.catalog();
  }

  /** Returns what to ask a new demand that can gain from later items, or else null. */
  @Nullable OfferAgain forNew(DemandHandle handle) {
    if (handle.hasMetLaterItems || handle.weight == 0) {
      return null;
    }
    int[] later = items.laterItemsFor(handle.told.utility());
    if (later.length == 0) {
      return null;
    }
    handle.hasMetLaterItems = true;
    int[] all = IntStream.concat(IntStream.of(handle.offer.keys()), IntStream.of(later)).toArray();
    return new OfferAgain(all, itemsAt(IntStream.of(all)));
  }

  void add(DemandHandle handle) {
    if (demands != null && handle.isAdmitted && handle.weight > 0) {
      demands.add(handle, wanted(handle));
    }
  }

  void remove(DemandHandle handle) {
    if (demands != null) {
      demands.remove(handle, wanted(handle));
    }
  }

  private static Optional<List<Feature>> wanted(DemandHandle handle) {
    return UtilityTypes.wantedFeatures(handle.told.utility());
  }

  /** Returns the added items that each demand may gain from, in order of arrival. */
  Map<DemandHandle, IntArrayList> find(int[] added, Iterable<DemandHandle> active) {
    Map<DemandHandle, IntArrayList> offers = new TreeMap<>(DemandHandle.IN_ORDER_OF_ARRIVAL);
    for (int item : added) {
      if (items.isLater(item)) {
        for (DemandHandle handle : index(active).find(Feature.of(catalog.get(item)))) {
          offers.computeIfAbsent(handle, none -> new IntArrayList()).add(item);
        }
      }
    }
    return offers;
  }

  private FeatureIndex<DemandHandle> index(Iterable<DemandHandle> active) {
    if (demands == null) {
      demands = new FeatureIndex<>();
      active.forEach(this::add);
    }
    return demands;
  }

  /** Makes room for the items in the demand's offer, and returns what to ask it. */
  NewItems reserve(DemandHandle handle, int[] offered) {
    // The demand changes its tracker, which must learn of the items that still gain, too.
    int[] kept = handle.hasMetLaterItems ? IntArrays.EMPTY_ARRAY : OfferPositions.inUse(handle);
    handle.hasMetLaterItems = true;
    int[] positions =
        IntStream.concat(IntStream.of(kept), IntStream.of(OfferPositions.reserve(handle, offered)))
            .toArray();
    return new NewItems(
        positions, itemsAt(IntStream.of(positions).map(at -> OfferPositions.itemAt(handle, at))));
  }

  private Item[] itemsAt(IntStream indexes) {
    return indexes.mapToObj(catalog::get).toArray(Item[]::new);
  }
}
