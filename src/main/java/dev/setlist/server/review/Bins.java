package dev.setlist.server.review;

import dev.setlist.model.BadInputException;

/**
 * Divides the steps from {@code from} to {@code until - 1} into {@code count} nearly equal parts.
 */
public record Bins(long from, long until, int count) {
  /** Cuts the range to the steps that the run has, and makes no bin narrower than a step. */
  public static Bins within(RunSnapshot run, long from, long until, int count) {
    run.requireSteps();
    if (until <= from) {
      throw new BadInputException("until: must be above from");
    }
    long first = Math.min(Math.max(from, run.from()), run.until());
    long end = Math.max(first, Math.min(until, run.until()));
    return new Bins(first, end, (int) Math.min(count, end - first));
  }

  /** The first step of a bin. Bin {@code count} starts at {@code until}. */
  long start(int bin) {
    return count == 0 ? from : from + (bin * (until - from) + count - 1) / count;
  }

  /** The bin of a step in the range. */
  int of(long step) {
    return (int) ((step - from) * count / (until - from));
  }
}
