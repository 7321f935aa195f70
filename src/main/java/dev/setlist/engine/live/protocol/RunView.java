package dev.setlist.engine.live.protocol;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Standing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the dashboard shows of one policy of a run. Parts that the run's model lacks are empty.
 *
 * @param policy the index of the policy in the run
 * @param finishing whether the run has been told to finish
 * @param picks the latest picks that placed an item, latest first
 * @param runnersUp the items with the highest gains at the last step, apart from the pick
 * @param audience a sample of the active demands
 * @param satisfaction counts of the demands that left: those with no utility, then each tenth
 * @param held some of the items in the pool, each with its gain at the next step
 */
public record RunView(
    Status status,
    int policy,
    int activeDemands,
    boolean finishing,
    List<Pick> picks,
    List<Pick> runnersUp,
    List<ActiveDemand> audience,
    List<Long> satisfaction,
    @Nullable Standing standing,
    List<Exchange> exchanges,
    List<Pick> held) {
  public static final int SAMPLE_SIZE = 120;

  /** A slot whose item had changed when {@code itemsSeen} items had been seen. */
  public record Exchange(long itemsSeen, long slot, @Nullable Item in, @Nullable Item out) {}

  /**
   * An active demand.
   *
   * @param budget null if it has none
   * @param stepsSeen how many steps it has been there
   */
  public record ActiveDemand(
      String id, @Nullable Integer budget, long stepsSeen, double satisfaction) {}
}
