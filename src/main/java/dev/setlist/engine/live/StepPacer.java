package dev.setlist.engine.live;

import java.time.Duration;

/**
 * Works out how many steps are due from the time that has passed, since timers are coarse and may
 * be late. A run that cannot keep up is never owed more than a second's worth.
 */
final class StepPacer {
  private final Clock clock;
  private long lastNanos;
  private double owed;
  private double forgiven;

  StepPacer(Clock clock, long nowNanos) {
    this.clock = clock;
    this.lastNanos = nowNanos;
  }

  long due(long nowNanos) {
    if (clock.equals(Clock.MAX)) {
      return Long.MAX_VALUE;
    }
    double all = owed + clock.stepsPerSecond() * (double) (nowNanos - lastNanos) / 1e9;
    owed = Math.min(1 + clock.stepsPerSecond(), all);
    forgiven += all - owed;
    lastNanos = nowNanos;
    return (long) owed;
  }

  void took(long steps) {
    owed = Math.max(0, owed - (double) steps);
  }

  /** For a clock with a rate, how long until the next step falls due. */
  Duration untilNext() {
    return Duration.ofNanos((long) (1e9 * (1 - owed) / clock.stepsPerSecond()));
  }

  /** How late the next step was when last asked, counting the time that was given up on. */
  long lagNanos() {
    return (long) (1e9 * (forgiven + Math.max(0, owed - 1)) / clock.stepsPerSecond());
  }
}
