package dev.setlist.scenario.audience;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Item;
import dev.setlist.model.Limits;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.ColumnRole;
import dev.setlist.scenario.table.Decimals;
import dev.setlist.scenario.table.Table;
import dev.setlist.scenario.table.TrackTable;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import dev.setlist.spi.StepParser;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a table's column of lengths, and gives items their durations. Not thread-safe. */
final class LengthColumn {
  private static final List<String> UNITS =
      List.of("ms", "s", "min", "steps", "m:ss", "h:mm", "h:mm:ss");
  private static final Set<String> NO_VALUE =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "-", "\\n");
  private static final Pattern WITH_COLONS =
      Pattern.compile("(\\d{1,5}):([0-5]\\d)(?::([0-5]\\d))?([.,]\\d{1,9})?");
  private static final Pattern ISO = Pattern.compile("PT[\\d.HMS]{2,30}");

  /** As seconds this is over 8 hours, so a median from here on means milliseconds. */
  private static final double LEAST_MEDIAN_MILLIS = 30_000;

  /** A larger median could be microseconds. */
  private static final double MAX_MEDIAN_MILLIS = 10_000_000;

  private static final double MIN_SONG_SECONDS = 100;
  private static final double MAX_SONG_SECONDS = 1000;

  private final Node node;
  private final ColumnRole role;
  private final String heading;

  /** Whether the rows are songs, whose usual lengths tell seconds from minutes. */
  private final boolean ofSongs;

  private final AudienceContext context;

  /** The unit that the scenario states, or empty. */
  private final String unit;

  /** The cells that are plain numbers, whose unit is known only once all are read. */
  private final Map<String, Double> numbers = new HashMap<>();

  private final Map<String, Double> seconds = new HashMap<>();
  private @Nullable Decimals decimals;

  /** A spreadsheet saves 3:45 as 3:45:00. This holds while every time could be such a cell. */
  private boolean mayBeShifted = true;

  private @Nullable String shiftedExample;

  /** Takes a column, or an object with a {@code column} and a {@code unit}. */
  LengthColumn(Node node, AudienceContext context) {
    this.node = node;
    this.context = context;
    Node column = node.isObject() ? node.only("column", "unit").get("column") : node;
    if (column.isNull()) {
      throw column.error("is missing; name the column that holds the lengths");
    }
    unit = statedUnit(node);
    role = new ColumnRole("duration", column, ColumnRole.Kind.OPTIONAL_TEXT, Set.of());
    heading = column.text();
    ofSongs = false;
  }

  /** Takes the column that a track table has chosen. */
  LengthColumn(Node node, TrackTable table, AudienceContext context) {
    this.node = node;
    this.context = context;
    unit = statedUnit(node).isEmpty() ? table.lengthUnit() : statedUnit(node);
    role = table.role(TrackTable.Part.DURATION);
    heading = table.heading(TrackTable.Part.DURATION);
    ofSongs = table.has(TrackTable.Part.ARTIST);
  }

  private static String statedUnit(Node node) {
    return node.isObject()
        ? node.only("column", "unit").get("unit").or("", n -> n.choice("unit", UNITS))
        : "";
  }

  ColumnRole role() {
    return role;
  }

  /** Reads one item's cell. An empty cell or a length of 0 means that the length is unknown. */
  void add(String id, Row row, Table table) {
    int index = table.column(role());
    String cell = row.cell(index);
    if (NO_VALUE.contains(cell.toLowerCase(Locale.ROOT))) {
      return;
    }
    Optional<Double> time = secondsIn(cell);
    if (time.isPresent()) {
      time.filter(length -> length > 0).ifPresent(length -> seconds.put(id, length));
      return;
    }
    if (cell.contains(":") || !Character.isDigit(cell.charAt(0))) {
      throw new BadInputException(
          "duration: must be a length such as 225, 3:45 or 0:03:45, not " + Spelling.quote(cell));
    }
    if (decimals == null) {
      decimals = table.decimals(index);
    }
    try {
      double number = decimals.value(cell);
      if (number > 0) {
        numbers.put(id, number);
      }
    } catch (BadInputException fault) {
      throw fault.at("duration");
    }
  }

  private Optional<Double> secondsIn(String cell) {
    Matcher time = WITH_COLONS.matcher(cell);
    if (time.matches()) {
      return Optional.of(secondsIn(time));
    }
    if (ISO.matcher(cell).matches()) {
      try {
        return Optional.of((double) Duration.parse(cell).toMillis() / 1000);
      } catch (DateTimeParseException | ArithmeticException invalid) {
        return Optional.empty();
      }
    }
    return StepParser.seconds(cell).map(BigDecimal::doubleValue);
  }

  private double secondsIn(Matcher time) {
    int firstTwo = 60 * Integer.parseInt(time.group(1)) + Integer.parseInt(time.group(2));
    double fraction =
        time.group(4) == null ? 0 : Double.parseDouble(time.group(4).replace(',', '.'));
    if (time.group(3) == null) {
      mayBeShifted = false;
      return (firstTwo + fraction) * (unit.equals("h:mm") ? 60 : 1);
    }
    double last = Integer.parseInt(time.group(3)) + fraction;
    mayBeShifted &= last == 0;
    if (last == 0 && firstTwo >= 60 && shiftedExample == null) {
      shiftedExample = time.group();
    }
    return last == 0 && unit.equals("m:ss") ? firstTwo : 60.0 * firstTwo + last;
  }

  /**
   * Gives the items their durations.
   *
   * @param leaveUnknown whether an item with no length stays as it is
   */
  List<Item> apply(List<Item> items, boolean leaveUnknown) {
    if (mayBeShifted && shiftedExample != null && unit.isEmpty()) {
      throw inDoubt(
          shiftedExample
              + " may be hours, or minutes and seconds that a spreadsheet took for a time of day",
          "h:mm:ss or m:ss");
    }
    Map<String, Double> steps = new HashMap<>();
    Map<String, Double> exact = new HashMap<>(seconds);
    if (!numbers.isEmpty()) {
      String ofNumbers = unitOfNumbers();
      BigDecimal perUnit =
          BigDecimal.valueOf(
              switch (ofNumbers) {
                case "ms" -> 0.001;
                case "min" -> 60.0;
                default -> 1.0;
              });
      for (Map.Entry<String, Double> cell : numbers.entrySet()) {
        BigDecimal length = BigDecimal.valueOf(cell.getValue()).multiply(perUnit);
        if (!ofNumbers.equals("steps")) {
          exact.put(cell.getKey(), length.doubleValue());
        }
        steps.put(
            cell.getKey(),
            ofNumbers.equals("steps") ? Math.ceil(cell.getValue()) : steps(length, context, node));
      }
    }
    seconds.forEach(
        (id, length) -> steps.put(id, steps(BigDecimal.valueOf(length), context, node)));
    if (steps.isEmpty() && !leaveUnknown) {
      throw node.error("the column has no length for any item");
    }
    return node.locate(
        () -> withSeconds(withDurations(items, steps, leaveUnknown, context), exact));
  }

  /** Keeps the lengths as they were before they were rounded. */
  static List<Item> withSeconds(List<Item> items, Map<String, Double> seconds) {
    return items.stream()
        .map(
            item ->
                seconds.containsKey(item.id()) ? item.withSeconds(seconds.get(item.id())) : item)
        .toList();
  }

  /** Rounds seconds up to whole steps, or refuses the node if there is no clock. */
  static double steps(BigDecimal seconds, AudienceContext context, Node place) {
    return Audiences.requireClock(context.steps(), place, "gives lengths of time")
        .steps(seconds)
        .doubleValue();
  }

  /** An item with no length gets the median, since policies would favour an item of one step. */
  static List<Item> withDurations(
      List<Item> items, Map<String, Double> steps, boolean leaveUnknown, AudienceContext context) {
    double median = steps.isEmpty() ? 1 : median(steps.values());
    List<Item> timed = new ArrayList<>();
    List<Item> unknown = new ArrayList<>();

    for (Item item : items) {
      Double known = steps.get(item.id());
      if (known == null && (leaveUnknown || item.isTimed())) {
        timed.add(item);
        continue;
      }
      if (known == null) {
        unknown.add(item);
      }
      long length = (long) (known == null ? median : known);

      Limits.check("the steps of " + Spelling.quote(item.id()), length, 1, Limits.STEPS);
      timed.add(item.withDuration((int) length));
    }
    if (!unknown.isEmpty()) {
      context.note(
          Phrases.format(
              "items with no length get the median, %,.0f steps: %,d of %,d, such as %s",
              median, unknown.size(), items.size(), Spelling.quote(unknown.get(0).id())));
    }
    return timed;
  }

  private String unitOfNumbers() {
    if (!unit.isEmpty() && !unit.contains(":")) {
      return unit;
    }
    Optional<String> named = unitInHeading(heading);
    if (named.isPresent()) {
      return named.get();
    }
    double median = median(numbers.values());
    boolean inSeconds = ofSongs && median >= MIN_SONG_SECONDS && median <= MAX_SONG_SECONDS;
    if (!inSeconds && (median < LEAST_MEDIAN_MILLIS || median > MAX_MEDIAN_MILLIS)) {
      throw inDoubt(
          "the unit of lengths such as "
              + BigDecimal.valueOf(median).stripTrailingZeros().toPlainString()
              + " is in doubt",
          "ms, s, min or steps");
    }
    context.note(
        "the lengths were taken as "
            + (inSeconds ? "seconds" : "milliseconds")
            + ", from their size; if they are not, set "
            + unitField());
    return inSeconds ? "s" : "ms";
  }

  /** The unit that a heading such as {@code duration_ms} or {@code Length (s)} names. */
  static Optional<String> unitInHeading(String heading) {
    String words = heading.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ").toLowerCase(Locale.ROOT);
    Set<String> units = new HashSet<>();
    for (String word : words.split("[^a-z]+", -1)) {
      switch (word) {
        case "ms", "msec", "msecs", "millis", "millisecond", "milliseconds" -> units.add("ms");
        case "s", "sec", "secs", "second", "seconds" -> units.add("s");
        case "min", "mins", "minute", "minutes" -> units.add("min");
        case "steps" -> units.add("steps");
        default -> {}
      }
    }
    return units.size() == 1 ? units.stream().findAny() : Optional.empty();
  }

  private BadInputException inDoubt(String doubt, String choices) {
    String column = heading.isEmpty() ? role.option().textOr("1") : heading;
    String example = "{column: " + column + ", unit: " + choices.split("[, ]", 2)[0] + "}";
    return node.error(doubt + "; set " + unitField() + " to " + choices + ", as in " + example);
  }

  private String unitField() {
    return node.path() + ".unit";
  }

  private static double median(Collection<Double> values) {
    double[] sorted = values.stream().mapToDouble(value -> value).sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
