package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** When each arrival of a row of stages falls due, worked out as it is needed. Not thread-safe. */
final class Schedule {
  static final long OVER = Long.MAX_VALUE;

  private final Iterator<Stage> stages;
  private final SplittableRandom random;
  private Stage.@Nullable Times times;
  private long stageStartNanos;
  private long stageEndNanos;
  private long next;

  Schedule(List<Stage> stages, long seed) {
    this.stages = stages.iterator();
    this.random = new SplittableRandom(seed);
    next = advance();
  }

  /** The nanoseconds from the plan's start to the next arrival, or {@link #OVER}. */
  long peek() {
    return next;
  }

  long take() {
    long taken = next;
    next = advance();
    return taken;
  }

  /** Gives up on all that remain, and says how many they were. */
  long dropRest() {
    long rest = next == OVER ? 0 : 1 + requireNonNull(times).rest();
    while (stages.hasNext()) {
      rest += stages.next().start(random).rest();
    }
    next = OVER;
    return rest;
  }

  private long advance() {
    long offset = times == null ? Stage.Times.NO_MORE : times.next();
    while (offset == Stage.Times.NO_MORE) {
      if (!stages.hasNext()) {
        times = null;
        return OVER;
      }
      Stage stage = stages.next();
      stageStartNanos = stageEndNanos;
      stageEndNanos += stage.millis() * Stage.NANOS_PER_MILLI;
      times = stage.start(random.split());
      offset = times.next();
    }
    return stageStartNanos + offset;
  }
}
