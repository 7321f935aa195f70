package dev.setlist.spi;

import java.util.Arrays;

/**
 * Marginal gains in primitive arrays. The receiver owns the arrays, so they are never copied.
 *
 * <p>In a demand's opening offer the keys are catalog indexes. In later changes they are positions
 * in that offer, so neither side has to look anything up.
 */
public record Gains(int[] keys, double[] values) {
  public static final Gains NONE = new Gains(new int[0], new double[0]);

  /** The first {@code size} entries of the arrays. */
  public static Gains first(int size, int[] keys, double[] values) {
    return size == keys.length
        ? new Gains(keys, values)
        : new Gains(Arrays.copyOf(keys, size), Arrays.copyOf(values, size));
  }
}
