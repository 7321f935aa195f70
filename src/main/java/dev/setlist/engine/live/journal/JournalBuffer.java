package dev.setlist.engine.live.journal;

import dev.setlist.engine.live.memory.Footprint;
import dev.setlist.model.Item;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A run's entries that are not yet stored, and its stored entries that are not yet replayed. */
public final class JournalBuffer {
  /** A checkpoint is due after this much work time, which bounds the time of a replay. */
  private static final long WORK_NANOS = 5_000_000_000L;

  private static final long WORK_NANOS_PER_RECORD = 20_000;

  /**
   * A restart reads all entries since the checkpoint at once, so they get a part of the run's
   * memory.
   */
  private static final int MEMORY_PER_ENTRY_BYTE = 8;

  private final boolean stored;
  private final long maxBytes;
  private final LongUnaryOperator checkpointGap;
  private final Deque<Entry> toReplay;
  private List<Entry> unstored = new ArrayList<>();
  private boolean replaying;
  private long weight;
  private long bytes;
  private long workNanos;

  public JournalBuffer(
      boolean stored, List<Entry> past, LongUnaryOperator checkpointGap, long maxRunBytes) {
    maxBytes = maxRunBytes / MEMORY_PER_ENTRY_BYTE;
    this.stored = stored;
    this.checkpointGap = checkpointGap;
    toReplay = new ArrayDeque<>(past);
    toReplay.removeIf(Entry.Replied.class::isInstance);
    replaying = !toReplay.isEmpty();
  }

  public boolean isStored() {
    return stored;
  }

  public boolean isReplaying() {
    return replaying;
  }

  /** Removes and returns the first entry to replay if it is a checkpoint, or else returns null. */
  public Entry.@Nullable Checkpoint takeCheckpoint() {
    return toReplay.peek() instanceof Entry.Checkpoint
        ? (Entry.Checkpoint) toReplay.remove()
        : null;
  }

  /** Returns the next entry to replay. A null ends the replay, and later entries are stored. */
  public @Nullable Entry nextToReplay() {
    Entry next = toReplay.poll();
    replaying = next != null;
    return next;
  }

  public void add(Entry entry) {
    weight = entry instanceof Entry.Checkpoint ? 0 : weight + entry.weight();
    workNanos = entry instanceof Entry.Checkpoint ? 0 : workNanos;
    bytes = !stored || entry instanceof Entry.Checkpoint ? 0 : bytes + bytesOf(entry);
    if (stored && !replaying) {
      unstored.add(entry);
    }
  }

  /** The heap that an entry takes once it has been read back from the store. */
  private static long bytesOf(Entry entry) {
    if (entry instanceof Entry.Demands posted) {
      return posted.demands().stream().mapToLong(demand -> Footprint.ofRecord(demand, null)).sum();
    }
    List<Item> items =
        entry instanceof Entry.Items ranked
            ? ranked.items()
            : entry instanceof Entry.CatalogItems added ? added.items() : List.of();
    return items.stream().mapToLong(Footprint::ofPostedItem).sum();
  }

  public void addWorkTime(long nanos) {
    workNanos += nanos;
  }

  /**
   * Large checkpoints are taken less often, which bounds their share of the run's time.
   *
   * @param records about how many demands, items and steps the checkpoint would hold
   */
  public boolean isCheckpointDue(long records) {
    return stored
        && weight > 0
        && (weight >= checkpointGap.applyAsLong(records)
            || bytes > maxBytes
            || workNanos > WORK_NANOS + records * WORK_NANOS_PER_RECORD);
  }

  public List<Entry> takeUnstored() {
    List<Entry> taken = unstored;
    unstored = new ArrayList<>();
    return taken;
  }
}
