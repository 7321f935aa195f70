package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.parquet.ParquetRows;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a CSV or Parquet stream of items, each as the object that a JSON line would hold.
 *
 * <p>The header must name an {@code id} column. {@code label}, {@code covers} and {@code vector}
 * mean what they do in JSON, and any other column is a heading of groups.
 */
public final class ItemRows {
  private static final List<Dialect> DIALECTS =
      List.of(Dialect.TAB, Dialect.SEMICOLON, Dialect.COMMA, new Dialect("|"));
  private static final List<String> FIELDS = List.of("id", "label", "covers", "vector");
  private static final List<String> TIME_FIELDS = List.of("duration", "from", "until");
  private static final int MAX_TITLE_LINES = 20;
  private static final Pattern BETWEEN_COVERS = Pattern.compile("[|;,]");
  private static final Pattern BETWEEN_NUMBERS = Pattern.compile("[|;,\\s]+");

  private final String name;
  private final List<String> header;
  private final List<String> fields;
  private final List<String> headings;
  private final List<String> groupings;
  private final Dialect.Rows rows;
  private final boolean timed;

  private ItemRows(
      String name, List<String> header, List<String> headings, boolean timed, Dialect.Rows rows) {
    this.timed = timed;
    this.headings = headings;
    this.groupings =
        header.stream()
            .map(cell -> headings.stream().filter(cell::equalsIgnoreCase).findFirst().orElse(cell))
            .toList();
    this.name = name;
    this.header = header;
    this.fields = header.stream().map(ColumnRole::normalise).toList();
    this.rows = rows;
    Set<String> seen = new HashSet<>();
    for (int column = 0; column < fields.size(); column++) {
      String field = isField(column) ? fields.get(column) : header.get(column);
      if (!field.isEmpty() && !seen.add(field)) {
        throw new BadInputException(
            name + ": the header names " + Spelling.quote(field) + " twice");
      }
    }
  }

  private boolean isField(int column) {
    return FIELDS.contains(fields.get(column))
        || (timed && TIME_FIELDS.contains(fields.get(column)));
  }

  /**
   * Reads up to the header, which settles the separator.
   *
   * @param headings those that quotas go by, which a column may spell in any case
   * @param timed whether {@code duration}, {@code from} and {@code until} are fields too, as they
   *     are with a pool
   */
  public static ItemRows open(String name, Lines lines, List<String> headings, boolean timed)
      throws IOException {
    for (String line = lines.next();
        line != null && lines.number() <= MAX_TITLE_LINES;
        line = lines.next()) {
      for (Dialect dialect : DIALECTS) {
        for (Row row : Sample.of(line, dialect, /* backslash= */ false).rows()) {
          if (row.cells().stream().map(ColumnRole::normalise).anyMatch("id"::equals)) {
            Dialect.Rows rest = dialect.rows(name, lines, /* backslash= */ false);
            return new ItemRows(name, row.cells(), headings, timed, rest);
          }
        }
      }
    }
    if (lines.number() == 0) {
      return new ItemRows(name, List.of(), List.of(), timed, () -> null);
    }
    throw new BadInputException(
        name + ":1: expected one JSON item a line, or CSV whose header has an id column");
  }

  /** Like {@link #open}, for a Parquet file. */
  public static ItemRows of(String name, ParquetRows rows, List<String> headings, boolean timed) {
    if (rows.header().stream().map(ColumnRole::normalise).noneMatch("id"::equals)) {
      throw new BadInputException(name + ": a table of items needs a column named id");
    }
    return new ItemRows(name, rows.header(), headings, timed, rows::next);
  }

  /** Which columns are taken, in words. */
  public String describe() {
    return IntStream.range(0, header.size())
            .filter(column -> !header.get(column).isEmpty())
            .mapToObj(column -> header.get(column) + (isField(column) ? "" : " (groups)"))
            .collect(Collectors.joining(", ", "columns ", ""))
        + headings.stream()
            .filter(heading -> !groupings.contains(heading))
            .map(
                heading ->
                    "; none is " + Spelling.quote(heading) + ", so that quota limits nothing")
            .collect(Collectors.joining());
  }

  /** The next row that holds an item, or null at the end. */
  public @Nullable Row next() throws IOException {
    Row row = rows.next();
    while (row != null && (row.isBlank() || row.isRuler() || row.cells().equals(header))) {
      row = rows.next();
    }
    return row;
  }

  public Node item(Row row) {
    Node item = Node.objectAt(name, row.line());
    if (row.cells().size() < header.size() || row.width() > header.size()) {
      throw item.error(
          "the row has " + row.cells().size() + " columns, and the header " + header.size());
    }
    Map<String, String> groups = new HashMap<>();
    for (int column = 0; column < row.width(); column++) {
      String cell = row.cell(column);
      if (StreamedText.isDamaged(cell)) {
        throw item.error("some bytes are not text; send UTF-8");
      }
      if (cell.isEmpty()) {
        continue;
      }
      String field = fields.get(column);
      switch (isField(column) ? field : "") {
        case "id", "label", "duration", "from", "until" -> item.put(field, cell);
        case "covers" -> item.put(field, parts(cell, BETWEEN_COVERS));
        case "vector" -> {
          boolean hasPoints = cell.contains(".") || cell.startsWith("[");
          item.put(field, parts(hasPoints ? cell : cell.replace(',', '.'), BETWEEN_NUMBERS));
        }
        default -> groups.put(groupings.get(column), cell);
      }
    }
    groups.remove("");
    item.put("groups", groups);
    return item;
  }

  /** A list may also be in brackets, with quotes around its parts, as data frames write it. */
  private static List<String> parts(String cell, Pattern between) {
    boolean bracketed = cell.startsWith("[") && cell.endsWith("]");
    return between
        .splitAsStream(bracketed ? cell.substring(1, cell.length() - 1) : cell)
        .map(String::strip)
        .map(part -> bracketed ? part.replaceAll("^['\"]|['\"]$", "") : part)
        .filter(part -> !part.isEmpty())
        .toList();
  }
}
