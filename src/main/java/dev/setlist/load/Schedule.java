package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Computes the planned time of each arrival in a list of stages, on demand. Not thread-safe. */
final class Schedule {
  static final long END = Long.MAX_VALUE;
  private static final double FIRST_WAIT = 0.5;

  /** A stage that replaces whatever is planned from this time on. */
  record Change(long atNanos, Stage stage) {}

  private final long endNanos;
  private final Deque<Change> changes = new ArrayDeque<>();
  private Iterator<Stage> stages;
  private final SplittableRandom random;
  private Stage.@Nullable Times times;
  private long stageStartNanos;
  private long stageEndNanos;
  private long next;

  /**
   * Carries the fraction of an arrival from stage to stage. The first stands in the middle of its
   * share.
   */
  private double wait = FIRST_WAIT;

  Schedule(List<Stage> stages, long seed) {
    this.stages = stages.iterator();
    this.endNanos = Stage.totalMillis(stages) * Stage.NANOS_PER_MILLI;
    this.random = new SplittableRandom(seed);
    next = advance();
  }

  /** The nanoseconds from the plan's start to the next arrival, or {@link #END}. */
  long peek() {
    return next;
  }

  long take() {
    long taken = next;
    next = advance();
    applyChanges();
    return taken;
  }

  /** The end of the last stage, which may be long after the last arrival. */
  long endNanos() {
    return endNanos;
  }

  /** Arrivals planned before the change stay, even if they are overdue. Call it in time order. */
  void change(Change change) {
    changes.add(change);
    applyChanges();
  }

  private void applyChanges() {
    while (!changes.isEmpty() && next >= changes.peek().atNanos()) {
      Change change = changes.remove();
      stages = List.of(change.stage()).iterator();
      stageEndNanos = change.atNanos();
      times = null;
      wait = FIRST_WAIT;
      next = advance();
    }
  }

  /** Skips all remaining arrivals, and returns their number. */
  long skipRemaining() {
    long remaining = 0;
    while (!changes.isEmpty()) {
      take();
      remaining++;
    }
    remaining += next == END ? 0 : 1 + requireNonNull(times).remaining();
    while (stages.hasNext()) {
      remaining += start(stages.next(), random).remaining();
    }
    next = END;
    return remaining;
  }

  private Stage.Times start(Stage stage, SplittableRandom draws) {
    wait = times == null ? wait : times.waitLeft().orElse(wait);
    Stage.Times started = stage.start(draws, wait);
    times = started;
    return started;
  }

  private long advance() {
    long offset = times == null ? Stage.Times.END : times.next();
    while (offset == Stage.Times.END) {
      if (!stages.hasNext()) {
        times = null;
        return END;
      }
      Stage stage = stages.next();
      stageStartNanos = stageEndNanos;
      stageEndNanos += stage.millis() * Stage.NANOS_PER_MILLI;
      times = start(stage, random.split());
      offset = times.next();
    }
    return stageStartNanos + offset;
  }
}
