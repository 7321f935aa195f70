package dev.setlist.engine.live;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The entries that a run has yet to hand to its journal, and those that it has yet to replay. */
final class JournalBuffer {
  /** A checkpoint is due after this much work, however few its entries. It bounds a replay. */
  private static final long WORK_NANOS = 5_000_000_000L;

  private static final long WORK_NANOS_PER_RECORD = 20_000;

  private final boolean kept;
  private final LongUnaryOperator gap;
  private final Deque<Entry> past;
  private List<Entry> fresh = new ArrayList<>();
  private boolean replaying;
  private long weight;
  private long workNanos;

  JournalBuffer(RunContext backstage) {
    kept = backstage.journal() != null;
    gap = backstage.checkpointGap();
    past = new ArrayDeque<>(backstage.past());
    replaying = !past.isEmpty();
  }

  boolean isKept() {
    return kept;
  }

  boolean isReplaying() {
    return replaying;
  }

  /** Takes the checkpoint that the past starts with, if it does. */
  Entry.@Nullable Checkpoint checkpoint() {
    return past.peek() instanceof Entry.Checkpoint ? (Entry.Checkpoint) past.remove() : null;
  }

  /** The next entry to replay. Once there is none, new ones are noted. */
  @Nullable Entry nextOfPast() {
    Entry next = past.poll();
    replaying = next != null;
    return next;
  }

  void note(Entry entry) {
    weight = entry instanceof Entry.Checkpoint ? 0 : weight + entry.weight();
    workNanos = entry instanceof Entry.Checkpoint ? 0 : workNanos;
    if (kept && !replaying) {
      fresh.add(entry);
    }
  }

  void worked(long nanos) {
    workNanos += nanos;
  }

  /**
   * A large checkpoint is taken more seldom, so its share of the cost is bounded.
   *
   * @param records about how many demands, items and steps it would hold
   */
  boolean wantsCheckpoint(long records) {
    return kept
        && weight > 0
        && (weight >= gap.applyAsLong(records)
            || workNanos > WORK_NANOS + records * WORK_NANOS_PER_RECORD);
  }

  List<Entry> takeFresh() {
    List<Entry> taken = fresh;
    fresh = new ArrayList<>();
    return taken;
  }
}
