package dev.setlist.server.runs;

import dev.setlist.engine.live.Refusal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Turns a run's arrivals away, before any work is spent on them, while those that it has let in
 * wait too long. The limit is a time, so it fits any machine and any kind of demand. Thread-safe.
 */
public final class OverloadLimiter {
  /** So many may always wait, so a few clients that each await their answer are never refused. */
  private static final int FEW_REQUESTS = 16;

  /** Patience is for riding out a pause. In a lasting overload it would only lengthen the queue. */
  private static final int IMPATIENCE = 10;

  private static final class Ticket {
    final long sinceNanos;

    Ticket(long sinceNanos) {
      this.sinceNanos = sinceNanos;
    }
  }

  private final long patienceNanos;
  private final int maxRequests;
  private final LongSupplier nanos;
  private final Set<Ticket> inside = new LinkedHashSet<>();
  private long overloadEndNanos;

  public OverloadLimiter(Duration patience, int maxRequests, LongSupplier nanos) {
    this.patienceNanos = patience.toNanos();
    this.maxRequests = maxRequests;
    this.nanos = nanos;
    this.overloadEndNanos = nanos.getAsLong();
  }

  public synchronized void requireRoom() {
    long now = nanos.getAsLong();
    long allowedNanos = now - overloadEndNanos < 0 ? patienceNanos / IMPATIENCE : patienceNanos;
    if (inside.size() >= maxRequests
        || (inside.size() >= FEW_REQUESTS
            && now - inside.iterator().next().sinceNanos > allowedNanos)) {
      overloadEndNanos = now + patienceNanos;
      throw new Refusal(
          Refusal.Kind.FULL, "arrivals come faster than the run can take them; none was applied");
    }
  }

  /** Counts the work as waiting until it is done. */
  public <T> CompletableFuture<T> track(Supplier<CompletableFuture<T>> work) {
    Ticket ticket = enter();
    try {
      return work.get().whenComplete((answer, failure) -> leave(ticket));
    } catch (RuntimeException failure) {
      leave(ticket);
      throw failure;
    }
  }

  public synchronized int waiting() {
    return inside.size();
  }

  private synchronized Ticket enter() {
    Ticket ticket = new Ticket(nanos.getAsLong());
    inside.add(ticket);
    return ticket;
  }

  private synchronized void leave(Ticket ticket) {
    inside.remove(ticket);
  }
}
