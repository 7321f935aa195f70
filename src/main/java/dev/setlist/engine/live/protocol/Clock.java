package dev.setlist.engine.live.protocol;

import dev.setlist.model.Spelling;
import dev.setlist.spi.Node;

/** The speed of a run: manual, as fast as possible, or a number of steps per second. */
public record Clock(double stepsPerSecond) {
  public static final Clock MANUAL = new Clock(0);
  public static final Clock MAX = new Clock(Double.POSITIVE_INFINITY);

  private static final double MIN_RATE = 0.001;
  private static final double MAX_RATE = 1e7;

  public static Clock read(Node node) {
    String text = node.textOr("max");
    if (text.equals("manual") || text.equals("max")) {
      return text.equals("max") ? MAX : MANUAL;
    }
    if (!text.matches("[-+.\\d].*")) {
      throw node.error(
          "must be manual, max, or a number of steps a second, not " + Spelling.quote(text));
    }
    return new Clock(node.number(MIN_RATE, MAX_RATE));
  }

  /** The value for JSON: {@code manual}, {@code max} or a number. */
  public Object written() {
    return equals(MANUAL) ? "manual" : equals(MAX) ? "max" : stepsPerSecond;
  }
}
