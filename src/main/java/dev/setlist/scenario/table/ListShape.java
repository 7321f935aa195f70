package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Lines;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A table with a list of items on each line, either in a cell each or all in one cell. */
final class ListShape {
  private static final Pattern BRACKETED = Pattern.compile("\\[\\s*(['\"\\d].*)?\\]|\\{.*\\}");
  private static final Pattern ELEMENT =
      Pattern.compile(
          "\\s*(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|'((?:[^'\\\\]++|\\\\.)*+)'|([^,]+))\\s*,?");
  private static final Pattern NUMBERS = Pattern.compile("[\\d ]+");
  private static final Pattern NUMBERED_HEADING =
      Pattern.compile("([^\\d\\p{L}]*+\\p{L}\\D*+)\\d++\\)?");
  private static final List<String> HEADER = List.of("user", "item");

  private final Table table;
  private final Layout layout;
  private final List<Row> rows;
  private final long firstLine;

  ListShape(Table table) {
    this.table = table;
    layout = table.layout();
    Header header = layout.header();
    List<Row> sampled = table.source().sample().rows();
    // The usual search takes short lists for titles, and a list of words for a header.
    boolean named =
        header.row() != null
            && (table.source().sample().hasStatedHeader()
                || layout.options().has("header")
                || header.names().stream().map(Heading::of).anyMatch(Heading::namesUserOrItem)
                || hasNumberedHeadings());
    rows =
        named ? header.body() : sampled.stream().dropWhile(row -> isTitle(row, sampled)).toList();
    firstLine = named ? header.firstLine() + 1 : rows.isEmpty() ? 0 : rows.get(0).line();
  }

  private static boolean isTitle(Row row, List<Row> all) {
    return row.line() == all.get(0).line()
        && row.cells().stream().noneMatch(Decimals::looksNumeric)
        && all.stream().skip(1).allMatch(other -> Decimals.looksNumeric(other.cell(0)))
        && all.size() > 1;
  }

  /** As in user, item1, item2, item3. */
  private boolean hasNumberedHeadings() {
    List<String> names = layout.header().names();
    Set<String> stems =
        names.stream()
            .skip(1)
            .map(NUMBERED_HEADING::matcher)
            .map(heading -> heading.matches() ? heading.group(1) : "")
            .collect(Collectors.toSet());
    return names.size() > 2
        && stems.size() == 1
        && !stems.contains("")
        && layout.columns().stream()
            .skip(1)
            .allMatch(column -> !column.isSmallScale() && column.kind() != Kind.DECIMAL)
        && stems.stream()
            .map(stem -> stem.replaceAll("[^\\p{L}]", ""))
            .allMatch(
                stem ->
                    Heading.of(stem).namesItem() || stem.matches("(?i)choice|pick|favou?rite|top"));
  }

  /** The rows of user and item, or empty if the table has no lists. */
  Optional<RowSource> detect() {
    Optional<RowSource> inCell = inOneCell(false);
    if (inCell.isPresent() || rows.isEmpty()) {
      return inCell;
    }
    boolean numbered = hasNumberedHeadings();
    if (!numbered && !isRagged()) {
      return Optional.empty();
    }
    Column first = new Column(0, numbered ? layout.columns().get(0).heading() : Heading.NONE, rows);
    if (rows.stream().allMatch(row -> row.cell(0).equals(Integer.toString(row.width() - 1)))) {
      return Optional.of(inCells(false, 1));
    }
    Set<String> later =
        rows.stream().flatMap(row -> row.cells().stream().skip(1)).collect(Collectors.toSet());
    boolean overlaps =
        first.values().stream().distinct().filter(later::contains).count() * 4 > first.distinct();
    if (first.heading().namesUser()
        || (first.uniqueShare() == 1 && (!overlaps || first.risingShare(Double.MAX_VALUE) == 1))) {
      return Optional.of(inCells(true, 1));
    }
    if (first.uniqueShare() == 1) {
      throw layout.error(
          "each line is a list, which may start with a user or hold items only; choose one:"
              + Flags.choices(layout.options().get("shape"), List.of("lists", "baskets")));
    }
    return overlaps ? Optional.of(inCells(false, 0)) : Optional.empty();
  }

  /** Lists have several lengths and no gaps, and all their cells are of one kind. */
  private boolean isRagged() {
    List<String> names = layout.header().names();
    if (names.size() > 2 && firstLine > layout.header().firstLine()) {
      return false;
    }
    Map<Integer, Long> widths =
        rows.stream().collect(Collectors.groupingBy(Row::width, Collectors.counting()));
    List<String> items =
        rows.stream().flatMap(row -> row.cells().subList(1, row.width()).stream()).toList();
    long numbers = items.stream().filter(Decimals::isDigits).count();
    return widths.size() > 2
        && Collections.max(widths.values()) < 0.8 * rows.size()
        && !items.contains("")
        && (numbers == items.size() || numbers * 5 < items.size());
  }

  /** The rows of user and item, where the scenario states the shape. */
  RowSource stated(boolean hasUsers) {
    return inOneCell(true)
        .filter(source -> hasUsers)
        .orElseGet(() -> inCells(hasUsers, hasUsers ? 1 : 0));
  }

  private RowSource inCells(boolean hasUsers, int firstItem) {
    return reshape(
        hasUsers ? "a user and a list of items on each line" : "a list of items on each line",
        hasUsers ? 0 : -1,
        row -> row.cells().subList(Math.min(firstItem, row.width()), row.width()));
  }

  private Optional<RowSource> inOneCell(boolean stated) {
    List<Column> columns =
        layout.columns().stream()
            .filter(column -> !UnnamedIds.hasRowNumbers(column) || layout.columns().size() == 2)
            .toList();
    Optional<Column> user =
        columns.stream()
            .filter(column -> column.heading().namesUser())
            .findFirst()
            .or(() -> columns.stream().findFirst().filter(column -> columns.size() == 2));
    List<Column> lists =
        columns.stream()
            .filter(column -> !user.equals(Optional.of(column)))
            .filter(column -> columns.size() == 2 || namesList(column.heading()))
            .toList();
    if (user.isEmpty()
        || lists.size() != 1
        || rows.stream().anyMatch(row -> row.width() > layout.columns().size())
        || (columns.size() > 2
            && columns.stream()
                .anyMatch(column -> column.heading().namesItem() && !lists.contains(column)))) {
      return Optional.empty();
    }
    Column list = lists.get(0);
    String shape = "a list of items in " + list.name();
    int users = user.get().index();
    return splitter(list, stated || list.heading().plural(), user.get().uniqueShare() == 1)
        .map(split -> reshape(shape, users, row -> split.apply(row.cell(list.index()))));
  }

  private static boolean namesList(Heading heading) {
    return (heading.namesItem() && heading.plural()) || heading.text().equalsIgnoreCase("likes");
  }

  /** Titles hold commas too, so without a plural heading the parts must recur in other lists. */
  private static Optional<Function<String, List<String>>> splitter(
      Column list, boolean expected, boolean usersAreUnique) {
    if (list.mostlyMatches(BRACKETED)) {
      return Optional.of(ListShape::elements);
    }
    boolean spaced = list.mostlyMatches(NUMBERS) || expected;
    for (String mark : spaced ? List.of("|", ";", ",", " ") : List.of("|", ";", ",")) {
      Pattern between = Pattern.compile(mark, Pattern.LITERAL);
      Function<String, List<String>> split =
          cell -> between.splitAsStream(cell).map(Lines::trim).toList();
      List<String> parts =
          list.values().stream().distinct().flatMap(cell -> split.apply(cell).stream()).toList();
      boolean recur = new HashSet<>(parts).size() < parts.size();
      boolean mostAreLists =
          2 * list.values().stream().filter(cell -> cell.contains(mark)).count()
              >= list.values().size();
      boolean words =
          mark.equals(" ")
              && parts.stream().anyMatch(part -> part.chars().noneMatch(Character::isDigit));
      if (usersAreUnique
          && parts.size() > list.distinct()
          && ((expected && !words) || (mostAreLists && recur))) {
        return Optional.of(split);
      }
    }
    return Optional.empty();
  }

  private static List<String> elements(String cell) {
    if (!BRACKETED.matcher(cell).matches()) {
      return List.of(cell);
    }
    String inside = cell.substring(1, cell.length() - 1).strip();
    String list = NUMBERS.matcher(inside).matches() ? inside.replaceAll(" +", ",") : inside;
    return ELEMENT.matcher(list).results().map(ListShape::element).toList();
  }

  private static String element(MatchResult part) {
    String quoted = part.group(1) != null ? part.group(1) : part.group(2);
    return quoted == null ? part.group(3).strip() : quoted.replaceAll("\\\\(['\"\\\\])", "$1");
  }

  /** A user's cell may end in a colon, as in "ann: a b". */
  private RowSource reshape(String shape, int userColumn, Function<Row, List<String>> items) {
    boolean stated = table.source().sample().hasStatedHeader();
    boolean colons =
        userColumn >= 0 && rows.stream().allMatch(row -> row.cell(userColumn).endsWith(":"));
    Row header = firstLine > layout.header().firstLine() ? layout.header().row() : null;
    return new ReshapedRows(
        table.source(),
        shape,
        HEADER,
        (row, reader) -> {
          boolean isHeader = header != null && row.cells().equals(header.cells());
          if (!stated && (isHeader || row.line() < firstLine - (header == null ? 0 : 1))) {
            return true;
          }
          String cell = userColumn < 0 ? "line-" + row.line() : row.cell(userColumn);
          String user = colons ? cell.replaceFirst(":$", "") : cell;
          return items.apply(row).stream()
              .filter(item -> !item.isEmpty())
              .allMatch(item -> reader.test(new Row(row.line(), List.of(user, item))));
        });
  }
}
