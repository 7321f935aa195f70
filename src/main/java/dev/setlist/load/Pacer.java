package dev.setlist.load;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Groups a schedule's arrivals into batches, and returns each batch when it is due. The schedule
 * does not slow down for the server: if all connections are busy, arrivals wait and keep their
 * planned times. {@link #next} blocks and is for one thread; any thread may call the other methods.
 */
final class Pacer {
  /** How long a batch waits to fill. The wait counts towards latency. */
  static final long LINGER_NANOS = 5 * Stage.NANOS_PER_MILLI;

  /** An arrival counts as late if it is sent more than this long after its planned time. */
  static final long LATE_NANOS = 50 * Stage.NANOS_PER_MILLI;

  private static final long MAX_SLEEP_NANOS = 50 * Stage.NANOS_PER_MILLI;
  private static final int DROP_BATCH_SIZE = 10_000;

  /** A clock in nanoseconds since the start, with its blocking operations. Tests use a fake. */
  interface Time {
    long now();

    void sleep(long nanos);

    /** Waits up to {@code nanos} for a free connection, and returns whether it got one. */
    boolean acquire(Semaphore connections, long nanos);
  }

  /**
   * The arrivals of one request.
   *
   * @param first the index of the first arrival in the schedule
   * @param planned each arrival's planned time
   */
  record Batch(long first, long[] planned) {}

  /**
   * The number of arrivals that were sent late or dropped, by cause.
   *
   * @param byGenerator late because the generator was slow, although a connection was free
   * @param byConnections late because all connections were busy
   */
  record Lateness(long byGenerator, long byConnections) {}

  private final Schedule schedule;
  private final ArrivalCounts counts;
  private final Time time;
  private final Semaphore connections;
  private final int batch;
  private final long timeoutNanos;
  private final Queue<Schedule.Change> changes = new ConcurrentLinkedQueue<>();
  private long taken;

  /** The part of the current delay that was spent waiting for a connection. */
  private long blockedNanos;

  private volatile Lateness lateness = new Lateness(0, 0);
  private volatile long nextNanos;
  private volatile long stopNanos = Long.MAX_VALUE;
  private volatile @Nullable String abandonReason;

  Pacer(Schedule schedule, ArrivalCounts counts, Time time, Plan.Requests requests) {
    this.schedule = schedule;
    this.nextNanos = schedule.peek();
    this.counts = counts;
    this.time = time;
    this.batch = requests.batch();
    this.connections = new Semaphore(requests.connections());
    this.timeoutNanos = requests.timeout().toNanos();
  }

  /**
   * Returns the next batch, with a connection reserved for it, or empty when the plan has ended.
   */
  Optional<Batch> next() {
    while (mayHaveArrivals() && stopNanos == Long.MAX_VALUE) {
      long now = time.now();
      // One reading of the clock serves: at a high rate, more would expire before each next one.
      while (now - schedule.peek() > timeoutNanos) {
        drop(now - timeoutNanos, "they could not be sent within the timeout");
      }
      long due =
          schedule.peek() == Schedule.END
              ? Math.max(now + 1, schedule.endNanos())
              : schedule.peek() + (batch > 1 ? LINGER_NANOS : 0);
      if (due > now) {
        time.sleep(Math.min(MAX_SLEEP_NANOS, due - now));
      } else if (connections.tryAcquire() || awaitConnection(now)) {
        return Optional.of(take(time.now(), batch));
      }
    }
    while (schedule.peek() <= stopNanos && schedule.peek() != Schedule.END) {
      // Send the arrivals that were only waiting for their batch to fill: dropping them would
      // count against the server.
      if (abandonReason == null && connections.tryAcquire()) {
        return Optional.of(take(stopNanos, batch));
      }
      drop(stopNanos, "the test ended before they could be sent");
    }
    if (abandonReason != null) {
      counts.recordCount(schedule.skipRemaining(), ArrivalCounts.Outcome.UNSENT, abandonReason);
    }
    return Optional.empty();
  }

  /** A change may add arrivals until the schedule's end, even after the last one has been sent. */
  private boolean mayHaveArrivals() {
    boolean hasTimeLeft = time.now() < schedule.endNanos();
    while (!changes.isEmpty()) {
      schedule.change(changes.remove());
      nextNanos = schedule.peek();
    }
    return hasTimeLeft || schedule.peek() != Schedule.END;
  }

  private boolean awaitConnection(long since) {
    boolean acquired = time.acquire(connections, MAX_SLEEP_NANOS);
    blockedNanos += time.now() - since;
    return acquired;
  }

  private void drop(long dueBy, String cause) {
    counts.record(
        take(dueBy, DROP_BATCH_SIZE).planned(), ArrivalCounts.Outcome.UNSENT, time.now(), cause);
  }

  private Batch take(long dueBy, int max) {
    long delay = time.now() - schedule.peek();
    LongArrayList planned = new LongArrayList();
    while (planned.size() < max && schedule.peek() <= dueBy) {
      planned.add(schedule.take());
    }
    blockedNanos = Math.min(blockedNanos, delay);
    if (delay > LATE_NANOS) {
      int byGenerator = delay - blockedNanos > blockedNanos ? planned.size() : 0;
      lateness =
          new Lateness(
              lateness.byGenerator() + byGenerator,
              lateness.byConnections() + planned.size() - byGenerator);
    }
    Batch result = new Batch(taken, planned.toLongArray());
    taken += planned.size();
    counts.recordDue(result.first(), result.planned());
    nextNanos = schedule.peek();
    return result;
  }

  void change(Schedule.Change change) {
    changes.add(change);
  }

  /** Frees a batch's connection after its reply. */
  void release() {
    connections.release();
  }

  /** Ends the plan now. Arrivals that are not yet due are not counted. */
  void stop() {
    stopNanos = Math.min(stopNanos, time.now());
  }

  /** Ends the plan now, and counts all remaining arrivals as unsent. */
  void abandon(String reason) {
    abandonReason = reason;
    stop();
  }

  /** If arrivals are late and still unsent, the time up to which arrivals have been due. */
  OptionalLong behindUntil(long now) {
    return now - nextNanos > LATE_NANOS
        ? OptionalLong.of(Math.min(now, stopNanos))
        : OptionalLong.empty();
  }

  Lateness lateness() {
    return lateness;
  }
}
