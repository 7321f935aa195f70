package dev.setlist.model;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.time.zone.ZoneOffsetTransition;
import java.util.Locale;
import java.util.Objects;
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
  private final @Nullable ZoneId timeZone;

  private StepClock(
      BigDecimal stepSeconds,
      @Nullable String start,
      LocalDateTime localStart,
      @Nullable ZoneOffset offset,
      @Nullable ZoneId timeZone) {
    this.stepSeconds = stepSeconds;
    this.start = start;
    this.localStart = localStart;
    this.offset = offset;
    this.timeZone = timeZone;
  }

  /** A clock that shows the time since step 0. */
  public static StepClock of(double stepSeconds) {
    Limits.check("stepSeconds", stepSeconds, MIN_STEP_SECONDS, MAX_STEP_SECONDS);
    return new StepClock(
        BigDecimal.valueOf(stepSeconds), null, LocalDate.EPOCH.atStartOfDay(), null, null);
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
      return new StepClock(
          stepSeconds, time, local, parsed.query(TemporalQueries.offset()), timeZone);
    } catch (DateTimeException invalid) {
      throw new BadInputException(
          "must be an ISO 8601 time such as 2026-03-02T06:00:00Z, not " + Spelling.quote(time),
          invalid);
    }
  }

  /** Returns a copy that follows this zone's wall clock. A start with no offset is a time there. */
  public StepClock inZone(ZoneId zone) {
    return new StepClock(stepSeconds, start, localStart, offset, zone);
  }

  public Optional<ZoneId> timeZone() {
    return Optional.ofNullable(timeZone);
  }

  private ZoneId zone() {
    return timeZone != null ? timeZone : Objects.requireNonNullElse(offset, ZoneOffset.UTC);
  }

  private Instant origin() {
    return offset != null ? localStart.toInstant(offset) : instantOf(localStart);
  }

  /**
   * A skipped time means the first moment after the gap, and a repeated one its first occurrence.
   */
  private Instant instantOf(LocalDateTime time) {
    ZoneOffsetTransition change = zone().getRules().getTransition(time);
    return change != null && change.isGap() ? change.getInstant() : time.atZone(zone()).toInstant();
  }

  /** The first step at or after a time on the wall clock. It is negative before the start. */
  public long stepAt(LocalDateTime time) {
    Duration since = Duration.between(origin(), instantOf(time));
    return steps(BigDecimal.valueOf(since.getSeconds()).add(BigDecimal.valueOf(since.getNano(), 9)))
        .longValue();
  }

  public boolean isBeforeStart(LocalDateTime time) {
    return instantOf(time).isBefore(origin());
  }

  /** What the wall clock shows as the step starts. Without a start, step 0 begins 1970. */
  public LocalDateTime wallTime(long step) {
    return timeAt(step).toLocalDateTime();
  }

  private ZonedDateTime timeAt(long step) {
    return origin().plus(sinceStart(step)).atZone(zone());
  }

  private Duration sinceStart(long step) {
    BigDecimal exact =
        stepSeconds.multiply(BigDecimal.valueOf(step)).setScale(3, RoundingMode.HALF_UP);
    return Duration.ofSeconds(exact.min(BigDecimal.valueOf(MAX_SECONDS)).longValue())
        .plusMillis(exact.remainder(BigDecimal.ONE).movePointRight(3).intValue());
  }

  public double stepSeconds() {
    return stepSeconds.doubleValue();
  }

  /** The time of step 0 as it was given. */
  public Optional<String> start() {
    return Optional.ofNullable(start);
  }

  /** The time of step 0, if it was given with an offset or a time zone. */
  public Optional<Instant> startInstant() {
    return start == null || (offset == null && timeZone == null)
        ? Optional.empty()
        : Optional.of(origin());
  }

  /** The time of day of step 0, which is midnight if no start was given. */
  public LocalTime startTimeOfDay() {
    return wallTime(0).toLocalTime();
  }

  public double seconds(long steps) {
    return stepSeconds.multiply(BigDecimal.valueOf(steps)).doubleValue();
  }

  /** By how many milliseconds the item truly lasts longer than its steps. It may be negative. */
  public long excessMillis(Item item) {
    return item.seconds() == 0
        ? 0
        : Math.round(1000 * (item.seconds() - item.duration() * stepSeconds()));
  }

  /** The number of steps that this many seconds take, rounded up. */
  public BigDecimal steps(BigDecimal seconds) {
    return seconds.divide(stepSeconds, 0, RoundingMode.CEILING);
  }

  /** When the step starts: in ISO 8601 if there is a start, and otherwise like {@code 26:03:20}. */
  public String timeOf(long step) {
    if (start == null) {
      Duration since = sinceStart(step);
      int millis = since.toMillisPart();
      String time =
          String.format(
              Locale.ROOT,
              "%d:%02d:%02d",
              since.toHours(),
              since.toMinutesPart(),
              since.toSecondsPart());
      return millis == 0 ? time : time + String.format(Locale.ROOT, ".%03d", millis);
    }
    ZonedDateTime time = timeAt(step);
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time)
        + (offset == null && timeZone == null ? "" : time.getOffset());
  }
}
