package dev.setlist.engine.core;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.setlist.model.Demand;
import dev.setlist.model.Pick;
import dev.setlist.spi.SavedState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a coordinator needs to resume between two steps. The JSON names are stored.
 *
 * @param active the active demands, in order of arrival
 * @param waiting the admitted demands that have not arrived
 */
public record CoordinatorState(
    long step,
    long lastSlotEnd,
    @JsonProperty("seats") List<ActiveDemand> active,
    List<Demand> waiting,
    List<Pick> runnersUp,
    SavedState rules,
    SavedState policy) {

  /**
   * An active demand.
   *
   * @param served the positions in its offer of the items that it was served
   * @param waitingSince null in store format 1
   */
  public record ActiveDemand(
      Demand demand, double utility, int[] served, @Nullable Long waitingSince) {}
}
