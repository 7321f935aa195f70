package dev.setlist.engine.live.journal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the results of turns, in order, until their entries are stored. The run continues during a
 * commit, and the next commit takes all entries that gathered meanwhile.
 */
public final class PendingReplies {
  /** With this many turns pending, the run waits for its journal. */
  static final int MAX_TURNS = 512;

  private final Deque<TurnResult> stored = new ArrayDeque<>();
  private final Deque<TurnResult> committing = new ArrayDeque<>();
  private final Deque<TurnResult> waiting = new ArrayDeque<>();
  private boolean clientWaits;

  public void add(TurnResult turn) {
    waiting.add(turn);
    clientWaits |= !turn.replies().isEmpty();
    skipTurnsWithoutEntries();
  }

  /** A turn without entries needs no commit, but must not overtake an earlier turn. */
  private void skipTurnsWithoutEntries() {
    while (committing.isEmpty() && !waiting.isEmpty() && waiting.element().entries().isEmpty()) {
      stored.add(waiting.remove());
    }
    clientWaits &= !waiting.isEmpty();
  }

  /** Removes and returns the next turn whose replies may be sent, or null. */
  public @Nullable TurnResult pollStored() {
    return stored.poll();
  }

  public boolean canCommit() {
    return committing.isEmpty() && !waiting.isEmpty();
  }

  /** Whether the next commit should start without delay. */
  public boolean isUrgent() {
    return clientWaits || waiting.size() >= MAX_TURNS / 2;
  }

  public boolean isFull() {
    return waiting.size() >= MAX_TURNS;
  }

  /** Returns the entries to commit. No later turn is released before {@link #commitSucceeded}. */
  public List<Entry> startCommit() {
    List<Entry> entries = new ArrayList<>();
    waiting.forEach(turn -> entries.addAll(turn.entries()));
    committing.addAll(waiting);
    waiting.clear();
    clientWaits = false;
    return entries;
  }

  public void commitSucceeded() {
    stored.addAll(committing);
    committing.clear();
    skipTurnsWithoutEntries();
  }
}
