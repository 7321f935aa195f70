package dev.setlist.server.runs;

import dev.setlist.engine.live.protocol.Refusal;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * Refuses new arrivals, before they are parsed, while earlier requests have waited too long for the
 * run. The limit is a time, so it suits any machine and any kind of demand. Thread-safe: a lock
 * guards the ordered set of waiting requests, and each locked section takes constant time.
 */
public final class OverloadLimiter {
  /** This many requests may always wait, so a few clients that await each reply get no 429. */
  private static final int ALWAYS_ALLOWED_REQUESTS = 16;

  /** After a refusal, the allowed wait is divided by this, to keep the queue short. */
  private static final int OVERLOAD_WAIT_DIVISOR = 10;

  private static final class Ticket {
    final long sinceNanos;

    Ticket(long sinceNanos) {
      this.sinceNanos = sinceNanos;
    }
  }

  private final long maxWaitNanos;
  private final int maxRequests;
  private final LongSupplier nanos;
  private final Set<Ticket> tickets = new LinkedHashSet<>();
  private long overloadEndNanos;

  public OverloadLimiter(Duration maxWait, int maxRequests, LongSupplier nanos) {
    this.maxWaitNanos = maxWait.toNanos();
    this.maxRequests = maxRequests;
    this.nanos = nanos;
    this.overloadEndNanos = nanos.getAsLong();
  }

  public synchronized void requireRoom() {
    long now = nanos.getAsLong();
    long allowedNanos =
        now - overloadEndNanos < 0 ? maxWaitNanos / OVERLOAD_WAIT_DIVISOR : maxWaitNanos;
    if (tickets.size() >= maxRequests
        || (tickets.size() >= ALWAYS_ALLOWED_REQUESTS
            && now - tickets.iterator().next().sinceNanos > allowedNanos)) {
      overloadEndNanos = now + maxWaitNanos;
      throw new Refusal(
          Refusal.Kind.FULL, "arrivals come faster than the run can take them; none was applied");
    }
  }

  /** Counts the work as waiting until it is done. */
  public <T> CompletableFuture<T> track(Supplier<CompletableFuture<T>> work) {
    Ticket ticket = enter();
    try {
      return work.get().whenComplete((reply, failure) -> leave(ticket));
    } catch (RuntimeException failure) {
      leave(ticket);
      throw failure;
    }
  }

  public synchronized int waiting() {
    return tickets.size();
  }

  private synchronized Ticket enter() {
    Ticket ticket = new Ticket(nanos.getAsLong());
    tickets.add(ticket);
    return ticket;
  }

  private synchronized void leave(Ticket ticket) {
    tickets.remove(ticket);
  }
}
