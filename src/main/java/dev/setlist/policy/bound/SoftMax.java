package dev.setlist.policy.bound;

import java.util.Random;
import java.util.function.IntConsumer;

/**
 * Finds the largest of some values, and splits one pick among the choices whose values are close to
 * it. A higher temperature splits it more evenly. Unlike a plain maximum, the shares change
 * smoothly with the values, which gradient descent needs.
 */
final class SoftMax {
  /** The choice of leaving a step empty. */
  static final int SILENCE = -1;

  /** A value more than this many temperatures below the largest gets no share. */
  private static final double MAX_GAP = 9;

  /** Receives the shares. */
  interface Shares {
    void accept(int choice, double share);
  }

  private final int[] choices;
  private final double[] values;
  private int size;
  private double temperature;
  private double max;
  private double floor;

  /** The position of the largest value in the last call of {@link #addAll}. */
  private int lastBest;

  SoftMax(int maxChoices) {
    choices = new int[maxChoices + 1];
    values = new double[maxChoices + 1];
  }

  /** Starts a new choice, with silence as the only option so far. */
  void reset(double silenceValue, double newTemperature) {
    temperature = newTemperature;
    size = 0;
    max = Double.NEGATIVE_INFINITY;
    floor = max;
    add(SILENCE, silenceValue);
  }

  /** {@link #add} ignores a value that is not above this. */
  double floor() {
    return floor;
  }

  double max() {
    return max;
  }

  void add(int choice, double value) {
    if (value > floor) {
      choices[size] = choice;
      values[size++] = value;
      if (value > max) {
        max = value;
        floor = max - MAX_GAP * temperature;
      }
    }
  }

  /** Adds the first {@code count} choices. It is fastest if the values change little per call. */
  void addAll(int[] all, double[] allValues, int count) {
    // The last best position is usually still near the top, so its value rules out most others.
    double cutoff =
        lastBest < count
            ? Math.max(floor, Math.nextDown(allValues[lastBest] - MAX_GAP * temperature))
            : floor;
    for (int i = above(cutoff, allValues, 0, count);
        i < count;
        i = above(cutoff, allValues, i + 1, count)) {
      lastBest = allValues[i] > max ? i : lastBest;
      add(all[i], allValues[i]);
      cutoff = Math.max(cutoff, floor);
    }
  }

  /** The first position in the range whose value exceeds the cutoff, or else the range's end. */
  private static int above(double cutoff, double[] allValues, int from, int to) {
    for (int i = from; i < to; i++) {
      if (allValues[i] > cutoff) {
        return i;
      }
    }
    return to;
  }

  /** Divides the total among the choices. It does nothing at a temperature of 0. */
  void share(double total, Shares shares) {
    if (temperature == 0) {
      return;
    }
    double sum = weigh();
    for (int i = 0; i < size; i++) {
      if (values[i] > 0) {
        shares.accept(choices[i], total * values[i] / sum);
      }
    }
  }

  /**
   * Draws whole picks, each choice with its share as the probability. They are evenly spaced, which
   * has less noise than independent draws. The temperature must be above 0.
   */
  void draw(int picks, Random random, IntConsumer picked) {
    double spacing = weigh() / picks;
    double next = spacing * random.nextDouble();
    for (int i = 0; i < size; i++) {
      for (next -= values[i]; next < 0; next += spacing) {
        picked.accept(choices[i]);
      }
    }
  }

  /** Replaces the values by their weights, and returns the sum. */
  private double weigh() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      values[i] = weight((max - values[i]) / temperature);
      sum += values[i];
    }
    return sum;
  }

  /** Approximates exp(-gap) cheaply, and is 0 from the max gap on. */
  private static double weight(double gap) {
    double root = gap < MAX_GAP ? 1 - gap / MAX_GAP : 0;
    double squared = root * root;
    return squared * squared * squared * squared;
  }
}
