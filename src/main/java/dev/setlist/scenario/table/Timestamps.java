package dev.setlist.scenario.table;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Node;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of past events: one a line, or one column of a table. */
public final class Timestamps {
  /** The fields that settle how the file is read. */
  public static final List<String> OPTIONS =
      List.of("column", "unit", "encoding", "separator", "header");

  private static final int MOST = 10_000_000;
  private static final Pattern NUMBER =
      Pattern.compile("\\d{1,19}(\\.\\d{1,18})?([eE][-+]?\\d{1,2})?");
  private static final String TRAILING = "[\\s\\p{Zs}\",;\\x1a]";

  /** The look-behind keeps the search from starting again inside a long run of spaces. */
  private static final Pattern PADDING =
      Pattern.compile("(?<!" + TRAILING + ")" + TRAILING + "++$|^[\\s\\p{Zs}\"]++");

  private static final Map<String, Integer> DIGITS_TO_NANOS =
      new TreeMap<>(Map.of("s", 9, "ms", 6, "us", 3, "ns", 0));

  private final LongArrayList nanos = new LongArrayList();
  private final int digitsToNanos;
  private @Nullable Boolean areNumbers;

  private Timestamps(Node unit) {
    String name = unit.or("s", node -> node.choice("unit", DIGITS_TO_NANOS.keySet()));
    digitsToNanos = requireNonNull(DIGITS_TO_NANOS.get(name));
  }

  /** The nanoseconds from the earliest to each, in rising order. */
  public static long[] read(Input input, Node options, LoadListener listener) {
    Timestamps times = new Timestamps(options.get("unit"));
    if (input.isParquet() || (options.has("column") && !isOnlyColumn(input, options))) {
      ColumnRole role = ColumnRole.of("column", options, ColumnRole.Kind.ID, "time");
      Table table = Table.open(input, options, List.of(role));
      table.forEach(listener, row -> times.add(withPoint(row.cell(table.column(role)))));
      table.report(listener);
    } else {
      times.readLines(Table.decode(input, options.get("encoding")), listener);
    }
    long[] sorted = times.nanos.longStream().sorted().toArray();
    if (sorted.length == 0) {
      throw input.error("there is no timestamp in it");
    }
    return Arrays.stream(sorted).map(time -> time - sorted[0]).toArray();
  }

  /** Whether the file has one column. It must then be the one that is asked for. */
  private static boolean isOnlyColumn(Input input, Node options) {
    List<String> lines =
        input
            .headText()
            .lines()
            .map(line -> PADDING.matcher(line).replaceAll(""))
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .limit(2)
            .toList();
    if (options.has("separator")
        || lines.isEmpty()
        || !lines.stream().allMatch(line -> line.matches("[^,;|\\t{\\[]*"))
        || !(lines.get(lines.size() - 1).matches("\\S+")
            || TimeText.looksLikeTime(lines.get(lines.size() - 1)))) {
      return false;
    }
    Node column = options.get("column");
    if (!column.text().equals("1") && !column.text().equalsIgnoreCase(lines.get(0))) {
      throw column.error(
          input.name()
              + " has one column, which starts with "
              + Spelling.quote(lines.get(0))
              + "; leave column out");
    }
    return true;
  }

  private void readLines(TextFile file, LoadListener listener) {
    file.readLines(
        listener,
        (line, number) -> {
          String cell = PADDING.matcher(line).replaceAll("");
          if (cell.isEmpty() || cell.startsWith("#")) {
            return true;
          }
          if (nanos.isEmpty() && !Character.isDigit(cell.charAt(0)) && cell.charAt(0) != '-') {
            listener.note(file.name() + ":" + number + ": taken as a heading");
          } else {
            add(cell);
          }
          return true;
        });
  }

  /** Mends a decimal comma, unless it could as well group thousands. */
  private static String withPoint(String cell) {
    return cell.matches("\\d{1,3},\\d{3}") ? cell : cell.replace(',', '.');
  }

  private void add(String cell) {
    Limits.check("the number of timestamps", nanos.size() + 1L, 0, MOST);
    boolean isNumber = NUMBER.matcher(cell).matches();
    try {
      nanos.add(
          isNumber
              ? new BigDecimal(cell).movePointRight(digitsToNanos).toBigInteger().longValueExact()
              : sinceEpoch(cell));
    } catch (ArithmeticException tooLate) {
      throw new BadInputException(
          Spelling.quote(cell)
              + " is out of range; if it is not in seconds, set unit to ms, us or ns",
          tooLate);
    } catch (DateTimeException unknown) {
      throw new BadInputException(
          Spelling.quote(cell)
              + " is not a time such as 1766300000.25 or 2025-12-21T06:53:20Z; if the file is a"
              + " table, set column",
          unknown);
    }
    if (areNumbers != null && areNumbers != isNumber) {
      throw new BadInputException(Spelling.quote(cell) + ": numbers and dates cannot be mixed");
    }
    areNumbers = isNumber;
  }

  /** A time with no offset is taken as UTC, which keeps the gaps between such times. */
  private static long sinceEpoch(String cell) {
    String iso =
        cell.replaceFirst(" ", "T")
            .replaceFirst(" ?UTC$", "Z")
            .replace(',', '.')
            .replaceFirst("(?<=:\\d\\d|\\.\\d{1,9}) ?([-+]\\d\\d):?(\\d\\d)$", "$1:$2");
    TemporalAccessor parsed =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
    Instant instant =
        parsed instanceof LocalDateTime local
            ? local.toInstant(ZoneOffset.UTC)
            : Instant.from(parsed);
    if (instant.isBefore(Instant.EPOCH)) {
      throw new BadInputException(Spelling.quote(cell) + " is before 1970");
    }
    return Duration.between(Instant.EPOCH, instant).toNanos();
  }
}
