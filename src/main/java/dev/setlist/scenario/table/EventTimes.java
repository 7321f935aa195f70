package dev.setlist.scenario.table;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.text.Flags;
import dev.setlist.spi.Node;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads when each row of a log starts and ends, in microseconds from 1970. */
final class EventTimes {
  static final long NONE = Long.MIN_VALUE;

  private static final long SECOND = 1_000_000;
  private static final long DAY = 86_400 * SECOND;

  private static final long YEAR_1901 = LocalDate.of(1901, 1, 1).toEpochDay() * DAY;

  /** The year 10,000. */
  private static final long MAX_MICROS = 253_402_300_800L * SECOND;

  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)(0[1-9]|1[012])([0-3]\\d)(?:T?([012]\\d)([0-5]\\d)([0-5]\\d)?(Z)?)?");
  private static final Pattern CLOCK_LENGTH =
      Pattern.compile("(?:(\\d{1,5}):)?(\\d{1,5}):(\\d\\d(?:\\.\\d{1,9})?)");

  private final Table table;
  private final Node options;
  private final @Nullable Source start;
  private final @Nullable Source end;
  private final @Nullable Source duration;
  private final int dateColumn;
  private final @Nullable BigDecimal unit;
  private final BigDecimal lengthUnit;
  private final ZoneId zone;
  private final boolean dayFirst;
  private final boolean utc;

  /** Whether the times are recent, so that one in 1970 or 1900 stands for an unknown time. */
  private final boolean recent;

  private final Map<String, LocalDate> days = new HashMap<>();
  private @Nullable ZoneOffset firstOffset;
  private boolean sawLocalTime;

  /**
   * A column of times or lengths.
   *
   * @param absolute whether its numbers are epoch times or dates such as 20240131
   */
  private record Source(
      String role,
      Column column,
      Decimals decimals,
      boolean absolute,
      boolean compact,
      boolean dayNumbers) {}

  EventTimes(Table table, InteractionRoles roles) {
    this.table = table;
    options = table.layout().options();
    utc = table.export().get("zone").equals("UTC");
    start = source(roles.time());
    end = source(roles.end());
    duration = source(roles.duration());
    dateColumn = table.column(roles.date());
    unit =
        options.has("timeUnit")
            ? seconds(options.get("timeUnit")).multiply(BigDecimal.valueOf(SECOND))
            : null;
    lengthUnit = duration == null ? BigDecimal.ONE : lengthUnit(duration.column());
    zone = options.get("timeZone").or(ZoneOffset.UTC, EventTimes::zone);
    dayFirst =
        DateOrder.isDayFirst(
            table,
            Stream.of(roles.date(), roles.time(), roles.end()).mapToInt(table::column),
            options.get("dateOrder"));
    recent =
        table.layout().needsEvidence()
            && Stream.of(roles.date(), roles.time(), roles.end())
                .map(table.layout()::get)
                .filter(Objects::nonNull)
                .anyMatch(this::isRecent);
  }

  private boolean isRecent(Column column) {
    return column.isNumeric()
        ? isAbsolute(column, table.layout())
        : column.values().stream()
            .map(TimeText::split)
            .anyMatch(time -> time.day(dayFirst).filter(day -> day.getYear() > 1980).isPresent());
  }

  private @Nullable Source source(ColumnRole role) {
    Column column = table.layout().get(role);
    if (column == null) {
      return null;
    }
    return new Source(
        role.name(),
        column,
        table.decimals(column.index()),
        isAbsolute(column, table.layout()),
        column.mostlyMatches(COMPACT),
        hasDayNumbers(column, options));
  }

  /**
   * Numbers from 1e8 on are taken as times after 1973. Counters and offsets seldom start so high.
   */
  static boolean isAbsolute(Column column, Layout layout) {
    Node options = layout.options();
    return column.mostlyMatches(COMPACT)
        || column.isEpoch()
        || (!options.has("timeUnit")
            && (column.min() >= 1e8 || (column.isEpochOrUnknown() && layout.needsEvidence())))
        || hasDayNumbers(column, options);
  }

  /** Spreadsheets count days from 1900, and write the time of day as a fraction. */
  private static boolean hasDayNumbers(Column column, Node options) {
    return !options.has("timeUnit")
        && column.kind() == Kind.DECIMAL
        && column.min() > 36_000
        && column.max() < 55_000;
  }

  private static BigDecimal seconds(Node node) {
    return StepParser.seconds(node)
        .filter(seconds -> seconds.signum() > 0)
        .orElseThrow(() -> node.error("must be a length of time, such as 1s, 10m or 1ms"));
  }

  private static ZoneId zone(Node node) {
    try {
      return ZoneId.of(node.text());
    } catch (DateTimeException unknown) {
      throw node.error(Spelling.unknown("time zone", node.text(), ZoneId.getAvailableZoneIds()));
    }
  }

  /** When the row starts, or {@link #NONE}. A log may give only the end and the duration. */
  long start(Row row) {
    if (start != null) {
      return time(start, row);
    }
    long ends = time(requireNonNull(end), row);
    return ends == NONE ? NONE : ends - length(row);
  }

  /** When the row ends. It ends when it starts, if the log does not say. */
  long end(Row row, long starts) {
    long ends = end == null ? NONE : time(end, row);
    if (end == null || ends == NONE) {
      return starts + length(row);
    }
    String cell = row.cell(end.column().index());
    if (end.column().kind() == Kind.TIME && TimeText.split(cell).date().isEmpty()) {
      // A time of day that is before the start is on the next day.
      long clock = start == null ? -1 : TimeText.split(row.cell(start.column().index())).micros();
      return clock < 0 ? ends : starts + Math.floorMod(TimeText.split(cell).micros() - clock, DAY);
    }
    if (ends < starts) {
      throw new BadInputException("end: " + Spelling.quote(cell) + " is before the row's time");
    }
    return ends;
  }

  private long time(Source source, Row row) {
    long time = parse(source, row);
    boolean unknown = time < YEAR_1901 || (time > -DAY && time < 31 * DAY);
    return recent
            && unknown
            && (source.column().kind() != Kind.TIME
                || dateColumn >= 0
                || !TimeText.split(row.cell(source.column().index())).date().isEmpty())
        ? NONE
        : time;
  }

  private long parse(Source source, Row row) {
    String cell = row.cell(source.column().index());
    if (Cells.isMissing(cell)) {
      return NONE;
    }
    try {
      Matcher compact = source.compact() ? COMPACT.matcher(cell) : null;
      if (compact != null && compact.matches()) {
        String clock = compact.group(6) == null ? "T$4:$5$7" : "T$4:$5:$6$7";
        return fromText(
            compact.replaceFirst("$1-$2-$3" + (compact.group(4) == null ? "" : clock)), row);
      }
      return source.column().isNumeric() ? fromNumber(source, cell) : fromText(cell, row);
    } catch (BadInputException fault) {
      throw fault.at(source.role());
    }
  }

  private long fromNumber(Source source, String cell) {
    BigDecimal number = number(source, cell);
    if (!source.absolute()) {
      if (unit == null) {
        throw new BadInputException(
            Spelling.quote(cell)
                + " is not an epoch time; say what 1 means, as in "
                + Flags.set(options.get("timeUnit"), "10m"));
      }
      return micros(number.multiply(unit), cell);
    }
    double size = number.doubleValue();
    if (source.dayNumbers()) {
      return fromDayNumber(size, cell);
    }
    if (size < 1e8 && !(recent && Math.abs(size) <= 1e6)) {
      throw new BadInputException(
          Spelling.quote(cell) + " is not an epoch time, as the rest of the column is");
    }
    return micros(
        number.movePointRight(size < 1e11 ? 6 : size < 1e14 ? 3 : size < 1e17 ? 0 : -3), cell);
  }

  /** A day number has too few digits for fractions of a second. */
  private long fromDayNumber(double days, String cell) {
    if (days < 1 || days > 100_000) {
      throw new BadInputException(
          Spelling.quote(cell) + " is not a spreadsheet's date, as the rest of the column is");
    }
    sawLocalTime = true;
    LocalDateTime time =
        LocalDateTime.of(1899, 12, 30, 0, 0).plusSeconds(Math.round(days * 86_400));
    return time.atZone(zone).toEpochSecond() * SECOND;
  }

  private static BigDecimal number(Source source, String cell) {
    return cell.length() < 20 && Decimals.isDigits(cell)
        ? new BigDecimal(cell)
        : BigDecimal.valueOf(source.decimals().value(cell));
  }

  private static long micros(BigDecimal exact, String cell) {
    if (Math.abs(exact.doubleValue()) > MAX_MICROS) {
      throw new BadInputException(Spelling.quote(cell) + " is over 8,000 years");
    }
    return exact.setScale(0, RoundingMode.HALF_UP).longValue();
  }

  private long fromText(String cell, Row row) {
    TimeText time = TimeText.split(cell);
    String date = time.date().isEmpty() ? row.cell(dateColumn) : time.date();
    if (date.isEmpty()) {
      return dateColumn < 0 ? time.micros() : NONE;
    }
    LocalDate day =
        days.computeIfAbsent(
            date,
            text -> TimeText.split(text).day(dayFirst).orElseThrow(() -> notADate(text, cell)));
    long micros = Math.max(0, time.micros());
    ZoneOffset offset = time.offset() == null && utc ? ZoneOffset.UTC : time.offset();
    if (offset == null) {
      sawLocalTime = true;
      offset =
          zone instanceof ZoneOffset fixed
              ? fixed
              : zone.getRules().getOffset(day.atStartOfDay().plus(micros, ChronoUnit.MICROS));
    } else if (firstOffset == null) {
      firstOffset = offset;
    }
    return day.toEpochDay() * DAY + micros - offset.getTotalSeconds() * SECOND;
  }

  private BadInputException notADate(String date, String cell) {
    String first = dayFirst ? "month" : "day";
    return new BadInputException(
        TimeText.split(date).day(!dayFirst).isPresent()
            ? Spelling.quote(date) + " has the " + first + " first, and the other dates do not"
            : Spelling.quote(cell)
                + " is not a time such as 2026-03-01T18:20:00Z or 1 Mar 2026 18:20");
  }

  private long length(Row row) {
    String cell = duration == null ? "" : row.cell(duration.column().index());
    if (duration == null || Cells.isMissing(cell)) {
      return 0;
    }
    try {
      long micros = micros(lengthInMicros(duration, cell), cell);
      if (micros < 0) {
        throw new BadInputException("must be 0 or more, not " + Spelling.quote(cell));
      }
      return micros;
    } catch (BadInputException fault) {
      throw fault.at("duration");
    }
  }

  private BigDecimal lengthInMicros(Source source, String cell) {
    Matcher clock = CLOCK_LENGTH.matcher(cell);
    if (clock.matches()) {
      long minutes =
          (clock.group(1) == null ? 0 : Long.parseLong(clock.group(1))) * 60
              + Long.parseLong(clock.group(2));
      return new BigDecimal(clock.group(3)).add(BigDecimal.valueOf(minutes * 60)).movePointRight(6);
    }
    Optional<BigDecimal> withUnit =
        Character.isLetter(cell.charAt(cell.length() - 1))
            ? StepParser.seconds(Node.valueAt("duration", cell))
            : Optional.empty();
    return withUnit
        .map(seconds -> seconds.movePointRight(6))
        .orElseGet(() -> number(source, cell).multiply(lengthUnit));
  }

  /** The unit that the heading states, or else timeUnit, or else a second. */
  private BigDecimal lengthUnit(Column column) {
    String heading = column.heading().text().replaceAll("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}]+", " ");
    String words = " " + heading.toLowerCase(Locale.ROOT) + " ";
    long stated =
        words.matches(".* (ms|msplayed|millis|milliseconds) .*")
            ? 1000
            : words.matches(".* (s|secs?|seconds) .*")
                ? SECOND
                : words.matches(".* (mins?|minutes) .*")
                    ? 60 * SECOND
                    : words.matches(".* (h|hours) .*") ? 3600 * SECOND : 0;
    return stated == 0 && unit != null ? unit : BigDecimal.valueOf(stated == 0 ? SECOND : stated);
  }

  /** Whether the times are dates, and not counted from some unknown start. */
  boolean hasDates() {
    Source first = requireNonNull(start != null ? start : end);
    return first.absolute() || !days.isEmpty();
  }

  /** A time in ISO 8601, in the stated zone or else in the one that the file first uses. */
  String format(long micros) {
    if (!hasDates()) {
      return BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString() + " s";
    }
    ZoneId shown = firstOffset == null || options.has("timeZone") ? zone : firstOffset;
    Instant instant = Instant.EPOCH.plus(Duration.of(micros, ChronoUnit.MICROS));
    OffsetDateTime time = OffsetDateTime.ofInstant(instant, shown);
    boolean local = sawLocalTime && firstOffset == null && !options.has("timeZone");
    return (local ? DateTimeFormatter.ISO_LOCAL_DATE_TIME : DateTimeFormatter.ISO_OFFSET_DATE_TIME)
        .format(time);
  }

  Optional<String> doubt() {
    if (start != null && start.dayNumbers()) {
      return Optional.of(
          "the times were taken as a spreadsheet's day numbers; if they are not, set "
              + options.get("timeUnit").path());
    }
    return sawLocalTime && firstOffset != null && !options.has("timeZone")
        ? Optional.of(
            "only some times have a zone, and the others were read as UTC; if they are not, set "
                + options.get("timeZone").path())
        : Optional.empty();
  }
}
