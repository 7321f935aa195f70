package dev.setlist.scenario.audience;

import dev.setlist.constraint.TimeOfDay;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the rate of each type of {@code arrivals} except uniform. */
record RateCurves(StepParser steps) {
  private static final double MAX_PER_STEP = 1e7;
  private static final Pattern PER_TIME =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,12})?) ?/ ?(\\d?)(.{1,40})");

  /** The default is two steps for each demand. */
  static RateCurve read(Node node, StepParser steps) {
    return node.isNull() ? step -> 0.5 : new RateCurves(steps).read(node);
  }

  private RateCurve read(Node node) {
    return switch (node.get("type").text()) {
      case "poisson" -> {
        double rate = rate(node.only("type", "rate").get("rate"));
        yield step -> rate;
      }
      case "ramp" ->
          RateCurve.ramp(
              rate(node.only("type", "from", "to", "steps").get("from")),
              rate(node.get("to")),
              steps.count(node.get("steps"), 1));
      case "burst" -> burst(node.only("type", "rate", "peak", "at", "steps", "every"));
      default -> daily(node.only("type", "rate", "horizon", "period", "swing", "shape"));
    };
  }

  private RateCurve burst(Node node) {
    double rate = rate(node.get("rate"));
    double peak = rate(node.get("peak"));
    long at = node.get("at").or(0L, time -> TimeOfDay.readStep(time, steps, Limits.STEPS));
    int length = steps.count(node.get("steps"), 1);
    long every =
        node.get("every").or(Long.MAX_VALUE, gap -> steps.steps(gap, length, Limits.STEPS));
    return RateCurve.burst(rate, peak, at, length, every);
  }

  /** With a horizon, the audience's size sets the rate, and only the curve's shape matters. */
  private RateCurve daily(Node node) {
    refuseBoth(node, "horizon", "rate");
    refuseBoth(node, "shape", "period");
    refuseBoth(node, "shape", "swing");
    double rate = node.has("horizon") ? 1 : rate(node.get("rate"));
    double swing = node.get("swing").numberOr(0.8, 0, 1);
    if (!node.has("shape") && (node.has("period") || steps.clock().isEmpty())) {
      return RateCurve.daily(rate, steps.count(node.get("period"), 2), swing);
    }
    StepClock clock = Audiences.requireClock(steps, node.get("shape"), "has times of day");
    return node.get("shape").or(DayShape.cosine(swing), DayShape::read).curve(rate, clock);
  }

  private static void refuseBoth(Node node, String one, String other) {
    if (node.has(one) && node.has(other)) {
      throw node.error("give " + one + " or " + other + ", not both");
    }
  }

  /** Reads arrivals a step, or in a length of time, as in {@code 120/h} or {@code 5/10m}. */
  private double rate(Node node) {
    if (!node.written().contains("/")) {
      return node.number(0, MAX_PER_STEP);
    }
    Matcher rate = PER_TIME.matcher(node.text());
    double seconds =
        !rate.matches()
            ? 0
            : StepParser.seconds((rate.group(2).isEmpty() ? "1" : rate.group(2)) + rate.group(3))
                .map(BigDecimal::doubleValue)
                .orElse(0.0);
    if (seconds == 0) {
      throw node.error(
          "must be a number for each step, or a rate such as 2/min, 120/h or 5000/d, not "
              + Spelling.quote(node.text()));
    }
    double perStep =
        Double.parseDouble(rate.group(1)) * steps.requireClock(node).stepSeconds() / seconds;
    return node.locate(() -> Limits.check("the arrivals in a step", perStep, 0, MAX_PER_STEP));
  }
}
