package dev.setlist.engine.live;

import java.util.List;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A run's connections to the server.
 *
 * @param stepListener receives the duration of each timed step, in nanoseconds
 * @param journal null if the run is kept in memory only
 * @param past the stored entries to resume from, starting at the latest checkpoint
 * @param checkpointGap maps the records in a checkpoint to the entry weight at which it is due
 */
public record RunContext(
    LongConsumer stepListener,
    @Nullable Journal journal,
    List<Entry> past,
    LongUnaryOperator checkpointGap) {
  static final RunContext NONE =
      new RunContext(nanos -> {}, null, List.of(), records -> Long.MAX_VALUE);
}
