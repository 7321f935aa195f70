package dev.setlist.constraint;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads days as people write them: {@code Mon-Fri}, {@code Sat,Sun}, {@code weekdays} or dates. */
final class Days {
  /** Dates may lie this far from the start. A calendar is not searched further. */
  private static final int MAX_YEARS = 10;

  private static final String ONE = "(\\d{4}-\\d\\d-\\d\\d|[a-z]+)\\.?";
  private static final Pattern RANGE = Pattern.compile(ONE + "(?:" + CalendarEntry.TO + ONE + ")?");
  private static final Pattern COMMA = Pattern.compile(" ?[,&] ?| and ");

  private Days() {}

  /**
   * @param text in lower case; empty for every day
   */
  static Predicate<LocalDate> read(String text, StepClock clock) {
    if (text.isEmpty() || text.equals("daily") || text.equals("every day")) {
      return day -> true;
    }
    List<Predicate<LocalDate>> parts =
        COMMA
            .splitAsStream(text.replaceFirst("^(every|on) ", ""))
            .map(part -> range(part, clock))
            .toList();
    if (parts.isEmpty()) {
      throw unknown(text);
    }
    if (clock.start().isEmpty()) {
      throw new BadInputException(
          "names days, so the scenario needs a start, such as 2026-03-02T00:00");
    }
    return day -> parts.stream().anyMatch(part -> part.test(day));
  }

  private static Predicate<LocalDate> range(String text, StepClock clock) {
    Matcher range =
        RANGE.matcher(
            text.replaceFirst("^weekdays?$", "mon-fri").replaceFirst("^weekends?$", "sat-sun"));
    if (!range.matches()) {
      throw unknown(text);
    }
    String last = Objects.requireNonNullElse(range.group(2), range.group(1));
    if (Character.isDigit(text.charAt(0))) {
      LocalDate from = date(range.group(1), clock);
      LocalDate to = date(last, clock);
      if (to.isBefore(from)) {
        throw new BadInputException(to + " is before " + from);
      }
      return day -> !day.isBefore(from) && !day.isAfter(to);
    }
    int first = weekday(range.group(1));
    int more = Math.floorMod(weekday(last) - first, 7);
    return day -> Math.floorMod(day.getDayOfWeek().getValue() - first, 7) <= more;
  }

  private static LocalDate date(String text, StepClock clock) {
    try {
      LocalDate date = LocalDate.parse(text);
      if (clock.start().isPresent() && date.isAfter(lastDay(clock))) {
        throw new BadInputException(text + " is more than " + MAX_YEARS + " years after the start");
      }
      return date;
    } catch (DateTimeException invalid) {
      throw new BadInputException(
          Spelling.quote(text) + " is no date; write year-month-day, as in 2026-03-29", invalid);
    }
  }

  static LocalDate lastDay(StepClock clock) {
    return clock.wallTime(0).toLocalDate().plusYears(MAX_YEARS);
  }

  private static int weekday(String word) {
    return Stream.of(DayOfWeek.values())
        .filter(
            day ->
                word.length() >= 2 && (day.name().toLowerCase(Locale.ROOT) + "s").startsWith(word))
        .findFirst()
        .orElseThrow(() -> unknown(word))
        .getValue();
  }

  private static BadInputException unknown(String text) {
    return new BadInputException(
        Spelling.quote(text)
            + " is no day or time; write days as Mon-Fri, Sat,Sun or 2026-03-29, and times as"
            + " 07:00, 7am or 6am-9am");
  }
}
