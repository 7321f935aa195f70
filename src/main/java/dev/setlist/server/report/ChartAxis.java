package dev.setlist.server.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The range of a chart's axis, and the values that it labels. */
record ChartAxis(double low, double high, boolean logarithmic, List<Tick> ticks) {
  private static final int MAX_INTERVALS = 7;

  record Tick(double value, String label) {}

  /** Covers the range with a few round steps of 1, 2 or 5 times a power of ten. */
  static ChartAxis linear(double min, double max, boolean wholeSteps) {
    double span = max - min > Double.MIN_NORMAL ? max - min : Math.max(1, Math.abs(min));
    double least = Math.max(span / MAX_INTERVALS, wholeSteps ? 1 : 0);
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double ratio = least / power;
    double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    long first = (long) Math.floor(min / step);
    long last = (long) Math.ceil((min + span) / step - 1e-9);
    List<Tick> ticks = new ArrayList<>();
    for (long i = first; i <= last; i++) {
      ticks.add(tick(i * step));
    }
    return new ChartAxis(first * step, last * step, false, ticks);
  }

  /** Covers a positive range with powers of ten. */
  static ChartAxis logarithmic(double min, double max) {
    int first = (int) Math.floor(Math.log10(min));
    int last = Math.max(first + 1, (int) Math.ceil(Math.log10(max)));
    List<Tick> ticks = new ArrayList<>();
    for (int power = first; power <= last; power += 1 + (last - first) / (MAX_INTERVALS + 1)) {
      ticks.add(tick(Math.pow(10, power)));
    }
    return new ChartAxis(Math.pow(10, first), Math.pow(10, last), true, ticks);
  }

  /** Positions from 0, of which evenly spaced ones are labelled, up to {@code most}. */
  static ChartAxis categorical(List<String> labels, int most) {
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i < labels.size(); i += (labels.size() + most - 1) / most) {
      ticks.add(new Tick(i, labels.get(i)));
    }
    return new ChartAxis(-0.5, labels.size() - 0.5, false, ticks);
  }

  private static Tick tick(double value) {
    BigDecimal round = BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros();
    boolean plain = round.scale() <= 6 && Math.abs(value) < 1e9;
    return new Tick(
        value,
        plain
            ? String.format(Locale.ROOT, "%,." + Math.max(0, round.scale()) + "f", round)
            : round.toString());
  }

  /** How far along the axis a value is, from 0 to 1. */
  double share(double value) {
    return logarithmic
        ? (Math.log(value) - Math.log(low)) / (Math.log(high) - Math.log(low))
        : (value - low) / (high - low);
  }
}
