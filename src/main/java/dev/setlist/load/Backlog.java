package dev.setlist.load;

/**
 * Counts the arrivals that are due while the {@link Pacer} cannot send them. It follows a copy of
 * the pacer's schedule, and works only when asked, so a test that keeps up pays nothing.
 * Thread-safe.
 */
final class Backlog {
  private final Schedule schedule;
  private final ArrivalCounts counts;
  private long taken;

  Backlog(Schedule schedule, ArrivalCounts counts) {
    this.schedule = schedule;
    this.counts = counts;
  }

  synchronized void change(Schedule.Change change) {
    schedule.change(change);
  }

  synchronized void countUntil(long nanos) {
    while (schedule.peek() <= nanos) {
      counts.recordDue(taken++, schedule.take());
    }
  }
}
