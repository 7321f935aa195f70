package dev.setlist.policy.pool;

import dev.setlist.model.Demand;
import dev.setlist.spi.Feature;
import dev.setlist.utility.tracking.ServedItems;
import dev.setlist.utility.tracking.UtilityTypes;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a demand reports for a pool to value items by. The component names are stored.
 *
 * @param features null if any item may gain. The demand is then asked about each item.
 * @param gains what an item with each feature alone would add now
 */
public record PoolGains(String id, long arrival, @Nullable List<Feature> features, double[] gains) {
  public static PoolGains of(Demand demand, ServedItems served) {
    Optional<List<Feature>> wanted = UtilityTypes.wantedFeatures(demand.utility());
    return new PoolGains(
        demand.id(),
        demand.arrival(),
        wanted.orElse(null),
        wanted.orElse(List.of()).stream().mapToDouble(served::gain).toArray());
  }
}
