package dev.setlist.constraint;

import dev.setlist.model.Spans;
import dev.setlist.model.StepClock;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The steps of some entries on a clock, for good. What lies before step 0 is cut off. */
record WallCalendar(List<CalendarEntry> entries, StepClock clock) implements Spans.Source {
  private static final int PAGE_DAYS = 8;

  @Override
  public long pageSteps() {
    return clock
        .steps(BigDecimal.valueOf(Math.max(PAGE_DAYS, longestDays()) * TimeOfDay.DAY_SECONDS))
        .longValue();
  }

  private long longestDays() {
    return entries.stream().mapToLong(CalendarEntry::until).max().orElse(0) / TimeOfDay.DAY_SECONDS
        + 1;
  }

  @Override
  public List<Spans.Span> near(long from, long until) {
    Set<Spans.Span> spans = new LinkedHashSet<>();
    clock
        .wallTime(Math.max(0, from - 1))
        .toLocalDate()
        .minusDays(longestDays())
        .datesUntil(clock.wallTime(until).toLocalDate().plusDays(2))
        .forEach(
            day ->
                entries.stream()
                    .filter(entry -> entry.days().test(day))
                    .flatMap(entry -> spanOf(entry, day).stream())
                    .forEach(spans::add));
    return List.copyOf(spans);
  }

  private Optional<Spans.Span> spanOf(CalendarEntry entry, LocalDate day) {
    LocalDateTime start = day.atStartOfDay().plusSeconds(entry.from());
    long from = Math.max(0, clock.stepAt(start));
    if (entry.from() == entry.until()) {
      return clock.isBeforeStart(start)
          ? Optional.empty()
          : Optional.of(new Spans.Span(from, from + 1));
    }
    long until = clock.stepAt(day.atStartOfDay().plusSeconds(entry.until()));
    return from < until ? Optional.of(new Spans.Span(from, until)) : Optional.empty();
  }
}
