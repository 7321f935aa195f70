package dev.setlist.engine.live.protocol;

import dev.setlist.engine.core.PickDetail;
import dev.setlist.model.Pick;
import dev.setlist.model.Result;
import dev.setlist.model.Scenario;
import dev.setlist.model.TimeSpent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One policy's result so far.
 *
 * @param picks the picks of the result's sequence
 * @param details one for each pick, when demands arrive
 * @param sequenceFrom the step of the first pick
 */
public record PolicyResult(
    Scenario scenario,
    Result result,
    List<Pick> picks,
    List<PickDetail> details,
    long sequenceFrom,
    @Nullable TimeSpent timeSpent) {
  /** With a pool, the number of each pick's item, or -1. It is empty without a pool. */
  public long[] itemNumbers() {
    return scenario.pool().isEmpty()
        ? new long[0]
        : details.stream().mapToLong(PickDetail::number).toArray();
  }
}
