package dev.setlist.server.runs;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the requests and viewers that use a run, so that a run is unloaded only when none does.
 * Thread-safe.
 */
public final class RunUsage {
  private static final int UNLOADED = -1;

  private final boolean stored;
  private final AtomicInteger users = new AtomicInteger();
  private volatile long lastUsedNanos = System.nanoTime();
  private volatile long endedMillis = Long.MAX_VALUE;
  private volatile boolean summarized;

  RunUsage(boolean stored) {
    this.stored = stored;
  }

  /** Keeps the run in memory until {@link #release}. Returns false if it has been unloaded. */
  public boolean acquire() {
    return users.updateAndGet(count -> count == UNLOADED ? UNLOADED : count + 1) != UNLOADED;
  }

  public void release() {
    lastUsedNanos = System.nanoTime();
    users.decrementAndGet();
  }

  /**
   * Succeeds at most once, and only if the store has the run's summary and nothing uses the run.
   */
  boolean tryUnload() {
    return summarized && users.compareAndSet(0, UNLOADED);
  }

  public boolean isUnloaded() {
    return users.get() == UNLOADED;
  }

  long lastUsedNanos() {
    return lastUsedNanos;
  }

  public boolean isStored() {
    return stored;
  }

  public boolean isSummarized() {
    return summarized;
  }

  void markSummarized() {
    summarized = true;
  }

  boolean hasEnded() {
    return endedMillis != Long.MAX_VALUE;
  }

  long endedMillis() {
    return endedMillis;
  }

  void markEnded() {
    endedMillis = System.currentTimeMillis();
  }
}
