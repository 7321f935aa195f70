package dev.setlist.load;

import dev.setlist.scenario.audience.ArrivalProcess;
import dev.setlist.scenario.audience.RateCurve;
import java.util.SplittableRandom;

/** A stretch of a plan, in which arrivals fall due in one way. Immutable. */
sealed interface Stage {
  long NANOS_PER_MILLI = 1_000_000;

  /** The arrivals of one pass through a stage. */
  interface Times {
    long NO_MORE = -1;

    /** The nanoseconds from the stage's start to the next one. */
    long next();

    /** How many have not been asked for; the expected number, if they come by chance. */
    long rest();
  }

  long millis();

  Times start(SplittableRandom random);

  /** The same shape, lasting this long. */
  Stage lasting(long millis);

  static Stage constant(double perSecond, long millis) {
    return new Curved(step -> perSecond / 1000, millis, false);
  }

  /** One that follows a scenario's arrival model, with a millisecond for a step. */
  record Curved(RateCurve curve, long millis, boolean poisson) implements Stage {
    @Override
    public Times start(SplittableRandom random) {
      ArrivalProcess process =
          poisson ? ArrivalProcess.poisson(curve, random) : ArrivalProcess.even(curve);
      return new Times() {
        private long step;

        @Override
        public long next() {
          step = process.next(millis - step);
          return step >= millis
              ? NO_MORE
              : step * NANOS_PER_MILLI
                  + Math.min(
                      NANOS_PER_MILLI - 1, Math.round(process.shareOfStep() * NANOS_PER_MILLI));
        }

        @Override
        public long rest() {
          return process.expectedBefore(millis);
        }
      };
    }

    @Override
    public Stage lasting(long other) {
      return new Curved(step -> curve.at(step * millis / other), other, poisson);
    }
  }

  /**
   * One that repeats recorded times.
   *
   * @param offsets the nanoseconds of each as recorded
   * @param speed how many times as fast they are played
   */
  record Replay(long[] offsets, double speed, long millis) implements Stage {
    @Override
    public Times start(SplittableRandom random) {
      return new Times() {
        private int next;

        @Override
        public long next() {
          long nanos = next < offsets.length ? (long) ((double) offsets[next++] / speed) : NO_MORE;
          return nanos < millis * NANOS_PER_MILLI ? nanos : NO_MORE;
        }

        @Override
        public long rest() {
          long rest = 0;
          while (next() != NO_MORE) {
            rest++;
          }
          return rest;
        }
      };
    }

    @Override
    public Stage lasting(long other) {
      return new Replay(offsets, speed * (double) millis / (double) other, other);
    }
  }
}
