package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.text.Flags;
import dev.setlist.spi.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A matrix with a row for each user and a column for each item, or the other way round. */
final class WideShape {
  private static final Pattern MARK = Pattern.compile("[xX✓✔]");
  private static final int MIN_SURE_WIDTH = 6;

  private final Table table;
  private final Layout layout;
  private final Header header;
  private final @Nullable Column ids;
  private final List<Column> cells;

  /** Whether a few columns hold text, which a matrix would ignore. */
  private final boolean hasDetails;

  WideShape(Table table) {
    this.table = table;
    layout = table.layout();
    header = layout.header();
    List<Column> columns = new ArrayList<>(layout.columns());
    // A form's export starts with a time, and a data frame's with row numbers.
    while (columns.size() > 2
        && (columns.get(0).kind() == Kind.TIME
            || (UnnamedIds.hasRowNumbers(columns.get(0))
                && (columns.get(1).heading().namesUser() || !holdsValues(columns.get(1)))))) {
      columns.remove(0);
    }

    moveUsersToFront(columns);
    Column first = columns.get(0);
    ids =
        first.isSmallScale() && first.uniqueShare() < 1 && first.is(Meaning.UNKNOWN)
            ? null
            : columns.remove(0);
    columns.removeIf(column -> column.kind() == Kind.EMPTY && column.heading().text().isEmpty());
    columns.removeIf(column -> Cells.isTotal(column.heading().text()));
    List<Column> values = columns.stream().filter(WideShape::holdsValues).toList();
    hasDetails =
        values.size() < columns.size()
            && values.size() >= 3 * (columns.size() - values.size())
            && columns.stream()
                .noneMatch(column -> !holdsValues(column) && column.heading().namesItem());
    cells = hasDetails ? values : columns;
  }

  private static void moveUsersToFront(List<Column> columns) {
    for (Column column : List.copyOf(columns)) {
      if (column.heading().namesUser() && column.heading().exact() && column.uniqueShare() == 1) {
        columns.remove(column);
        columns.add(0, column);
        break;
      }
    }
  }

  private static boolean holdsValues(Column column) {
    return !TimeColumns.holdsTimes(column)
        && (column.kind() != Kind.TEXT || column.mostlyMatches(MARK));
  }

  private boolean namesUsers() {
    return ids != null && ids.heading().namesUser();
  }

  private boolean isLarge() {
    return cells.size() >= 4 && cells.get(0).cells().size() > 2;
  }

  private boolean isPossible() {
    return cells.size() >= 2
        && cells.stream().allMatch(WideShape::holdsValues)
        && (ids == null || ids.uniqueShare() == 1)
        && !hasKnownHeadings();
  }

  /** Whether the table is a matrix. It is refused if it may as well be rows of user and item. */
  boolean isLikely() {
    if (!isPossible()) {
      return false;
    }
    boolean small = cells.stream().allMatch(column -> !column.isNumeric() || column.isSmallScale());
    boolean sparse = sparseShare() >= 0.2;
    if (hasDetails) {
      return small && sparse && namesUsers() && refuse();
    }
    if (header.row() == null) {
      return (small || sparse) && isLarge() && refuse();
    }
    if (ids == null) {
      return small && sparse && cells.size() >= 3;
    }
    return ids.heading().namesItem()
        ? small && holdsRatings(sparse)
        : isLikelyUnderHeader(ids, small, sparse);
  }

  /** Features of items are small numbers too, but have fractions or signs and no gaps. */
  private boolean holdsRatings(boolean sparse) {
    return cells.stream().allMatch(column -> !column.isNumeric() || column.min() >= 0)
        && (sparse || cells.stream().allMatch(column -> column.kind() == Kind.WHOLE));
  }

  private boolean isLikelyUnderHeader(Column first, boolean small, boolean sparse) {
    if (cells.size() >= MIN_SURE_WIDTH || (small && sparse)) {
      return small || sparse || !UnnamedIds.hasRowNumbers(first) || refuse();
    }
    if (UnnamedIds.hasRowNumbers(first)) {
      return small && refuse();
    }
    boolean idsFirst = mayHoldIds(cells.get(0));
    if (cells.size() > 2 && (small || sparse) && !idsFirst) {
      return true;
    }
    return first.cells().size() > 2 && (!idsFirst || cells.size() > 2) && refuse();
  }

  private static boolean mayHoldIds(Column column) {
    return !column.isSmallScale()
        && column.kind() == Kind.WHOLE
        && column.missingShare() == 0
        && column.min() > 0;
  }

  /**
   * A few films are called "Time" or "Game", so in a large matrix a few known words are allowed.
   */
  private boolean hasKnownHeadings() {
    long known =
        cells.stream()
            .map(Column::heading)
            .filter(heading -> heading.exact() || heading.isId())
            .filter(heading -> !heading.is(Meaning.UNKNOWN, Meaning.ROW_NUMBER))
            .count();
    boolean namesIds =
        cells.stream()
            .filter(column -> column.heading().namesUserOrItem() && column.heading().exact())
            .anyMatch(column -> !column.isSmallScale() && column.missingShare() < 0.5);
    return namesIds
        || known * 5 > cells.size()
        || (known > 0 && ids != null && ids.heading().namesItem());
  }

  private double sparseShare() {
    return cells.stream()
        .flatMap(column -> column.cells().stream().limit(Sample.MAX_ROWS))
        .mapToInt(cell -> isUnliked(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }

  private static boolean isUnliked(String cell) {
    return Cells.isMissing(cell)
        || Decimals.anyReading(cell) == 0
        || !Cells.truth(cell).orElse(true);
  }

  private boolean refuse() {
    Node shape = layout.options().get("shape");
    throw layout.error(
        "it may be a matrix with a column for each item, or rows of user, item and count;"
            + " choose one:"
            + Flags.choices(shape, List.of("wide", "rows")));
  }

  /** False for titles and the header. A row of the wrong width is refused. */
  private boolean isData(Row row) {
    Row top = header.row();
    boolean stated = table.source().sample().hasStatedHeader();
    if (!stated
        && (row.line() < header.firstLine() || (top != null && row.cells().equals(top.cells())))) {
      return false;
    }
    if (row.width() > header.width() || (!stated && row.cells().size() < header.width())) {
      String found = "line " + row.line() + " has " + row.cells().size() + " columns";
      throw layout.error(found + ", and the table " + header.width());
    }
    return true;
  }

  /** One row for each cell that holds a value. Without names, users and items are numbered. */
  RowSource rows() {
    boolean byItem = ids != null && ids.heading().namesItem();
    Map<Column, String> names = new LinkedHashMap<>();
    for (Column column : cells) {
      String name =
          header.row() == null ? Integer.toString(names.size() + 1) : column.heading().text();
      names.put(column, name);
    }
    return new ReshapedRows(
        table.source(),
        byItem ? "a column for each user" : "a column for each item",
        List.of("user", "item", "count"),
        (row, reader) -> {
          if (!isData(row)) {
            return true;
          }
          String id = ids == null ? "line-" + row.line() : row.cell(ids.index());
          for (Map.Entry<Column, String> column : names.entrySet()) {
            String cell = row.cell(column.getKey().index());
            String count = cell.length() == 1 && MARK.matcher(cell).matches() ? "1" : cell;
            String name = column.getValue();
            List<String> play = byItem ? List.of(name, id, count) : List.of(id, name, count);
            if (!cell.isEmpty() && !reader.test(new Row(row.line(), play))) {
              return false;
            }
          }
          return true;
        });
  }
}
