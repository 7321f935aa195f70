package dev.setlist.spi;

import dev.setlist.model.Limits;
import dev.setlist.model.StepClock;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a number of steps, or a length of time such as {@code 90s}, {@code 30m} or {@code 1h30m}.
 */
public final class StepParser {
  private static final String PART = "(\\d{1,12}(?:\\.\\d{1,12})?) ?(ms|s|sec|min|m|h|d) ?";
  private static final Pattern ONE_PART = Pattern.compile(PART + "(?![a-z])");
  private static final Pattern LENGTH = Pattern.compile("(?:" + PART + "){1,5}");

  private final @Nullable StepClock clock;

  public StepParser(@Nullable StepClock clock) {
    this.clock = clock;
  }

  public Optional<StepClock> clock() {
    return Optional.ofNullable(clock);
  }

  /** Reads steps. A length of time is rounded up to whole steps. */
  public long steps(Node node, long min, long max) {
    Optional<BigDecimal> seconds = seconds(node);
    if (seconds.isEmpty()) {
      return node.wholeNumber(min, max);
    }
    BigDecimal steps = requireClock(node).steps(seconds.get());
    if (steps.compareTo(BigDecimal.valueOf(min)) < 0
        || steps.compareTo(BigDecimal.valueOf(max)) > 0) {
      String range = Phrases.format("must be from %,d to %,d steps", min, max);
      throw node.error(Phrases.format("%s, and %s is %,.0f", range, node.text(), steps));
    }
    return steps.longValue();
  }

  /** Reads steps up to {@link Limits#STEPS}. */
  public int count(Node node, int min) {
    return (int) steps(node, min, Limits.STEPS);
  }

  public int countOr(Node node, int otherwise, int min) {
    return node.isNull() ? otherwise : count(node, min);
  }

  /** Returns the clock, or refuses the node, whose value needs one. */
  public StepClock requireClock(Node node) {
    if (clock == null) {
      throw node.error(
          node.written()
              + " is a time, so the scenario needs stepSeconds: how long a step lasts. Only"
              + " function-arriving scenarios have it");
    }
    return clock;
  }

  /** The seconds in a length of time, or empty if the node holds something else. */
  public static Optional<BigDecimal> seconds(Node node) {
    return node.isNull() || node.isList() || node.isObject()
        ? Optional.empty()
        : seconds(node.text());
  }

  /** The seconds in a length of time, or empty if the text is something else. */
  public static Optional<BigDecimal> seconds(String text) {
    if (!LENGTH.matcher(text).matches()) {
      return Optional.empty();
    }
    return ONE_PART
        .matcher(text)
        .results()
        .map(part -> new BigDecimal(part.group(1)).multiply(secondsPer(part.group(2))))
        .reduce(BigDecimal::add);
  }

  private static BigDecimal secondsPer(String unit) {
    return new BigDecimal(
        switch (unit) {
          case "ms" -> "0.001";
          case "s", "sec" -> "1";
          case "m", "min" -> "60";
          case "h" -> "3600";
          default -> "86400";
        });
  }
}
