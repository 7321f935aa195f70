package dev.setlist.policy.online;

import java.util.Arrays;

/**
 * Each item's sum of gains, in 125-bit fixed point. Adding and subtracting are exact, so a sum does
 * not depend on the order of its terms, and is exactly 0 once all have been withdrawn.
 */
final class ExactSums {
  private static final int LOW_BITS = 62;
  private static final long LOW_MASK = (1L << LOW_BITS) - 1;
  private static final double HIGH_UNIT = 0x1p62;

  /** Each term stays below this many units, so that 2 to the 24 terms fit in a sum. */
  private static final double LARGEST_TERM = 0x1p100;

  /** If the largest sum is below this many units, the sums are too coarse to compare. */
  private static final double COARSE = 0x1p48;

  private static final int LARGEST_EXPONENT = 1000;

  /** The high and low word of each sum, side by side to share a cache line. */
  private long[] words = {};

  private int[] terms = {};

  double unitsPerGain = 1;

  void grow(int items) {
    words = Arrays.copyOf(words, 2 * items);
    terms = Arrays.copyOf(terms, items);
  }

  boolean fits(double gain) {
    return gain * unitsPerGain < LARGEST_TERM;
  }

  static boolean isCoarse(double units) {
    return units < COARSE;
  }

  /** Clears all sums, and picks the unit that makes this gain about 2 to the {@code bits}. */
  void reset(double gain, int bits) {
    Arrays.fill(words, 0);
    Arrays.fill(terms, 0);
    unitsPerGain = Math.scalb(1.0, Math.min(LARGEST_EXPONENT, bits - Math.getExponent(gain)));
  }

  /** Adds a positive gain ({@code sign} 1), or withdraws one that was added (-1). */
  void add(int item, double gain, int sign) {
    double units = gain * unitsPerGain;
    long high = (long) (units / HIGH_UNIT);
    // A gain too small for the unit still counts as one, so that its item is on offer.
    long low = units < 1 ? 1 : (long) (units - (double) high * HIGH_UNIT);
    long sum = words[2 * item + 1] + sign * low;
    words[2 * item] += sign * high + (sum >> LOW_BITS);
    words[2 * item + 1] = sum & LOW_MASK;
    terms[item] += sign;
  }

  void clear(int item) {
    words[2 * item] = 0;
    words[2 * item + 1] = 0;
    terms[item] = 0;
  }

  /** How many gains are in the sum. */
  int terms(int item) {
    return terms[item];
  }

  /** The sum in units, rounded to a double. */
  double units(int item) {
    return (double) words[2 * item] * HIGH_UNIT + (double) words[2 * item + 1];
  }

  double gain(int item) {
    return units(item) / unitsPerGain;
  }
}
