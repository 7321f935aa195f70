package dev.setlist.engine.core;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.setlist.model.Demand;
import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.policy.pool.Pool;
import dev.setlist.policy.pool.PoolChanges;
import dev.setlist.spi.SavedState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an audience and its coordinator need to resume between two steps. The JSON names are stored.
 *
 * @param active the active demands, in order of arrival
 * @param waiting the admitted demands that have not arrived
 * @param recent null in store format 2
 */
public record AudienceState(
    long step,
    long lastSlotEnd,
    @JsonProperty("seats") List<ActiveDemand> active,
    List<Demand> waiting,
    List<Pick> runnersUp,
    SavedState rules,
    SavedState policy,
    @Nullable SavedPool pool,
    RecentEvents.@Nullable Saved recent) {

  /** A pool, and those of its changes that the scheduler gets at the next step. */
  public record SavedPool(Pool.Saved pool, PoolChanges.Net unapplied) {}

  /**
   * An active demand.
   *
   * @param served the positions in its offer of the items that it was served
   * @param waitingSince null in store format 1
   * @param servedItems in place of {@code served}, once the demand has met later items
   * @param gainedFrom what it has truly gained from, unless its offer shows that
   */
  public record ActiveDemand(
      Demand demand,
      double utility,
      int[] served,
      @Nullable Long waitingSince,
      @Nullable List<Item> servedItems,
      @Nullable List<Item> gainedFrom) {}
}
