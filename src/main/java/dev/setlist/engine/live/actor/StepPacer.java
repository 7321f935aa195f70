package dev.setlist.engine.live.actor;

import dev.setlist.engine.live.protocol.Clock;
import java.time.Duration;

/**
 * Computes the steps that are due from the elapsed time, because timers are coarse and can be late.
 * The backlog of a slow run is capped at one second of steps.
 */
final class StepPacer {
  private final Clock clock;
  private long lastNanos;
  private double backlog;
  private double dropped;

  StepPacer(Clock clock, long nowNanos) {
    this.clock = clock;
    this.lastNanos = nowNanos;
  }

  long due(long nowNanos) {
    if (clock.equals(Clock.MAX)) {
      return Long.MAX_VALUE;
    }
    double all = backlog + clock.stepsPerSecond() * (double) (nowNanos - lastNanos) / 1e9;
    backlog = Math.min(1 + clock.stepsPerSecond(), all);
    dropped += all - backlog;
    lastNanos = nowNanos;
    return (long) backlog;
  }

  void took(long steps) {
    backlog = Math.max(0, backlog - (double) steps);
  }

  /** The time until the next step is due. The clock must have a rate. */
  Duration untilNext() {
    return Duration.ofNanos((long) (1e9 * (1 - backlog) / clock.stepsPerSecond()));
  }

  /** How late the next step was at the last call to {@link #due}, including dropped steps. */
  long lagNanos() {
    return (long) (1e9 * (dropped + Math.max(0, backlog - 1)) / clock.stepsPerSecond());
  }
}
