package dev.setlist.load;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.server.report.Figures;
import dev.setlist.spi.Node;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the times and rates of plans and command-line options. */
final class Units {
  static final Duration MAX_DURATION = Duration.ofHours(24);
  static final double MAX_RATE = 1e7;

  private static final String NUMBER = "(\\d{1,3}(?:,\\d{3}){1,3}|\\d[\\d_]{0,14})(\\.\\d{1,9})?";
  private static final Pattern TIME = Pattern.compile(NUMBER + " ?(us|ms|s|m|min|h)");
  private static final Pattern RATE = Pattern.compile(NUMBER + " ?([kM]?) ?(?:/ ?(s|min|h))?");
  private static final Map<String, Double> SECONDS =
      Map.of("us", 1e-6, "ms", 1e-3, "s", 1.0, "m", 60.0, "min", 60.0, "h", 3600.0);

  private Units() {}

  static Duration time(String text) {
    if (text.equals("0")) {
      return Duration.ZERO;
    }
    Matcher time = TIME.matcher(text.strip());
    if (!time.matches()) {
      throw new BadInputException(
          "must be a time such as 250ms, 20s, 15m or 2h, not " + Spelling.quote(text));
    }
    double seconds = number(time) * requireNonNull(SECONDS.get(time.group(3)));
    if (seconds > seconds(MAX_DURATION)) {
      throw new BadInputException("may be 24h at most, not " + text);
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }

  /** Reads a time of at least 1 ms, in whole milliseconds. */
  static long millis(Node node) {
    String text = node.text();
    long millis = node.locate(() -> time(text)).toMillis();
    if (millis == 0) {
      throw node.error("must be 1ms or more, not " + text);
    }
    return millis;
  }

  static long millisOr(long defaultMillis, Node node) {
    String text = node.textOr(defaultMillis + "ms");
    return node.locate(() -> time(text)).toMillis();
  }

  static double perSecond(String text) {
    Matcher rate = RATE.matcher(text.strip());
    if (!rate.matches()) {
      throw new BadInputException(
          "must be a rate such as 500/s, 10k/s or 30/min, not " + Spelling.quote(text));
    }
    double multiplier = rate.group(3).isEmpty() ? 1 : rate.group(3).equals("k") ? 1e3 : 1e6;
    double perSecond =
        number(rate)
            * multiplier
            / requireNonNull(SECONDS.get(Objects.requireNonNullElse(rate.group(4), "s")));
    if (perSecond > MAX_RATE) {
      throw new BadInputException("may be 10,000,000/s at most, not " + text);
    }
    return perSecond;
  }

  static double perSecond(Node node) {
    String text = node.text();
    return node.locate(() -> perSecond(text));
  }

  static String written(double perSecond) {
    return (perSecond % 1 == 0 || perSecond >= 100
            ? Figures.whole(perSecond)
            : Figures.digits(perSecond, 3))
        + "/s";
  }

  static double seconds(Duration time) {
    return (double) time.toNanos() / 1e9;
  }

  private static double number(Matcher match) {
    return Double.parseDouble(
        match.group(1).replaceAll("[,_]", "") + Objects.requireNonNullElse(match.group(2), ""));
  }
}
