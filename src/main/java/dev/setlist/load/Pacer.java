package dev.setlist.load;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Hands out a schedule's arrivals in batches, each when it falls due. The schedule never waits: if
 * all connections are busy the arrivals grow old, and keep their planned times. {@link #next}
 * blocks, and is for one thread; the rest is for any.
 */
final class Pacer {
  /** How long the first arrival of a batch waits for others. It counts in their latency. */
  static final long LINGER_NANOS = 5 * Stage.NANOS_PER_MILLI;

  /** Sending this much after the time is more than a short pause. */
  static final long LATE_NANOS = 50 * Stage.NANOS_PER_MILLI;

  private static final long LONGEST_SLEEP_NANOS = 50 * Stage.NANOS_PER_MILLI;
  private static final int DROPPED_AT_ONCE = 10_000;

  /** The time since the start, and the ways to let it pass. Tests have their own. */
  interface Time {
    long now();

    void sleep(long nanos);

    /** Waits this long at most for a connection. */
    boolean acquire(Semaphore connections, long nanos);
  }

  /**
   * One request's arrivals.
   *
   * @param first the number of the first in the schedule
   */
  record Batch(long first, long[] planned) {}

  /**
   * How many arrivals were sent late or not at all.
   *
   * @param byGenerator although a connection was free
   */
  record Lateness(long byGenerator, long byConnections) {}

  private final Schedule schedule;
  private final ArrivalCounts ledger;
  private final Time time;
  private final Semaphore connections;
  private final int batch;
  private final long timeoutNanos;
  private long taken;

  /** How much of the present delay was spent waiting for connections. */
  private long blockedNanos;

  private volatile Lateness lateness = new Lateness(0, 0);
  private volatile long stopNanos = Long.MAX_VALUE;
  private volatile @Nullable String abandonedFor;

  Pacer(
      Schedule schedule,
      ArrivalCounts ledger,
      Time time,
      int batch,
      int connections,
      Duration timeout) {
    this.schedule = schedule;
    this.ledger = ledger;
    this.time = time;
    this.batch = batch;
    this.connections = new Semaphore(connections);
    this.timeoutNanos = timeout.toNanos();
  }

  /** The next batch, with a connection set aside for it; empty at the end. */
  Optional<Batch> next() {
    while (schedule.peek() != Schedule.OVER && stopNanos == Long.MAX_VALUE) {
      long now = time.now();
      long due = schedule.peek() + (batch > 1 ? LINGER_NANOS : 0);
      if (now - schedule.peek() > timeoutNanos) {
        drop(now - timeoutNanos, "they could not be sent within the timeout");
      } else if (due > now) {
        time.sleep(Math.min(LONGEST_SLEEP_NANOS, due - now));
      } else if (connections.tryAcquire() || awaitConnection(now)) {
        return Optional.of(take(time.now(), batch));
      }
    }
    while (schedule.peek() <= stopNanos && schedule.peek() != Schedule.OVER) {
      // Those that only waited for their batch to fill must not count against the server.
      if (abandonedFor == null && connections.tryAcquire()) {
        return Optional.of(take(stopNanos, batch));
      }
      drop(stopNanos, "the test ended before they could be sent");
    }
    if (abandonedFor != null) {
      ledger.count(schedule.dropRest(), ArrivalCounts.Fate.UNSENT, abandonedFor);
    }
    return Optional.empty();
  }

  private boolean awaitConnection(long since) {
    boolean acquired = time.acquire(connections, LONGEST_SLEEP_NANOS);
    blockedNanos += time.now() - since;
    return acquired;
  }

  private void drop(long dueBy, String cause) {
    ledger.book(
        take(dueBy, DROPPED_AT_ONCE).planned(), ArrivalCounts.Fate.UNSENT, time.now(), cause);
  }

  private Batch take(long dueBy, int most) {
    long delay = time.now() - schedule.peek();
    LongArrayList planned = new LongArrayList();
    while (planned.size() < most && schedule.peek() <= dueBy) {
      planned.add(schedule.take());
    }
    blockedNanos = Math.min(blockedNanos, delay);
    if (delay > LATE_NANOS) {
      int own = delay - blockedNanos > blockedNanos ? planned.size() : 0;
      lateness =
          new Lateness(
              lateness.byGenerator() + own, lateness.byConnections() + planned.size() - own);
    }
    Batch taking = new Batch(taken, planned.toLongArray());
    taken += planned.size();
    ledger.fellDue(taking.planned());
    return taking;
  }

  /** Gives back the connection of a batch that has been answered. */
  void release() {
    connections.release();
  }

  /** Ends the plan now. What is not yet due was never planned. */
  void stop() {
    stopNanos = Math.min(stopNanos, time.now());
  }

  /** Ends the plan now, and books all that it still held as unsent. */
  void abandon(String why) {
    abandonedFor = why;
    stop();
  }

  Lateness lateness() {
    return lateness;
  }
}
