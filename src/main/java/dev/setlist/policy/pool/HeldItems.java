package dev.setlist.policy.pool;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The items in a pool. When one too many is held, the item of least value is dropped, and the
 * oldest among equals. The item that would gain most now is never dropped.
 */
final class HeldItems {
  /** All items are valued anew at most once in so many arrivals for each held item. */
  private static final double ARRIVALS_PER_REVALUED_ITEM = 1.0 / 16;

  /** The component names are stored. */
  record Saved(List<SavedItem> items, long best, boolean stale, long arrivalsSinceRevaluing) {}

  /**
   * @param arrival how many items arrived before it
   */
  record SavedItem(NumberedItem item, long arrival, double value, boolean spent) {}

  private static final class Held {
    final NumberedItem numbered;
    final long arrival;
    final FeatureWorth[] features;
    double value;
    boolean spent;

    Held(NumberedItem numbered, long arrival, FeatureWorth[] features) {
      this.numbered = numbered;
      this.arrival = arrival;
      this.features = features;
    }

    Item item() {
      return numbered.item();
    }
  }

  private final int capacity;
  private final ItemValues values;
  private final PoolChanges changes;
  private final Map<String, Held> byId = new LinkedHashMap<>();
  private final TreeSet<Held> byValue =
      new TreeSet<>(
          (a, b) ->
              a.value != b.value
                  ? Double.compare(a.value, b.value)
                  : Long.compare(a.arrival, b.arrival));
  private final TreeSet<Held> byExpiry =
      new TreeSet<>(
          Comparator.<Held>comparingLong(held -> held.item().until())
              .thenComparingLong(held -> held.arrival));
  private @Nullable Held best;

  /** Whether the demands have changed since all items were last valued. */
  private boolean stale;

  private long arrivalsSinceRevaluing;

  HeldItems(int capacity, ItemValues values, PoolChanges changes) {
    this.capacity = capacity;
    this.values = values;
    this.changes = changes;
  }

  int size() {
    return byId.size();
  }

  boolean holds(String id) {
    return byId.containsKey(id);
  }

  List<NumberedItem> items() {
    return byId.values().stream().map(held -> held.numbered).toList();
  }

  void demandsChanged() {
    stale = true;
  }

  /** Takes in an item whose id is not held, and drops one if the pool is then too full. */
  void offer(NumberedItem item, long arrival, long step) {
    Held entering = hold(item, arrival);
    changes.add(item);
    revalue(entering, step);
    arrivalsSinceRevaluing++;
    if (size() > capacity) {
      if (stale && (double) arrivalsSinceRevaluing >= ARRIVALS_PER_REVALUED_ITEM * size()) {
        revalueAll(step);
      }
      drop(leastValuable(step), step);
    }
  }

  private Held hold(NumberedItem item, long arrival) {
    Held held = new Held(item, arrival, values.hold(item.item()));
    byId.put(item.item().id(), held);
    if (item.item().until() < Long.MAX_VALUE) {
      byExpiry.add(held);
    }
    return held;
  }

  private void revalueAll(long step) {
    best = null;
    byValue.clear();
    byId.values().forEach(held -> revalue(held, step));
    stale = false;
    arrivalsSinceRevaluing = 0;
  }

  private void revalue(Held held, long step) {
    byValue.remove(held);
    held.value = held.spent ? -1 : values.value(held.numbered, held.features, step);
    byValue.add(held);
    if (held.value > 0 && gain(held) > (best == null ? 0 : gain(best))) {
      best = held;
    }
  }

  private double gain(Held held) {
    return held.spent ? 0 : values.gain(held.numbered, held.features);
  }

  /**
   * A value may have risen since it was computed, so a candidate is valued again before it goes.
   */
  private Held leastValuable(long step) {
    while (true) {
      Held least = byValue.first();
      least = least.equals(best) ? requireNonNull(byValue.higher(least)) : least;
      double before = least.value;
      revalue(least, step);
      if (least.value <= before && !least.equals(best)) {
        return least;
      }
    }
  }

  /** Marks an item that may not be placed again. It stays only while there is room. */
  void spend(String id, long step) {
    Held held = byId.get(id);
    if (held != null) {
      held.spent = true;
      best = held.equals(best) ? null : best;
      revalue(held, step);
    }
  }

  void drop(NumberedItem item, long step) {
    Held held = byId.get(item.item().id());
    if (held != null && held.numbered.number() == item.number()) {
      drop(held, step);
    }
  }

  private void drop(Held held, long step) {
    byId.remove(held.item().id());
    byValue.remove(held);
    byExpiry.remove(held);
    values.release(held.features, step);
    values.forget(held.numbered);
    changes.drop(held.numbered);
    best = held.equals(best) ? null : best;
  }

  /** Drops the items that have expired by this step, except those that are spared. */
  void expire(long step, Predicate<NumberedItem> spared) {
    if (nextExpiry() <= step) {
      byExpiry.stream()
          .takeWhile(held -> held.item().until() <= step)
          .filter(held -> !spared.test(held.numbered))
          .toList()
          .forEach(held -> drop(held, step));
    }
  }

  long nextExpiry() {
    return byExpiry.isEmpty() ? Long.MAX_VALUE : byExpiry.first().item().until();
  }

  Saved save() {
    return new Saved(
        byId.values().stream()
            .map(held -> new SavedItem(held.numbered, held.arrival, held.value, held.spent))
            .toList(),
        best == null ? -1 : best.arrival,
        stale,
        arrivalsSinceRevaluing);
  }

  void restore(Saved saved) {
    for (SavedItem each : saved.items()) {
      Held held = hold(each.item(), each.arrival());
      held.value = each.value();
      held.spent = each.spent();
      byValue.add(held);
      best = held.arrival == saved.best() ? held : best;
    }
    stale = saved.stale();
    arrivalsSinceRevaluing = saved.arrivalsSinceRevaluing();
  }
}
