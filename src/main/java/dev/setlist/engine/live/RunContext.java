package dev.setlist.engine.live;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a run is tied to.
 *
 * @param stepListener hears how many nanoseconds each step took
 * @param journal null if the run is kept in memory alone
 * @param past what it did before a restart, from its latest checkpoint on
 * @param checkpointGap given how many records a checkpoint would hold, the weight of the entries
 *     that it waits for
 */
public record RunContext(
    LongConsumer stepListener,
    @Nullable Journal journal,
    List<Entry> past,
    LongUnaryOperator checkpointGap) {
  static final RunContext NONE =
      new RunContext(nanos -> {}, null, List.of(), records -> Long.MAX_VALUE);
}
