package dev.setlist.model;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns steps into clock times. It changes no pick. Immutable. */
public final class StepClock {
  public static final double MIN_STEP_SECONDS = 0.001;

  /** A year. */
  public static final double MAX_STEP_SECONDS = 366 * 86_400;

  /** Later times would pass the range of Java's dates. */
  private static final long MAX_SECONDS = 30_000_000_000_000_000L;

  /** The offset may be Z, +01, +0100 or +01:00. */
  private static final DateTimeFormatter START =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .appendPattern("[XXX][XX][X]")
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);

  private final BigDecimal stepSeconds;
  private final @Nullable String start;
  private final LocalDateTime localStart;
  private final @Nullable ZoneOffset offset;

  private StepClock(
      BigDecimal stepSeconds,
      @Nullable String start,
      LocalDateTime localStart,
      @Nullable ZoneOffset offset) {
    this.stepSeconds = stepSeconds;
    this.start = start;
    this.localStart = localStart;
    this.offset = offset;
  }

  /** A clock that shows the time since step 0. */
  public static StepClock of(double stepSeconds) {
    Limits.check("stepSeconds", stepSeconds, MIN_STEP_SECONDS, MAX_STEP_SECONDS);
    return new StepClock(
        BigDecimal.valueOf(stepSeconds), null, LocalDate.EPOCH.atStartOfDay(), null);
  }

  /**
   * Returns a copy that shows dates and times.
   *
   * @param time of step 0 in ISO 8601, with or without an offset, such as {@code 2026-03-02T06:00}
   */
  public StepClock startingAt(String time) {
    try {
      String full =
          time.length() == "2026-03-02".length() ? time + "T00:00" : time.replace(' ', 'T');
      TemporalAccessor parsed = START.parse(full);
      LocalDateTime local = LocalDateTime.from(parsed);
      Limits.check("the year", local.getYear(), 0, 9999);
      return new StepClock(stepSeconds, time, local, parsed.query(TemporalQueries.offset()));
    } catch (DateTimeException invalid) {
      throw new BadInputException(
          "must be an ISO 8601 time such as 2026-03-02T06:00:00Z, not " + Spelling.quote(time),
          invalid);
    }
  }

  public double stepSeconds() {
    return stepSeconds.doubleValue();
  }

  /** The time of step 0 as it was given. */
  public Optional<String> start() {
    return Optional.ofNullable(start);
  }

  /** The time of step 0, if it was given with an offset. */
  public Optional<Instant> startInstant() {
    return Optional.ofNullable(offset).map(localStart::toInstant);
  }

  /** The time of day of step 0, which is midnight if no start was given. */
  public LocalTime startTimeOfDay() {
    return localStart.toLocalTime();
  }

  public double seconds(long steps) {
    return stepSeconds.multiply(BigDecimal.valueOf(steps)).doubleValue();
  }

  /** The number of steps that this many seconds take, rounded up. */
  public BigDecimal steps(BigDecimal seconds) {
    return seconds.divide(stepSeconds, 0, RoundingMode.CEILING);
  }

  /** When the step starts: in ISO 8601 if there is a start, and otherwise like {@code 26:03:20}. */
  public String timeOf(long step) {
    BigDecimal exact =
        stepSeconds.multiply(BigDecimal.valueOf(step)).setScale(3, RoundingMode.HALF_UP);
    long seconds = exact.min(BigDecimal.valueOf(MAX_SECONDS)).longValue();
    int millis = exact.remainder(BigDecimal.ONE).movePointRight(3).intValue();
    if (start == null) {
      String time =
          String.format(
              Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
      return millis == 0 ? time : time + String.format(Locale.ROOT, ".%03d", millis);
    }
    LocalDateTime time = localStart.plusSeconds(seconds).plusNanos(millis * 1_000_000L);
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time) + (offset == null ? "" : offset);
  }
}
