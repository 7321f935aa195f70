package dev.setlist.scenario.audience;

import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/**
 * Arrivals that follow a {@link RateCurve}: each waits until so much of the rate has passed. Not
 * thread-safe.
 */
public final class ArrivalProcess {
  private final RateCurve curve;
  private final DoubleSupplier waits;
  private double wait;
  private long step;
  private double rate;
  private double leftOfStep;

  private ArrivalProcess(RateCurve curve, double firstWait, DoubleSupplier waits) {
    this.wait = firstWait;
    this.curve = curve;
    this.waits = waits;
    rate = curve.at(0);
    leftOfStep = rate;
  }

  public static ArrivalProcess poisson(RateCurve curve, SplittableRandom random) {
    DoubleSupplier waits = () -> -StrictMath.log1p(-random.nextDouble());
    return new ArrivalProcess(curve, waits.getAsDouble(), waits);
  }

  /** With no chance in it: each arrival stands in the middle of its share of the rate. */
  public static ArrivalProcess even(RateCurve curve) {
    return new ArrivalProcess(curve, 0.5, () -> 1);
  }

  /** Before the first arrival: begins at this time, in steps, and not at 0. */
  void startAt(double time) {
    step = (long) time;
    rate = curve.at(step);
    leftOfStep = rate * (1 - (time - (double) step));
  }

  /** Moves on to the next arrival, or by this many steps if none comes, and gives its step. */
  public long next(long mostSteps) {

    for (long silence = 0; wait >= leftOfStep && silence < mostSteps; silence++) {
      wait -= leftOfStep;
      rate = curve.at(++step);
      leftOfStep = rate;
    }
    leftOfStep -= wait;
    wait = waits.getAsDouble();
    return step;
  }

  /** How far into its step the latest arrival came, from 0 to 1. */
  public double shareOfStep() {
    return leftOfStep < 0 ? 1 : 1 - leftOfStep / rate;
  }

  /** How many more to expect before this step. */
  public long expectedBefore(long end) {
    double sum = step < end ? leftOfStep : 0;
    for (long later = step + 1; later < end; later++) {
      sum += curve.at(later);
    }
    return sum > wait ? (long) Math.ceil(sum - wait) : 0;
  }
}
