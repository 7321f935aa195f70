package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A time, or a range of times, on some days.
 *
 * @param from seconds from the day's midnight on the wall clock
 * @param until the same, and perhaps on a later day. For a single time it equals {@code from}.
 */
record CalendarEntry(Predicate<LocalDate> days, long from, long until) {
  /** What stands between the ends of a range. */
  static final String TO = "(?: ?(?:-|–|—|\\.\\.) ?| to )";

  private static final int DAY = TimeOfDay.DAY_SECONDS;
  private static final int MAX_CHARS = 200;
  private static final Pattern TIMES =
      Pattern.compile(
          "(?:(.*?)(?:,? (?:at |from )?|(?<=\\d)t))??("
              + TimeOfDay.TEXT
              + ")(?:"
              + TO
              + "("
              + TimeOfDay.TEXT
              + "))?");
  private static final Pattern SIGN =
      Pattern.compile("(?i)\\d:\\d|\\d ?[ap]\\.?m|^\\d{4}-\\d|^[a-z]{2}");

  static boolean looksLikeOne(String text) {
    return SIGN.matcher(text).find();
  }

  /** Reads a time such as {@code Mon-Fri 7am}. Days alone mean their midnights. */
  static CalendarEntry time(Node node, StepClock clock) {
    return read(node, clock, false);
  }

  /** Reads a range such as {@code Sat,Sun 22:00-02:00}. Days alone mean all of each day. */
  static CalendarEntry range(Node node, StepClock clock) {
    return read(node, clock, true);
  }

  private static CalendarEntry read(Node node, StepClock clock, boolean isRange) {
    String text = node.text().replaceAll("(?U)\\s+", " ").strip().toLowerCase(Locale.ROOT);
    return node.locate(() -> parse(text, clock, isRange));
  }

  private static CalendarEntry parse(String text, StepClock clock, boolean isRange) {
    Limits.check("the number of characters", text.length(), 1, MAX_CHARS);
    Matcher times = TIMES.matcher(text);
    if (!times.matches()) {
      return new CalendarEntry(Days.read(text, clock), 0, isRange ? DAY : 0);
    }
    if (isRange == (times.group(3) == null)) {
      throw new BadInputException(
          isRange
              ? "needs a start and an end, as in Mon-Fri 06:00-09:00"
              : "must be one time, and not a range");
    }
    Predicate<LocalDate> days = Days.read(Objects.requireNonNullElse(times.group(1), ""), clock);
    int from = TimeOfDay.secondOfDay(times.group(2));
    return isRange
        ? between(days, from, TimeOfDay.secondOfDay(times.group(3)))
        : new CalendarEntry(days, from, from);
  }

  /** A range that passes midnight belongs to the day on which it starts. */
  static CalendarEntry between(Predicate<LocalDate> days, int from, int until) {
    long end = until < from ? until + DAY : until;
    if (end == from) {
      throw new BadInputException(
          "starts and ends at the same time of day, which could mean always or never");
    }
    return new CalendarEntry(days, from, end);
  }

  /** Every so many days, from this one on. */
  static Predicate<LocalDate> everyFrom(LocalDate first, long days) {
    return day -> !day.isBefore(first) && (day.toEpochDay() - first.toEpochDay()) % days == 0;
  }

  /** Its first time from the start on. */
  Optional<LocalDateTime> first(StepClock clock) {
    return clock
        .wallTime(0)
        .toLocalDate()
        .minusDays(1)
        .datesUntil(Days.lastDay(clock).plusDays(1))
        .filter(days)
        .map(day -> day.atStartOfDay().plusSeconds(from))
        .filter(time -> !clock.isBeforeStart(time))
        .findFirst();
  }

  /** The range in parts of at most so many seconds. */
  Stream<CalendarEntry> split(long seconds) {
    return LongStream.iterate(from, part -> part < until, part -> part + seconds)
        .mapToObj(part -> new CalendarEntry(days, part, Math.min(until, part + seconds)));
  }
}
