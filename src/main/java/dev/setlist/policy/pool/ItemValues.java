package dev.setlist.policy.pool;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.Item;
import dev.setlist.spi.Feature;
import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleMaps;
import it.unimi.dsi.fastutil.longs.Long2DoubleOpenHashMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Values the items of a pool for the active demands, and for those that are likely to come.
 *
 * <p>A feature is worth what the active demands gain from it, plus the average of that over the
 * latest steps. The held items that have the feature share this worth, so an item counts for what
 * it adds to the others. An item's value is the sum of the square roots of its shares, which
 * favours items that suit many tastes over those that suit one.
 */
final class ItemValues {
  private static final int MIN_FEATURES_TO_SWEEP = 1024;

  /** The component names are stored. */
  record Saved(List<FeatureWorth.Saved> features, List<PoolGains> demands) {}

  private final Map<Feature, FeatureWorth> worths = new HashMap<>();
  private final Map<String, PoolGains> demands = new LinkedHashMap<>();

  /** The ids of the active demands that name no features. */
  private final Set<String> wantingAnyItem = new LinkedHashSet<>();

  /** What those demands have reported, by their id and then by the number of the item. */
  private final Map<String, Long2DoubleMap> itemGains = new HashMap<>();

  private int sweepAt = MIN_FEATURES_TO_SWEEP;

  void add(PoolGains demand, long step) {
    register(demand);
    change(demand, new double[demand.gains().length], demand.gains(), step);
  }

  private void register(PoolGains demand) {
    demands.put(demand.id(), demand);
    if (demand.features() == null) {
      wantingAnyItem.add(demand.id());
    }
  }

  void update(PoolGains demand, long step) {
    PoolGains before = demands.replace(demand.id(), demand);
    if (before != null) {
      change(demand, before.gains(), demand.gains(), step);
    }
  }

  void remove(String id, long step) {
    PoolGains demand = demands.remove(id);
    wantingAnyItem.remove(id);
    if (demand != null) {
      change(demand, demand.gains(), new double[demand.gains().length], step);
    }
    if (worths.size() > sweepAt) {
      worths.values().removeIf(worth -> worth.holders == 0 && worth.isForgotten(step));
      sweepAt = 2 * worths.size() + MIN_FEATURES_TO_SWEEP;
    }
  }

  private void change(PoolGains demand, double[] before, double[] after, long step) {
    for (int i = 0; i < before.length; i++) {
      if (before[i] != after[i]) {
        worthOf(requireNonNull(demand.features()).get(i)).change(before[i], after[i], step);
      }
    }
  }

  /** Takes new gains from every demand that names no features, and forgets those that left. */
  void setItemGains(Map<String, Long2DoubleMap> reported) {
    itemGains.keySet().retainAll(reported.keySet());
    reported.forEach(
        (id, gains) ->
            itemGains.computeIfAbsent(id, first -> new Long2DoubleOpenHashMap()).putAll(gains));
  }

  /** Forgets the reported gains of an item that is not held. */
  void forget(NumberedItem item) {
    itemGains.values().forEach(gains -> gains.remove(item.number()));
  }

  private FeatureWorth worthOf(Feature feature) {
    return worths.computeIfAbsent(feature, FeatureWorth::new);
  }

  /** Counts the item as held, and returns its features. */
  FeatureWorth[] hold(Item item) {
    List<Feature> features = Feature.of(item);
    FeatureWorth[] held = new FeatureWorth[features.size()];
    for (int i = 0; i < held.length; i++) {
      held[i] = worthOf(features.get(i));
      held[i].holders++;
    }
    return held;
  }

  void release(FeatureWorth[] features, long step) {
    for (FeatureWorth worth : features) {
      if (--worth.holders == 0 && worth.isForgotten(step)) {
        worths.remove(worth.feature);
      }
    }
  }

  /** What a held item would gain now, for each step that it fills. */
  double gain(NumberedItem item, FeatureWorth[] features) {
    double gain = gainOfOthers(item);
    for (FeatureWorth worth : features) {
      gain += worth.waiting();
    }
    return gain / item.item().duration();
  }

  /** What it is worth to go on holding the item. */
  double value(NumberedItem item, FeatureWorth[] features, long step) {
    double value = Math.sqrt(gainOfOthers(item));
    for (FeatureWorth worth : features) {
      value += Math.sqrt((worth.waiting() + worth.average(step)) / worth.holders);
    }
    return value / Math.sqrt(item.item().duration());
  }

  private double gainOfOthers(NumberedItem item) {
    double gain = 0;
    for (String id : wantingAnyItem) {
      gain += itemGains.getOrDefault(id, Long2DoubleMaps.EMPTY_MAP).get(item.number());
    }
    return gain;
  }

  Saved save(long step) {
    return new Saved(
        worths.values().stream()
            .filter(worth -> !worth.isForgotten(step))
            .map(FeatureWorth::save)
            .toList(),
        List.copyOf(demands.values()));
  }

  /** Call it before any item is held. */
  void restore(Saved saved) {
    saved.features().forEach(worth -> worths.put(worth.feature(), new FeatureWorth(worth)));
    saved.demands().forEach(this::register);
  }
}
