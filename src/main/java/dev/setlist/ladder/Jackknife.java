package dev.setlist.ladder;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A 95% interval for a ratio of two sums, from leaving out each unit in turn. It uses Student's t
 * on the ratio's logarithm, because a percentile bootstrap is too narrow for as few as seven days.
 *
 * @param margin half the interval's width, on the scale of logarithms
 */
record Jackknife(double ratio, double margin) {
  static final int MIN_UNITS = 5;

  /** Differences below this come from rounding. */
  private static final double ROUNDING = 1e-9;

  /**
   * The arrays are paired by unit. Empty if there are too few units, if either sum comes from one
   * unit alone, or if every unit has the same ratio.
   */
  static Optional<Jackknife> of(double[] above, double[] below) {
    int units = above.length;
    if (units < MIN_UNITS || positive(above) < 2 || positive(below) < 2) {
      return Optional.empty();
    }
    double aboveSum = DoubleStream.of(above).sum();
    double belowSum = DoubleStream.of(below).sum();
    double[] without = new double[units];
    for (int unit = 0; unit < units; unit++) {
      without[unit] = Math.log((aboveSum - above[unit]) / (belowSum - below[unit]));
    }
    double mean = DoubleStream.of(without).sum() / units;
    double squares = DoubleStream.of(without).map(log -> (log - mean) * (log - mean)).sum();
    double margin =
        TDistribution.of(units - 1).inverseCumulativeProbability(0.975)
            * Math.sqrt(squares * (units - 1) / units);
    return margin > ROUNDING && Double.isFinite(Math.exp(margin))
        ? Optional.of(new Jackknife(aboveSum / belowSum, margin))
        : Optional.empty();
  }

  private static long positive(double[] values) {
    return DoubleStream.of(values).filter(value -> value > 0).count();
  }

  double lowGain() {
    return ratio * Math.exp(-margin) - 1;
  }

  double highGain() {
    return ratio * Math.exp(margin) - 1;
  }
}
