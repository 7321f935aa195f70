package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** Reads a time such as {@code 22:30}, {@code 7am} or {@code Sun 20:00} as a step. */
public final class TimeOfDay {
  public static final int DAY_SECONDS = 86_400;

  /** Matches a time of day, and has no capturing group. */
  static final String TEXT =
      "(?:\\d{1,2}(?:[:.]\\d\\d){0,2} ?[ap]\\.?m\\.?|\\d{1,2}(?::\\d\\d){1,2}|noon|midnight)";

  /** Steps, or any text, which the reader checks. */
  static final Schema OR_STEPS = Schema.anyOf(Schema.STEPS, Schema.TEXT);

  private static final Pattern TIME = Pattern.compile(TEXT, Pattern.CASE_INSENSITIVE);
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private TimeOfDay() {}

  public static boolean isOne(Node node) {
    return !node.isList() && !node.isObject() && TIME.matcher(node.textOr("")).matches();
  }

  /** Whether the node is meant as a time on a clock or a calendar, and not as steps or a length. */
  public static boolean isOnCalendar(Node node) {
    return !node.isList() && !node.isObject() && CalendarEntry.looksLikeOne(node.textOr(""));
  }

  /** Reads a step, a length of time since step 0, or the first such time from the start on. */
  public static long readStep(Node node, StepParser steps, long max) {
    if (!isOnCalendar(node)) {
      return steps.steps(node, 0, max);
    }
    StepClock clock = steps.requireClock(node);
    long step = clock.stepAt(first(node, clock));
    return node.locate(() -> Limits.check("the step", step, 0, max));
  }

  /** The first time from the start on that the node names. */
  static LocalDateTime first(Node node, StepClock clock) {
    return CalendarEntry.time(node, clock)
        .first(clock)
        .orElseThrow(() -> node.error(beforeStart(node, clock)));
  }

  static String beforeStart(Node node, StepClock clock) {
    return node.written() + " is before the start, " + clock.timeOf(0).replace('T', ' ');
  }

  /** The seconds from midnight to a time such as {@code 22:30} or {@code 7am}. */
  public static int secondOfDay(String text) {
    String lower = text.toLowerCase(Locale.ROOT);
    int[] parts =
        Arrays.copyOf(
            DIGITS
                .matcher(TIME.matcher(text).matches() ? text : "")
                .results()
                .mapToInt(part -> Integer.parseInt(part.group()))
                .toArray(),
            3);
    boolean hasHalf = lower.contains("a") || lower.contains("p");
    if (!TIME.matcher(text).matches()
        || parts[1] > 59
        || parts[2] > 59
        || (hasHalf && (parts[0] < 1 || parts[0] > 12))) {
      throw new BadInputException(
          "must be a time of day such as 07:30 or 7:30pm, not " + Spelling.quote(text));
    }
    int hour =
        (hasHalf ? parts[0] % 12 : parts[0])
            + (lower.contains("p") || lower.equals("noon") ? 12 : 0);
    int second = 3600 * hour + 60 * parts[1] + parts[2];
    if (second > DAY_SECONDS) {
      throw new BadInputException("a time of day is at most 24:00, not " + text);
    }
    return second;
  }

  /** Reads a length from step 0. Whole days, as in {@code 7d}, are those of the wall clock. */
  public static int readLength(Node node, StepParser steps) {
    int elapsed = steps.count(node, 0);
    if (!node.text().matches("\\d+ ?d")) {
      return elapsed;
    }
    StepClock clock = steps.requireClock(node);
    return (int) clock.stepAt(clock.wallTime(0).plusDays(wholeSeconds(node) / DAY_SECONDS));
  }

  /** The seconds in a length of time if they are whole, and otherwise 0. */
  static long wholeSeconds(Node node) {
    return StepParser.seconds(node)
        .filter(seconds -> seconds.stripTrailingZeros().scale() <= 0)
        .map(BigDecimal::longValue)
        .orElse(0L);
  }

  /** Whether so many seconds are a whole number of steps, so that a period does not drift. */
  static boolean isWholeSteps(long seconds, StepClock clock) {
    return clock.seconds(clock.steps(BigDecimal.valueOf(seconds)).longValue()) == (double) seconds;
  }

  /** Refuses a day that is not a whole number of steps, because the hours would drift. */
  static int stepsPerDay(Node place, StepParser steps) {
    StepClock clock = steps.requireClock(place);
    long count = clock.steps(BigDecimal.valueOf(DAY_SECONDS)).longValue();
    if (!isWholeSteps(DAY_SECONDS, clock) || count > Limits.STEPS) {
      throw place.error(
          "a day must be a whole number of steps, and at most 50,000,000; change stepSeconds, or"
              + " give the hours in steps");
    }
    return (int) count;
  }
}
