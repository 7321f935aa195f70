package dev.setlist.constraint;

import dev.setlist.model.Limits;
import dev.setlist.model.Spans;
import dev.setlist.model.Spelling;
import dev.setlist.model.StepClock;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Reads when a pin falls due: {@code steps}, or {@code at} and {@code every} within {@code when}.
 */
final class PinTimes {
  private static final int HOUR = 3600;
  private static final int DAY = TimeOfDay.DAY_SECONDS;
  private static final Pattern PAST_THE_HOUR = Pattern.compile(":([0-5]\\d)");

  /** The times of a pin that lie within some spans. */
  private record Within(TimedPin pin, Spans spans, long pageSteps) implements Spans.Source {
    @Override
    public List<Spans.Span> near(long from, long until) {
      return LongStream.iterate(pin.nextDue(from - 1), step -> step < until, pin::nextDue)
          .filter(spans::contains)
          .mapToObj(step -> new Spans.Span(step, step + 1))
          .toList();
    }
  }

  private PinTimes() {}

  static TimedPin read(Node node, StepParser steps) {
    String item = node.get("item").text();
    if (node.has("steps")) {
      SpansField.refuseBeside(node, "steps", "at", "every", "when");
      return new TimedPin(
          item,
          Spans.ofSteps(
              SpansField.list(
                  node.get("steps"),
                  Limits.TIMES,
                  step -> TimeOfDay.readStep(step, steps, SpansField.MAX_STEP))));
    }
    TimedPin pin = read(item, node.get("at"), node.get("every"), steps);
    if (!node.has("when")) {
      return pin;
    }
    Spans when = SpansField.when(node.get("when"), steps);
    StepClock clock = steps.requireClock(node);
    if (pin.steps() == null && clock.seconds(pin.every()) < 60) {
      throw node.get("when")
          .error("needs times that recur, a minute or more apart, as with at: ':00'");
    }
    String words = words(node.get("at"), node.get("every")) + ", within " + when;
    return new TimedPin(
        item,
        Spans.following(
            new Within(pin, when, new WallCalendar(List.of(), clock).pageSteps()), words));
  }

  private static TimedPin read(String item, Node at, Node every, StepParser steps) {
    int period = steps.countOr(every, 0, 1);
    if (at.isList()
        || at.textOr("").contains(";")
        || at.textOr("").startsWith(":")
        || (every.isNull() && namesDays(at))) {
      return recurring(item, at, every, steps.requireClock(at));
    }
    long seconds = TimeOfDay.wholeSeconds(every);
    StepClock clock = steps.clock().orElse(null);
    boolean byWall = seconds > 0 && (seconds % DAY == 0 || (seconds > HOUR && DAY % seconds == 0));
    boolean isDate = TimeOfDay.isOnCalendar(at) && at.text().matches("\\d{4}-.*");
    if (clock == null || !byWall || (clock.timeZone().isEmpty() && !isDate)) {
      return new TimedPin(
          item, at.or(0L, time -> TimeOfDay.readStep(time, steps, Long.MAX_VALUE / 2)), period);
    }
    LocalDateTime first =
        TimeOfDay.isOnCalendar(at)
            ? TimeOfDay.first(at, clock)
            : clock.wallTime(at.or(0, time -> steps.count(time, 0)));
    return new TimedPin(
        item, Spans.following(new WallCalendar(repeats(first, seconds), clock), words(at, every)));
  }

  private static boolean namesDays(Node at) {
    return TimeOfDay.isOnCalendar(at) && !TimeOfDay.isOne(at);
  }

  /** A time, and the times that follow it by a part of a day or by whole days on the wall clock. */
  private static List<CalendarEntry> repeats(LocalDateTime first, long seconds) {
    Predicate<LocalDate> days =
        CalendarEntry.everyFrom(first.toLocalDate(), Math.max(1, seconds / DAY));
    long second = first.toLocalTime().toSecondOfDay();
    return LongStream.iterate(second, time -> time < second + DAY, time -> time + seconds)
        .mapToObj(time -> new CalendarEntry(days, time, time))
        .toList();
  }

  /** Times that say by themselves how they recur: each hour, each day, or on some days. */
  private static TimedPin recurring(String item, Node at, Node every, StepClock clock) {
    List<Node> times = SpansField.oneOrMore(at);
    boolean isHourly = times.size() == 1 && PAST_THE_HOUR.matcher(times.get(0).text()).matches();
    if (isHourly) {
      long seconds = every.isNull() ? HOUR : TimeOfDay.wholeSeconds(every);
      if (seconds == 0) {
        throw every.error("must be a length of time such as 1h or 30m, or be left out");
      }
      LocalDateTime hour =
          clock
              .wallTime(0)
              .truncatedTo(ChronoUnit.HOURS)
              .plusSeconds(pastTheHour(times.get(0)))
              .minusHours(1);
      LocalDateTime first =
          Stream.iterate(hour, time -> time.plusSeconds(Math.min(seconds, HOUR)))
              .filter(time -> !clock.isBeforeStart(time))
              .findFirst()
              .orElseThrow();
      long period = clock.steps(BigDecimal.valueOf(seconds)).longValue();
      return TimeOfDay.isWholeSteps(seconds, clock) || DAY % seconds != 0 || seconds < 60
          ? new TimedPin(item, clock.stepAt(first), (int) period)
          : new TimedPin(
              item,
              Spans.following(new WallCalendar(repeats(first, seconds), clock), words(at, every)));
    }
    if (!every.isNull()) {
      throw every.error("does not go with several times, which recur by themselves");
    }
    List<CalendarEntry> entries = new ArrayList<>();
    for (Node time : times) {
      if (time.text().startsWith(":")) {
        entries.addAll(
            repeats(
                clock.wallTime(0).toLocalDate().atStartOfDay().plusSeconds(pastTheHour(time)),
                HOUR));
      } else {
        TimeOfDay.first(time, clock);
        entries.add(CalendarEntry.time(time, clock));
      }
    }
    return new TimedPin(item, Spans.following(new WallCalendar(entries, clock), words(at, every)));
  }

  private static long pastTheHour(Node time) {
    Matcher minutes = PAST_THE_HOUR.matcher(time.text());
    if (!minutes.matches()) {
      throw time.error(
          "must be minutes past the hour, from :00 to :59, not " + Spelling.quote(time.text()));
    }
    return 60L * Integer.parseInt(minutes.group(1));
  }

  private static String words(Node at, Node every) {
    return (at.isNull() ? "the start" : SpansField.words(at))
        + every.or("", period -> ", and every " + period.text() + " after that");
  }
}
