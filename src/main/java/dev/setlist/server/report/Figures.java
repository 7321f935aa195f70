package dev.setlist.server.report;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Formats numbers for display. */
public final class Figures {
  private Figures() {}

  public static String whole(double value) {
    return String.format(Locale.ROOT, "%,.0f", value);
  }

  /** Rounds to this many significant digits, but keeps every digit before the decimal point. */
  public static String digits(double value, int digits) {
    return atScale(value, value, digits);
  }

  /** Uses the number of decimals that would give {@code scale} this many significant digits. */
  public static String atScale(double value, double scale, int digits) {
    double size = Math.abs(scale);
    if (size != 0 && (size < 1e-4 || size >= 1e12)) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    int decimals = size == 0 ? 0 : Math.max(0, digits - 1 - (int) Math.floor(Math.log10(size)));
    return String.format(Locale.ROOT, "%,." + decimals + "f", value);
  }

  /** A share between 0 and 1 is never rounded to 0% or 100%. */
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

  /** JSON cannot represent NaN. */
  public static @Nullable Double nullIfNaN(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
