package dev.setlist.engine.live;

import dev.setlist.model.Item;
import dev.setlist.model.Pick;
import dev.setlist.model.Standing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What there is to see of a run's own policy. The parts that its model lacks are empty.
 *
 * @param picks the latest that placed an item, latest first
 * @param runnersUp the other items that gained most at the last step
 * @param audience a sample of the active demands
 * @param satisfaction how many of those who left got nothing, and how many fell in each tenth
 */
public record RunView(
    Status status,
    List<Pick> picks,
    List<Pick> runnersUp,
    List<Member> audience,
    List<Long> satisfaction,
    @Nullable Standing standing,
    List<Exchange> exchanges) {
  /** A slot that changed hands by the time that so many items had been seen. */
  public record Exchange(long itemsSeen, long slot, @Nullable Item in, @Nullable Item out) {}

  /** An active demand, with the steps that it has left. */
  public record Member(String id, int budget, int remaining, double satisfaction) {}
}
