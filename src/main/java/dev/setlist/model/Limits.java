package dev.setlist.model;

import java.util.Locale;

/** The largest input that is accepted. The scenarios page of the manual lists these. */
public final class Limits {
  public static final int DEMANDS = 10_000_000;
  public static final int CATALOG_ITEMS = 10_000_000;

  /** The length of a sequence that is kept whole. */
  public static final int STEPS = 50_000_000;

  /** The length of a ranking, when items arrive. */
  public static final int SLOTS = 100_000;

  public static final int POOL = 1_000_000;

  public static final int VECTOR_LENGTH = 10_000;
  public static final int BASES = 100_000;
  public static final int CONSTRAINTS = 32;

  /** The groups of one item under one heading. */
  public static final int GROUPS = 1_000;

  /** The spans, due steps or locked picks of one constraint, and a scenario's earlier plays. */
  public static final int TIMES = 1_000_000;

  /** For weights and scores: small enough that no sum of their products can overflow. */
  public static final double MAGNITUDE = 1e100;

  /** A relative difference below this is treated as a rounding error. */
  public static final double ROUNDING = 1e-12;

  /** The likes in a scenario's history, summed over its people. */
  public static final int HISTORY_LIKES = 20_000_000;

  private Limits() {}

  /** Returns {@code value} if it lies from {@code min} to {@code max}, and refuses it otherwise. */
  public static long check(String name, long value, long min, long max) {
    if (value < min || value > max) {
      throw new BadInputException(
          String.format(Locale.ROOT, "%s must be from %,d to %,d, not %,d", name, min, max, value));
    }
    return value;
  }

  /** Checks a real number in the same way. NaN is always refused. */
  public static double check(String name, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(name + " must be from " + min + " to " + max + ", not " + value);
    }
    return value;
  }
}
