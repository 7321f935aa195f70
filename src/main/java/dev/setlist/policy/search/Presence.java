package dev.setlist.policy.search;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How many demands to expect at each step, by how long ago they came. Arrivals are averaged over
 * nearby steps, as widely as lets one half of the draws best predict the other. Inside, a step is a
 * stride of the draws.
 */
final class Presence {
  /** Each band of ages is this much wider than the one before. Within a band, stays are even. */
  private static final double BAND_GROWTH = 1.2;

  /** The share of the mean rate that may arrive at any step, even where no draw had anyone. */
  private static final double STRAYS = 0.01;

  /** Band b has the ages from edges[b] up to, but excluding, edges[b + 1]. */
  private final int[] edges;

  private final int[] bandOfAge;
  private final int steps;
  private final int stride;

  /** For each step, and then each edge: the demands present that are younger than the edge. */
  private final float[] younger;

  /**
   * @param endSteps by offer of the draws, the step from which its demand is gone
   */
  Presence(Draws draws, int[] endSteps) {
    steps = draws.steps;
    stride = draws.stride;
    int[] arrivals = draws.offers.stream().mapToInt(offer -> offer.arrival() / stride).toArray();
    int[] ends = IntStream.of(endSteps).map(end -> (end + stride - 1) / stride).toArray();
    int longest = IntStream.range(0, ends.length).map(i -> ends[i] - arrivals[i]).max().orElse(1);
    IntArrayList bounds = IntArrayList.of(0);
    while (bounds.topInt() < longest) {
      bounds.add(
          Math.min(longest, Math.max(bounds.topInt() + 1, (int) (bounds.topInt() * BAND_GROWTH))));
    }
    edges = bounds.toIntArray();
    bandOfAge = new int[longest];
    younger = new float[draws.strides() * edges.length];
    int radius = bestRadius(draws);
    for (int band = 0; band + 1 < edges.length; band++) {
      int from = edges[band];
      int until = edges[band + 1];
      Arrays.fill(bandOfAge, from, until, band);
      double[] staying = new double[draws.strides()];
      for (int i = 0; i < ends.length; i++) {
        staying[arrivals[i]] +=
            Math.max(0, Math.min(until, ends[i] - arrivals[i]) - from) / (double) (until - from);
      }
      double strays = STRAYS * DoubleStream.of(staying).sum() / draws.strides();
      double[] sums =
          sums(DoubleStream.of(averaged(staying, radius)).map(rate -> rate + strays).toArray());
      for (int step = 0; step < draws.strides(); step++) {
        double inBand = sums[Math.max(0, step - from + 1)] - sums[Math.max(0, step - until + 1)];
        int cell = step * edges.length + band;
        younger[cell + 1] = younger[cell] + (float) inBand;
      }
    }
  }

  private static int bestRadius(Draws draws) {
    double[][] arrivals = new double[2][draws.strides()];
    for (int i = 0; i < draws.offers.size(); i++) {
      arrivals[draws.halfOf(i)][draws.offers.get(i).arrival() / draws.stride]++;
    }
    for (double[] half : arrivals) {
      double total = Math.max(1, DoubleStream.of(half).sum());
      Arrays.setAll(half, step -> half[step] / total);
    }
    int best = 0;
    double leastError = Double.POSITIVE_INFINITY;
    for (int radius = 0; radius < draws.strides(); radius = 2 * radius + 1) {
      double error = 0;
      for (int half = 0; half < 2; half++) {
        double[] predicted = averaged(arrivals[half], radius);
        for (int step = 0; step < predicted.length; step++) {
          double miss = predicted[step] - arrivals[1 - half][step];
          error += miss * miss;
        }
      }
      if (error < leastError) {
        leastError = error;
        best = radius;
      }
    }
    return best;
  }

  private static double[] averaged(double[] values, int radius) {
    double[] sums = sums(values);
    double[] means = new double[values.length];
    for (int i = 0; i < means.length; i++) {
      int from = Math.max(0, i - radius);
      int until = Math.min(values.length, i + radius + 1);
      means[i] = (sums[until] - sums[from]) / (until - from);
    }
    return means;
  }

  /** At each index, the sum of the values before it. */
  private static double[] sums(double[] values) {
    double[] sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
    return sums;
  }

  int steps() {
    return steps;
  }

  /** The demands present at the step that came after step {@code since}, summed over the draws. */
  double newSince(int since, int step) {
    int age = (step - since) / stride;
    int row = step / stride * edges.length;
    if (since == Plays.NONE_BEFORE || age >= bandOfAge.length) {
      return younger[row + edges.length - 1];
    }
    int band = bandOfAge[age];
    double part = (double) (age - edges[band]) / (edges[band + 1] - edges[band]);
    return younger[row + band] + part * (younger[row + band + 1] - younger[row + band]);
  }
}
