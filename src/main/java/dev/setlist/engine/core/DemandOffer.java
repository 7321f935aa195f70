package dev.setlist.engine.core;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.policy.pool.PoolGains;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Gains;
import dev.setlist.utility.tracking.ChangingTracker;
import dev.setlist.utility.tracking.GainTrackers;
import dev.setlist.utility.tracking.ServedItems;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The marginal gains that one demand reports. Its {@link DemandActor} owns it. */
final class DemandOffer {
  private final Demand told;
  private GainTracker tracker;

  /** What it was served, in order. */
  private final List<Item> served = new ArrayList<>();

  /** Where those items were in the offer. Later items reuse positions, which then say nothing. */
  private final IntArrayList positions = new IntArrayList();

  /** Null unless a pool values items for this demand. */
  private @Nullable ServedItems forPool;

  private boolean hasValuedHeldItems;

  DemandOffer(Demand told, GainTrackers trackers) {
    this.told = told;
    tracker = trackers.track(told);
  }

  /** Returns the opening offer, less what was served before a restart. Call it first. */
  Gains open(AudienceState.@Nullable ActiveDemand saved, Catalog catalog) {
    Gains offer = tracker.offer();
    if (saved == null) {
      return offer;
    }
    if (saved.servedItems() != null) {
      served.addAll(saved.servedItems());
      return openAgain(
          offer.keys(), IntStream.of(offer.keys()).mapToObj(catalog::get).toArray(Item[]::new));
    }
    for (int position : saved.served()) {
      Gains changes = serve(position, catalog.get(offer.keys()[position]));
      offer.values()[position] = 0;
      for (int change = 0; change < changes.keys().length; change++) {
        offer.values()[changes.keys()[change]] = changes.values()[change];
      }
    }
    return offer;
  }

  /** Returns an opening offer of these items, with a tracker that can take more. */
  Gains openAgain(int[] indexes, Item[] items) {
    tracker = new ChangingTracker(told.utility(), told.weight(), served, indexes, items);
    return tracker.offer();
  }

  /** Returns the gains of new items. The first call must name all items that still gain. */
  Gains extend(int[] newPositions, Item[] items) {
    if (!hasMetLaterItems()) {
      openAgain(new int[0], new Item[0]);
    }
    return ((ChangingTracker) tracker).extend(newPositions, items);
  }

  boolean hasMetLaterItems() {
    return tracker instanceof ChangingTracker;
  }

  /** Returns the other gains that change. */
  Gains serve(int position, Item item) {
    served.add(item);
    positions.add(position);
    if (forPool != null) {
      forPool.add(item);
      hasValuedHeldItems = false;
    }
    return tracker.serve(position);
  }

  /** Returns the gains by which a pool values items. */
  PoolGains poolGains() {
    if (forPool == null) {
      forPool = new ServedItems(told.utility(), told.weight(), served);
    }
    return PoolGains.of(told, forPool);
  }

  Long2DoubleMap value(List<NumberedItem> held, List<NumberedItem> arriving) {
    Long2DoubleMap gains = new Long2DoubleOpenHashMap();
    Stream.concat(hasValuedHeldItems ? Stream.empty() : held.stream(), arriving.stream())
        .forEach(each -> gains.put(each.number(), requireNonNull(forPool).gain(each.item())));
    hasValuedHeldItems = true;
    return gains;
  }

  int[] savePositions() {
    return hasMetLaterItems() ? IntArrays.EMPTY_ARRAY : positions.toIntArray();
  }

  @Nullable List<Item> saveItems() {
    return hasMetLaterItems() ? List.copyOf(served) : null;
  }
}
