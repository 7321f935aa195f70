package dev.setlist.policy.online;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Catalog;
import dev.setlist.model.Scenario;
import dev.setlist.model.Utility;
import dev.setlist.policy.pool.NumberedItem;
import dev.setlist.spi.Feature;
import dev.setlist.spi.SavedState;
import dev.setlist.utility.tracking.FeatureIndex;
import dev.setlist.utility.tracking.UtilityTypes;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The items that one run can choose from as time passes. An item is either there from the start,
 * and in the opening offer of every demand that wants it, or a later item. All of a pool's items
 * are later items, and a dropped one leaves its index to the next.
 */
public final class AvailableItems {
  private final Catalog catalog;
  private final Catalog fromStart;
  private final boolean hasPool;
  private final CatalogSchedule schedule;
  private final FeatureIndex<Integer> laterItems = new FeatureIndex<>();
  private final BitSet later = new BitSet();

  /**
   * @param scenario with a pool, a copy whose catalog belongs to this run
   */
  AvailableItems(Scenario scenario) {
    catalog = scenario.catalog();
    hasPool = scenario.pool().isPresent();
    fromStart = hasPool ? scenario.withEmptyPool().catalog() : catalog.fromStart();
    schedule = new CatalogSchedule(hasPool ? fromStart : catalog);
  }

  public Catalog catalog() {
    return catalog;
  }

  /** The catalog without its later items. */
  public Catalog fromStart() {
    return fromStart;
  }

  /** Demands may have offered for step 0, so an item that is posted from now on is a later one. */
  void closeStart() {
    fromStart.closeStart();
  }

  public boolean isLater(int item) {
    return later.get(item);
  }

  /** The available later items that the utility may gain from, in the order that breaks ties. */
  public int[] laterItemsFor(Utility utility) {
    if (later.isEmpty()) {
      return IntArrays.EMPTY_ARRAY;
    }
    int[] items =
        UtilityTypes.wantedFeatures(utility)
            .map(features -> laterItems.find(features).stream().mapToInt(Integer::intValue))
            .orElseGet(later::stream)
            .toArray();
    IntArrays.quickSort(items, (a, b) -> Long.compare(catalog.numberOf(a), catalog.numberOf(b)));
    return items;
  }

  /** The indexes of the items that the pool holds, in rising order. */
  IntStream held() {
    return hasPool ? later.stream() : IntStream.empty();
  }

  CatalogSchedule schedule() {
    return schedule;
  }

  /** Returns the index that the item now has: the lowest free one. */
  int put(NumberedItem held) {
    int index = later.nextClearBit(fromStart.size());
    put(index, held);
    return index;
  }

  private void put(int index, NumberedItem held) {
    catalog.put(index, held.item(), held.number());
    later.set(index);
  }

  void add(int item) {
    if (hasPool ? later.get(item) : fromStart.hides(item)) {
      later.set(item);
      laterItems.add(item, Optional.of(Feature.of(catalog.get(item))));
    }
  }

  void remove(int item) {
    if (later.get(item)) {
      later.clear(item);
      laterItems.remove(item, Optional.of(Feature.of(catalog.get(item))));
      if (hasPool) {
        catalog.remove(item);
      }
    }
  }

  /** Saves a pool's items with their indexes. Other items come from the scenario. */
  void save(SavedState saved) {
    if (hasPool) {
      saved
          .put("poolItems", later.stream().mapToObj(catalog::get))
          .put("poolIndexes", later.stream().asDoubleStream().toArray())
          .put(
              "poolNumbers",
              later.stream().mapToDouble(item -> (double) catalog.numberOf(item)).toArray());
    }
  }

  /** Returns the indexes of the pool's items. */
  int[] restore(SavedState saved) {
    if (!hasPool) {
      return IntArrays.EMPTY_ARRAY;
    }
    int[] indexes =
        DoubleStream.of(saved.numbersOf("poolIndexes")).mapToInt(index -> (int) index).toArray();
    double[] numbers = saved.numbersOf("poolNumbers");
    for (int i = 0; i < indexes.length; i++) {
      put(
          indexes[i],
          new NumberedItem((long) numbers[i], requireNonNull(saved.itemsOf("poolItems").get(i))));
    }
    return indexes;
  }
}
