package dev.setlist.engine.live;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Holds back what a run has to say until the entries behind it are stored. The run works on
 * meanwhile, and all that gathers during one commit goes into the next. For the run's actor alone.
 */
final class PendingReplies {
  /** With so many turns unstored, the run waits for its journal. */
  private static final int MOST_TURNS = 512;

  private final @Nullable Journal journal;
  private List<Entry> entries = new ArrayList<>();
  private List<Runnable> waiting = new ArrayList<>();
  private List<Runnable> storing = List.of();
  private boolean awaited;

  PendingReplies(@Nullable Journal journal) {
    this.journal = journal;
  }

  /**
   * @param isAwaited whether someone waits for the word, so that it must not linger
   */
  void add(List<Entry> ofTurn, Runnable word, boolean isAwaited) {
    if (ofTurn.isEmpty() && waiting.isEmpty() && storing.isEmpty()) {
      word.run();
    } else {
      entries.addAll(ofTurn);
      waiting.add(word);
      awaited |= isAwaited;
    }
  }

  /** Whether a commit could start. */
  boolean isReady() {
    return storing.isEmpty() && !waiting.isEmpty();
  }

  boolean isUrgent() {
    return awaited || waiting.size() >= MOST_TURNS / 2;
  }

  boolean isFull() {
    return waiting.size() >= MOST_TURNS;
  }

  /** Starts a commit. If it succeeds, call {@link #stored}; if not, nothing is ever said again. */
  CompletableFuture<?> commit() {
    List<Entry> batch = entries;
    entries = new ArrayList<>();
    storing = waiting;
    waiting = new ArrayList<>();
    awaited = false;
    return batch.isEmpty()
        ? CompletableFuture.completedFuture(null)
        : requireNonNull(journal).append(batch);
  }

  void stored() {
    List<Runnable> words = storing;
    storing = List.of();
    words.forEach(Runnable::run);
  }
}
