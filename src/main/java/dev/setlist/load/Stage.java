package dev.setlist.load;

import dev.setlist.scenario.audience.ArrivalProcess;
import dev.setlist.scenario.audience.RateCurve;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/** A part of a plan with one pattern of arrivals. Immutable. */
sealed interface Stage {
  long NANOS_PER_MILLI = 1_000_000;

  /** Iterates over the planned times of a stage's arrivals. */
  interface Times {
    long END = -1;

    /** The nanoseconds from the stage's start to the next arrival, or {@link #END}. */
    long next();

    /**
     * Skips the arrivals not yet returned, and counts them; for random ones, the expected number.
     */
    long remaining();

    /** Once all are taken: the share of an arrival that an evenly spaced stage still waits for. */
    default OptionalDouble waitLeft() {
      return OptionalDouble.empty();
    }
  }

  long millis();

  /**
   * Starts the stage.
   *
   * @param firstWait the share of an arrival that passes before the first evenly spaced one
   */
  Times start(SplittableRandom random, double firstWait);

  /** A copy stretched or compressed to this duration. */
  Stage withDuration(long millis);

  static Stage constant(double perSecond, long millis) {
    return new FromCurve(step -> perSecond / 1000, millis, false);
  }

  static long totalMillis(List<Stage> stages) {
    return stages.stream().mapToLong(Stage::millis).sum();
  }

  /** Whether its arrivals come at random times. */
  default boolean poisson() {
    return false;
  }

  /** A stage that follows one of the scenarios' arrival models, with one step per millisecond. */
  record FromCurve(RateCurve curve, long millis, boolean poisson) implements Stage {
    @Override
    public Times start(SplittableRandom random, double firstWait) {
      ArrivalProcess process =
          poisson ? ArrivalProcess.poisson(curve, random) : ArrivalProcess.even(curve, firstWait);
      return new Times() {

        @Override
        public long next() {
          if (!process.nextBefore(millis)) {
            return END;
          }
          long intoStep = Math.round(process.shareOfStep() * NANOS_PER_MILLI);
          return process.step() * NANOS_PER_MILLI + Math.min(NANOS_PER_MILLI - 1, intoStep);
        }

        @Override
        public long remaining() {
          return process.skipTo(millis);
        }

        @Override
        public OptionalDouble waitLeft() {
          return poisson ? OptionalDouble.empty() : OptionalDouble.of(process.waitLeft());
        }
      };
    }

    @Override
    public Stage withDuration(long newMillis) {
      return new FromCurve(step -> curve.at(step * millis / newMillis), newMillis, poisson);
    }
  }

  /**
   * A stage that replays recorded times.
   *
   * @param offsets each arrival's recorded time, in nanoseconds
   * @param speed the replay speed, as a multiple of the original
   */
  record Replay(long[] offsets, double speed, long millis) implements Stage {
    @Override
    public Times start(SplittableRandom random, double firstWait) {
      return new Times() {
        private int next;

        @Override
        public long next() {
          long nanos = next < offsets.length ? (long) ((double) offsets[next++] / speed) : END;
          return nanos < millis * NANOS_PER_MILLI ? nanos : END;
        }

        @Override
        public long remaining() {
          long remaining = 0;
          while (next() != END) {
            remaining++;
          }
          return remaining;
        }
      };
    }

    @Override
    public Stage withDuration(long newMillis) {
      return new Replay(offsets, speed * (double) millis / (double) newMillis, newMillis);
    }
  }
}
