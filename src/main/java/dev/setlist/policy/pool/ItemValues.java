package dev.setlist.policy.pool;

import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.spi.Feature;
import dev.setlist.utility.tracking.ServedItems;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;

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
  record Saved(List<FeatureWorth.Saved> features, List<SavedDemand> demands) {}

  /** An active demand and what it has been served. */
  record SavedDemand(Demand demand, List<Item> served) {}

  private static final class ActiveDemand {
    final Demand demand;
    final ServedItems served;
    final List<Feature> wanted;
    final double[] gains;

    ActiveDemand(Demand demand, List<Item> served, List<Feature> wanted) {
      this.demand = demand;
      this.served = new ServedItems(demand.utility(), demand.weight(), served);
      this.wanted = wanted;
      gains = new double[wanted.size()];
    }

    double gainOfWanted(int index) {
      return orZero(() -> served.gain(wanted.get(index)));
    }
  }

  /** A failing utility fails in its demand's actor too, which reports it. */
  private static double orZero(DoubleSupplier gain) {
    try {
      return gain.getAsDouble();
    } catch (RuntimeException reportedByActor) {
      return 0;
    }
  }

  private final Map<Feature, FeatureWorth> worths = new HashMap<>();
  private final Map<String, ActiveDemand> demands = new LinkedHashMap<>();

  /** The demands that name no features, and so are asked about each item. */
  private final Map<String, ActiveDemand> wantingAnyItem = new LinkedHashMap<>();

  private int sweepAt = MIN_FEATURES_TO_SWEEP;

  void add(Demand demand, long step) {
    updateGains(register(demand, List.of()), step);
  }

  private ActiveDemand register(Demand demand, List<Item> served) {
    Optional<List<Feature>> wanted = UtilityTypes.wantedFeatures(demand.utility());
    ActiveDemand active = new ActiveDemand(demand, served, wanted.orElse(List.of()));
    demands.put(demand.id(), active);
    if (wanted.isEmpty()) {
      wantingAnyItem.put(demand.id(), active);
    }
    return active;
  }

  void serve(String id, Item item, long step) {
    ActiveDemand active = demands.get(id);
    if (active != null) {
      orZero(
          () -> {
            active.served.add(item);
            return 0;
          });
      updateGains(active, step);
    }
  }

  void remove(String id, long step) {
    ActiveDemand active = demands.remove(id);
    wantingAnyItem.remove(id);
    for (int i = 0; active != null && i < active.gains.length; i++) {
      setGain(active, i, 0, step);
    }
    if (worths.size() > sweepAt) {
      worths.values().removeIf(worth -> worth.holders == 0 && worth.isForgotten(step));
      sweepAt = 2 * worths.size() + MIN_FEATURES_TO_SWEEP;
    }
  }

  private void updateGains(ActiveDemand active, long step) {
    for (int i = 0; i < active.gains.length; i++) {
      setGain(active, i, active.gainOfWanted(i), step);
    }
  }

  private void setGain(ActiveDemand active, int wanted, double gain, long step) {
    if (gain != active.gains[wanted]) {
      worthOf(active.wanted.get(wanted)).change(active.gains[wanted], gain, step);
      active.gains[wanted] = gain;
    }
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
  double gain(Item item, FeatureWorth[] features) {
    double gain = gainOfOthers(item);
    for (FeatureWorth worth : features) {
      gain += worth.waiting();
    }
    return gain / item.duration();
  }

  /** What it is worth to go on holding the item. */
  double value(Item item, FeatureWorth[] features, long step) {
    double value = Math.sqrt(gainOfOthers(item));
    for (FeatureWorth worth : features) {
      value += Math.sqrt((worth.waiting() + worth.average(step)) / worth.holders);
    }
    return value / Math.sqrt(item.duration());
  }

  private double gainOfOthers(Item item) {
    double gain = 0;
    for (ActiveDemand active : wantingAnyItem.values()) {
      gain += orZero(() -> active.served.gain(item));
    }
    return gain;
  }

  Saved save(long step) {
    return new Saved(
        worths.values().stream()
            .filter(worth -> !worth.isForgotten(step))
            .map(FeatureWorth::save)
            .toList(),
        demands.values().stream()
            .map(active -> new SavedDemand(active.demand, active.served.items()))
            .toList());
  }

  /** Call it before any item is held. */
  void restore(Saved saved) {
    saved.features().forEach(worth -> worths.put(worth.feature(), new FeatureWorth(worth)));
    for (SavedDemand each : saved.demands()) {
      ActiveDemand active = register(each.demand(), each.served());
      Arrays.setAll(active.gains, active::gainOfWanted);
    }
  }
}
