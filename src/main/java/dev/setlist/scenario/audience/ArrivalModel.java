package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** Draws the steps at which demands arrive, in rising order and one at a time. */
@FunctionalInterface
interface ArrivalModel {
  /** Each call of the supplier gives the next arrival. It gives up past the limit on steps. */
  LongSupplier start(SplittableRandom random);

  /** Reads the model for an audience of this size. The default is two steps for each demand. */
  static ArrivalModel read(Node node, long count, StepParser steps) {
    boolean endless = count == Scenario.ENDLESS;
    int size = endless ? 0 : (int) count;
    int usualHorizon = Math.max(1, 2 * size);
    if (node.isNull()) {
      return endless ? poisson(RateCurves.read(node, steps)) : uniform(size, usualHorizon);
    }
    String type =
        node.get("type").choice("type", List.of("uniform", "poisson", "ramp", "burst", "daily"));
    if (!type.equals("uniform") && !node.has("horizon")) {
      return poisson(RateCurves.read(node, steps));
    }
    if (endless) {
      throw node.error("an endless audience has no horizon; give it a rate");
    }
    if (type.equals("uniform")) {
      return uniform(
          size, steps.countOr(node.only("type", "horizon").get("horizon"), usualHorizon, 1));
    }
    RateCurve curve = RateCurves.read(node, steps);
    int horizon = steps.count(node.get("horizon"), 1);
    return node.locate(() -> following(curve, size, horizon));
  }

  static ArrivalModel uniform(int size, int horizon) {
    return random -> {
      DoubleSupplier shares = risingShares(size, random);
      return () -> Math.min(horizon - 1L, (long) (shares.getAsDouble() * horizon));
    };
  }

  /** Spreads all arrivals over the horizon in proportion to the curve. */
  private static ArrivalModel following(RateCurve curve, int size, int horizon) {
    double total = LongStream.range(0, horizon).mapToDouble(curve::at).sum();
    if (!(total > 0)) {
      throw new BadInputException("the curve is 0 over the whole horizon, so nobody can arrive");
    }
    return random ->
        new LongSupplier() {
          private final DoubleSupplier shares = risingShares(size, random);
          private long step;
          private double passed = curve.at(0);

          @Override
          public long getAsLong() {
            double point = shares.getAsDouble() * total;
            while (passed <= point && step < horizon - 1) {
              passed += curve.at(++step);
            }
            return step;
          }
        };
  }

  /** Draws the least of the uniform points that remain, so that none need be held and sorted. */
  private static DoubleSupplier risingShares(int size, SplittableRandom random) {
    return new DoubleSupplier() {
      private int remaining = size;
      private double shareAhead = 1;

      @Override
      public double getAsDouble() {
        shareAhead *= StrictMath.pow(1 - random.nextDouble(), 1.0 / remaining--);
        return 1 - shareAhead;
      }
    };
  }

  private static ArrivalModel poisson(RateCurve curve) {
    return random -> {
      ArrivalProcess process = ArrivalProcess.poisson(curve, random);
      return () -> process.next(Limits.STEPS + 1L);
    };
  }
}
