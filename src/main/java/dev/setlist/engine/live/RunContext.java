package dev.setlist.engine.live;

import dev.setlist.engine.live.journal.Entry;
import dev.setlist.engine.live.journal.Journal;
import dev.setlist.engine.live.memory.MemoryBudget;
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
 * @param memory the run's part of a server's memory, or null if only its own limit applies
 */
public record RunContext(
    LongConsumer stepListener,
    @Nullable Journal journal,
    List<Entry> past,
    LongUnaryOperator checkpointGap,
    MemoryBudget.@Nullable Account memory) {}
