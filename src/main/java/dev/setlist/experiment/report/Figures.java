package dev.setlist.experiment.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers as people read them. */
public final class Figures {
  private Figures() {}

  public static String whole(double value) {
    return String.format(Locale.ROOT, "%,.0f", value);
  }

  /** With so many significant digits, and all those before the point. */
  public static String digits(double value, int digits) {
    return like(value, value, digits);
  }

  /** With the decimals that would give another number so many digits. */
  public static String like(double value, double other, int digits) {
    double size = Math.abs(other);
    if (size != 0 && (size < 1e-4 || size >= 1e12)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    int decimals = size == 0 ? 0 : Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** A share that is neither none nor all never reads as either. */
  public static String percent(double share) {
    if (share > 0 && share < 0.001) {
      return "<0.1%";
    }
    return String.format(Locale.ROOT, "%.1f%%", 100 * (share < 1 ? Math.min(share, 0.999) : share));
  }

  public static String millis(double millis) {
    return millis >= 1000
        ? digits(millis / 1000, 3) + " s"
        : digits(millis, millis < 1 ? 2 : 3) + " ms";
  }

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Null for NaN, which JSON lacks. */
  public static @Nullable Double known(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
