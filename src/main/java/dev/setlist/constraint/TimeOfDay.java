package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time of day such as {@code 22:30} as the first step at or after that time. */
public final class TimeOfDay {
  private static final Pattern TIME = Pattern.compile("(\\d{1,2}):([0-5]\\d)(?::([0-5]\\d))?");
  public static final int DAY_SECONDS = 86_400;

  static final Schema OR_STEPS =
      Schema.anyOf(Schema.STEPS, Schema.TEXT.with("pattern", "^[0-9]{1,2}(:[0-5][0-9]){1,2}$"));

  private TimeOfDay() {}

  public static boolean isOne(Node node) {
    return !node.isList() && !node.isObject() && TIME.matcher(node.textOr("")).matches();
  }

  /** Reads a time of day, a length of time since step 0, or a step. */
  public static long readStep(Node node, StepParser steps, long max) {
    if (!isOne(node)) {
      return steps.steps(node, 0, max);
    }
    int second = node.locate(() -> secondOfDay(node.text()));
    StepClock clock = steps.requireClock(node);
    int sinceStart = Math.floorMod(second - clock.startTimeOfDay().toSecondOfDay(), DAY_SECONDS);
    long step = clock.steps(BigDecimal.valueOf(sinceStart)).longValue();
    return node.locate(() -> Limits.check("the step", step, 0, max));
  }

  /** The seconds from midnight to a time such as {@code 22:30}. */
  public static int secondOfDay(String text) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      throw new BadInputException(
          "must be a time of day such as 07:30, not " + Spelling.quote(text));
    }
    int second =
        3600 * Integer.parseInt(time.group(1))
            + 60 * Integer.parseInt(time.group(2))
            + (time.group(3) == null ? 0 : Integer.parseInt(time.group(3)));
    if (second > DAY_SECONDS) {
      throw new BadInputException("a time of day is at most 24:00, not " + text);
    }
    return second;
  }

  /** Refuses a day that is not a whole number of steps, because the hours would drift. */
  static int stepsPerDay(Node place, StepParser steps) {
    StepClock clock = steps.requireClock(place);
    long count = clock.steps(BigDecimal.valueOf(DAY_SECONDS)).longValue();
    if (clock.seconds(count) != DAY_SECONDS || count > Limits.STEPS) {
      throw place.error(
          "a day must be a whole number of steps, and at most 50,000,000; change stepSeconds, or"
              + " give the hours in steps");
    }
    return (int) count;
  }
}
