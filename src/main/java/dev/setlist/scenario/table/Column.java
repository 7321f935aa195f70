package dev.setlist.scenario.table;

import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Heading.Meaning;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the first rows of a table show about one column. */
final class Column {
  /** What most of a column's values are. */
  enum Kind {
    EMPTY,
    BOOLEAN,
    TIME,
    WHOLE,
    DECIMAL,
    TEXT
  }

  /** Patterns between columns count as evidence from this many rows on. */
  static final int ENOUGH_ROWS = 20;

  private static final int VALUES_TO_CLASSIFY = 300;
  private static final int MIN_PROSE_CHARS = 80;
  private static final Pattern WHOLE = Pattern.compile("-?\\d+(\\.0+)?");

  private final int index;
  private final Heading heading;
  private final List<String> cells;
  private final List<String> values;
  private final double[] numbers;
  private final Kind kind;
  private final int distinct;

  Column(int index, Heading heading, List<Row> rows) {
    this.index = index;
    this.heading = heading;
    cells = rows.stream().map(row -> row.cell(index)).toList();
    values = cells.stream().filter(cell -> !Cells.isMissing(cell)).toList();
    distinct = new HashSet<>(values).size();
    int stride = values.size() / VALUES_TO_CLASSIFY + 1;
    List<String> some =
        IntStream.iterate(0, i -> i < values.size(), i -> i + stride)
            .mapToObj(values::get)
            .toList();
    numbers = some.stream().mapToDouble(Decimals::anyReading).filter(Double::isFinite).toArray();
    kind = classify(some);
  }

  private Kind classify(List<String> some) {
    if (some.isEmpty()) {
      return Kind.EMPTY;
    }
    if (2 * numbers.length > some.size()) {
      return Arrays.stream(numbers).allMatch(number -> number == Math.rint(number))
          ? Kind.WHOLE
          : Kind.DECIMAL;
    }
    if (some.stream().allMatch(cell -> Cells.truth(cell).isPresent() || cell.matches("[01]"))) {
      return Kind.BOOLEAN;
    }
    return 2 * some.stream().filter(TimeText::looksLikeTime).count() > some.size()
        ? Kind.TIME
        : Kind.TEXT;
  }

  int index() {
    return index;
  }

  Heading heading() {
    return heading;
  }

  /** Whether its heading has one of these meanings. */
  boolean is(Meaning... meanings) {
    return heading.is(meanings);
  }

  Kind kind() {
    return kind;
  }

  /** One cell for each row. */
  List<String> cells() {
    return cells;
  }

  /** The cells that hold a value. */
  List<String> values() {
    return values;
  }

  int distinct() {
    return distinct;
  }

  /** For messages: {@code column 2 "track"}. */
  String name() {
    return "column "
        + (index + 1)
        + (heading.text().isEmpty() ? "" : " " + Spelling.quote(heading.text()));
  }

  /** What a scenario's field would say to name it. */
  String reference() {
    return heading.text().matches("\\p{L}[\\p{L}\\p{N}_.]{0,40}") && !heading.text().equals("none")
        ? heading.text()
        : Integer.toString(index + 1);
  }

  boolean isNumeric() {
    return kind == Kind.WHOLE || kind == Kind.DECIMAL;
  }

  double min() {
    return Arrays.stream(numbers).min().orElse(Double.NaN);
  }

  double max() {
    return Arrays.stream(numbers).max().orElse(Double.NaN);
  }

  /** Like a rating or a yes and no. */
  boolean isSmallScale() {
    return kind == Kind.BOOLEAN || (isNumeric() && min() >= -10 && max() <= 10);
  }

  /**
   * Whether all are times from 1995 to 2039, in seconds or a thousandth, millionth or billionth.
   */
  boolean isEpoch() {
    return isNumeric() && areEpoch(min(), max());
  }

  /** Whether it has such times, beside numbers near 0 that stand for unknown ones. */
  boolean isEpochOrUnknown() {
    double least = Arrays.stream(numbers).filter(number -> number > 1e6).min().orElse(0);
    return isNumeric() && areEpoch(least, max());
  }

  private static boolean areEpoch(double min, double max) {
    return DoubleStream.of(1, 1e3, 1e6, 1e9)
        .anyMatch(unit -> min >= 7.9e8 * unit && max <= 2.2e9 * unit);
  }

  /** Whether there are enough rows for patterns between columns to count as evidence. */
  boolean hasEnoughRows() {
    return cells.size() >= ENOUGH_ROWS;
  }

  boolean isProse() {
    Predicate<String> isSentence = value -> value.length() > MIN_PROSE_CHARS && value.contains(" ");
    return kind == Kind.TEXT && 4 * values.stream().filter(isSentence).count() > values.size();
  }

  /** The share of the values that are the first of their kind: 1 if none repeats. */
  double uniqueShare() {
    return values.isEmpty() ? 0 : (double) distinct / values.size();
  }

  double missingShare() {
    return cells.isEmpty() ? 0 : 1 - (double) values.size() / cells.size();
  }

  /** The share of the rows whose number is above the previous row's, by at most this much. */
  double risingShare(double maxStep) {
    if (kind != Kind.WHOLE || values.size() < 2) {
      return 0;
    }
    double[] all =
        values.stream().limit(VALUES_TO_CLASSIFY).mapToDouble(Decimals::anyReading).toArray();
    return IntStream.range(1, all.length)
            .filter(i -> all[i] > all[i - 1] && all[i] - all[i - 1] <= maxStep)
            .count()
        / (all.length - 1.0);
  }

  /** Whether a data frame wrote these whole ids as 501.0. */
  boolean hasIdsWithPoint() {
    return kind == Kind.WHOLE
        && values.stream().anyMatch(value -> value.contains("."))
        && values.stream().allMatch(WHOLE.asMatchPredicate());
  }

  /** Whether rows with the same value here have the same value there, in all but 2% of repeats. */
  boolean determines(Column other) {
    return conflictShare(other) <= 0.02;
  }

  /** Of the rows whose value here is a repeat, the share that have another value there. */
  double conflictShare(Column other) {
    Map<String, String> first = new HashMap<>();
    int repeats = 0;
    int conflicts = 0;
    for (int row = 0; row < cells.size(); row++) {
      String there = other.cells.get(row);
      String before =
          cells.get(row).isEmpty() || there.isEmpty()
              ? null
              : first.putIfAbsent(cells.get(row), there);
      repeats += before == null ? 0 : 1;
      conflicts += before == null || before.equals(there) ? 0 : 1;
    }
    return (double) conflicts / Math.max(1, repeats);
  }

  /**
   * Whether this column is a property of the other's values, as a genre is of a song. Chance cannot
   * explain it: the other's values repeat often, also beside this column's less common values.
   */
  boolean describes(Column owner) {
    Map<String, Set<String>> owners = new HashMap<>();
    Map<String, Integer> repeats = new HashMap<>();
    for (int row = 0; row < cells.size(); row++) {
      String cell = cells.get(row);
      if (!owners.computeIfAbsent(cell, value -> new HashSet<>()).add(owner.cells.get(row))) {
        repeats.merge(cell, 1, Integer::sum);
      }
    }
    IntSummaryStatistics counts =
        repeats.values().stream().mapToInt(Integer::intValue).summaryStatistics();
    return !repeats.isEmpty()
        && counts.getSum() - counts.getMax() >= ENOUGH_ROWS
        && owner.determines(this);
  }

  /** Whether nine in ten values match. */
  boolean mostlyMatches(Pattern pattern) {
    List<String> some = values.subList(0, Math.min(values.size(), VALUES_TO_CLASSIFY));
    return !some.isEmpty()
        && some.stream().filter(pattern.asMatchPredicate()).count() * 10 >= some.size() * 9L;
  }

  /** Whether its values would do for the role, whatever its heading. */
  boolean couldBe(ColumnRole role) {
    boolean times = kind == Kind.TIME || (isEpoch() && !heading.isId());
    return switch (role.name()) {
      case "count" -> (isNumeric() && !times) || kind == Kind.BOOLEAN;
      case "time", "end" -> times || (isNumeric() && heading.is(Meaning.TIME, Meaning.END));
      case "date" -> kind == Kind.TIME;
      case "duration" ->
          heading.is(Meaning.DURATION) || (isNumeric() && !times && heading.is(Meaning.UNKNOWN));
      default ->
          kind == Kind.TEXT || (kind == Kind.WHOLE && !times && role.kind() == ColumnRole.Kind.ID);
    };
  }

  /** Why a column has no role, if no choice between columns explains it. */
  String whyUnused() {
    if (kind == Kind.EMPTY) {
      return "it is empty";
    }
    return switch (heading.meaning()) {
      case DETAIL, ITEM_DETAIL -> "its heading names a detail, not an id or a count";
      case ROW_NUMBER -> "it numbers the rows";
      case UNKNOWN ->
          heading.namesOtherThing()
              ? "its heading names something else"
              : "no role is left that fits it";
      default -> "another column fits better, or none is needed";
    };
  }

  /** What its values look like, in a few words. */
  String looks() {
    if (isEpoch() && !heading.isId()) {
      return "epoch times";
    }
    return switch (kind) {
      case EMPTY -> "empty";
      case BOOLEAN -> "yes or no";
      case TIME -> "times";
      case WHOLE -> isSmallScale() ? "small numbers" : "whole numbers";
      case DECIMAL -> "numbers with fractions";
      case TEXT -> "text";
    };
  }
}
