package dev.setlist.utility.tracking;

import dev.setlist.model.Catalog;
import dev.setlist.model.Demand;
import dev.setlist.model.Utility;
import dev.setlist.spi.GainTracker;
import dev.setlist.spi.Registry;
import dev.setlist.spi.ServedSet;
import dev.setlist.spi.TrackerContext;
import dev.setlist.spi.UtilityType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Creates the gain trackers of one run, which share indexes over its catalog. Thread-safe. */
public final class GainTrackers implements TrackerContext {
  private record IndexKey(Class<?> type, String key) {}

  private final Catalog catalog;
  private final Map<IndexKey, Object> indexes = new ConcurrentHashMap<>();

  public GainTrackers(Catalog catalog) {
    this.catalog = catalog;
  }

  public GainTracker track(Demand demand) {
    Utility utility = demand.utility();
    UtilityType<Utility> type = UtilityTypes.of(utility).orElse(null);
    if (type == null) {
      return GainTracker.recomputing(utility, ServedSet.byValue(utility), demand.weight(), catalog);
    }
    GainTracker tracker = type.newTracker(utility, demand.weight(), this);
    return Registry.isPlugin(type) ? new CheckedTracker(type, tracker, catalog) : tracker;
  }

  @Override
  public Catalog catalog() {
    return catalog;
  }

  @Override
  public <T> T index(Class<T> type, String key, Supplier<T> builder) {
    return type.cast(indexes.computeIfAbsent(new IndexKey(type, key), absent -> builder.get()));
  }
}
