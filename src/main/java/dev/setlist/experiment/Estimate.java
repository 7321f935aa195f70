package dev.setlist.experiment;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A mean over seeds.
 *
 * @param margin half the width of the 95% confidence interval, by Student's t; NaN for one seed
 */
record Estimate(double mean, double margin) {
  /** Seeds that all gave one figure say nothing of how it varies. */
  boolean hasMargin() {
    return margin > 0;
  }

  static Estimate of(double... samples) {
    int count = samples.length;
    double mean = DoubleStream.of(samples).average().orElse(Double.NaN);
    if (count < 2) {
      return new Estimate(mean, Double.NaN);
    }
    boolean allEqual = DoubleStream.of(samples).allMatch(sample -> sample == samples[0]);
    double squares =
        allEqual
            ? 0
            : DoubleStream.of(samples).map(sample -> (sample - mean) * (sample - mean)).sum();
    return new Estimate(
        mean,
        TDistribution.of(count - 1).inverseCumulativeProbability(0.975)
            * Math.sqrt(squares / (count - 1) / count));
  }

  /**
   * By what share the mean of the samples exceeds that of their paired baselines. The margin is
   * that of a ratio estimator. Both are NaN if the baselines' mean is not above 0.
   */
  static Estimate ofGain(double[] samples, double[] baselines) {
    double base = of(baselines).mean();
    if (!(base > 0)) {
      return new Estimate(Double.NaN, Double.NaN);
    }
    double ratio = of(samples).mean() / base;
    double[] residuals = new double[samples.length];
    Arrays.setAll(residuals, i -> samples[i] - ratio * baselines[i]);
    return new Estimate(ratio - 1, of(residuals).margin() / base);
  }
}
