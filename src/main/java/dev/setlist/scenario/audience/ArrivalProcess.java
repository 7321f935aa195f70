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

  /**
   * Evenly spaced: the first arrival waits for this share of one, and each later one for a whole.
   */
  public static ArrivalProcess even(RateCurve curve, double firstWait) {
    return new ArrivalProcess(curve, firstWait, () -> 1);
  }

  /** Before the first arrival: begins at this time, in steps, and not at 0. */
  void startAt(double time) {
    step = (long) time;
    rate = curve.at(step);
    leftOfStep = rate * (1 - (time - (double) step));
  }

  /** Moves on to the next arrival, or by this many steps if none comes, and gives its step. */
  public long next(long maxSteps) {
    if (!nextBefore(step + maxSteps)) {
      arrive();
    }
    return step;
  }

  /**
   * Moves on to the next arrival, or to the step {@code end}. Returns whether one came before it.
   */
  public boolean nextBefore(long end) {
    while (wait >= leftOfStep && step < end) {
      wait -= leftOfStep;
      rate = curve.at(++step);
      leftOfStep = rate;
    }
    if (step < end) {
      arrive();
    }
    return step < end;
  }

  private void arrive() {
    leftOfStep -= wait;
    wait = waits.getAsDouble();
  }

  /** The step of the latest arrival. */
  public long step() {
    return step;
  }

  /** How much of the rate must still pass before the next arrival. */
  public double waitLeft() {
    return wait;
  }

  /** How far into its step the latest arrival came, from 0 to 1. */
  public double shareOfStep() {
    return leftOfStep < 0 ? 1 : 1 - leftOfStep / rate;
  }

  /** Moves on to the step {@code end}, and returns how many arrivals to expect on the way. */
  public long skipTo(long end) {
    double sum = 0;
    while (step < end) {
      sum += leftOfStep;
      rate = curve.at(++step);
      leftOfStep = rate;
    }
    long skipped = sum > wait ? (long) Math.ceil(sum - wait) : 0;
    wait += (double) skipped - sum;
    return skipped;
  }
}
