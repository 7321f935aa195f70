package dev.setlist.scenario.audience;

import dev.setlist.model.Limits;
import dev.setlist.model.Scenario;
import dev.setlist.scenario.text.Node;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;

/** Draws the steps at which demands arrive, in rising order and one at a time. */
@FunctionalInterface
interface ArrivalModel {
  double MAX_PER_STEP = 1e7;

  /** Each call of the supplier gives the next arrival. It gives up past the limit on steps. */
  LongSupplier start(SplittableRandom random);

  /** Reads the model for an audience of this size. The default is two steps for each demand. */
  static ArrivalModel read(Node node, long count) {
    boolean endless = count == Scenario.ENDLESS;
    int size = endless ? 0 : (int) count;
    int usualHorizon = Math.max(1, 2 * size);
    if (node.isNull()) {
      return endless ? poisson(curve(node)) : uniform(size, usualHorizon);
    }
    String type =
        node.get("type").choice("type", List.of("uniform", "poisson", "ramp", "burst", "daily"));
    if (endless && type.equals("uniform")) {
      throw node.error("an endless audience has no horizon; give it a rate");
    }
    return type.equals("uniform")
        ? uniform(
            size,
            node.only("type", "horizon").get("horizon").countOr(usualHorizon, 1, Limits.STEPS))
        : poisson(curve(node));
  }

  /** Draws the least of the uniform points that remain, so that none need be held and sorted. */
  static ArrivalModel uniform(int size, int horizon) {
    return random ->
        new LongSupplier() {
          private int remaining = size;
          private double shareAhead = 1;

          @Override
          public long getAsLong() {
            shareAhead *= StrictMath.pow(1 - random.nextDouble(), 1.0 / remaining--);
            return Math.min(horizon - 1L, (long) ((1 - shareAhead) * horizon));
          }
        };
  }

  private static ArrivalModel poisson(RateCurve curve) {
    return random -> {
      ArrivalProcess process = ArrivalProcess.poisson(curve, random);
      return () -> process.next(Limits.STEPS + 1L);
    };
  }

  /** The rate of any model but uniform. An endless audience has two steps for each demand. */
  static RateCurve curve(Node node) {
    if (node.isNull()) {
      return step -> 0.5;
    }
    return switch (node.get("type").text()) {
      case "poisson" -> {
        double rate = rate(node.only("type", "rate").get("rate"));
        yield step -> rate;
      }
      case "ramp" ->
          RateCurve.ramp(
              rate(node.only("type", "from", "to", "steps").get("from")),
              rate(node.get("to")),
              node.get("steps").count(1, Limits.STEPS));
      case "burst" -> burst(node.only("type", "rate", "peak", "at", "steps", "every"));
      default ->
          RateCurve.daily(
              rate(node.only("type", "rate", "period", "swing").get("rate")),
              node.get("period").count(2, Limits.STEPS),
              node.get("swing").numberOr(0.8, 0, 1));
    };
  }

  private static RateCurve burst(Node node) {
    double rate = rate(node.get("rate"));
    double peak = rate(node.get("peak"));
    int at = node.get("at").countOr(0, 0, Limits.STEPS);
    int steps = node.get("steps").count(1, Limits.STEPS);
    long every = node.get("every").or(Long.MAX_VALUE, gap -> gap.wholeNumber(steps, Limits.STEPS));
    return RateCurve.burst(rate, peak, at, steps, every);
  }

  private static double rate(Node node) {
    return node.number(0, MAX_PER_STEP);
  }
}
