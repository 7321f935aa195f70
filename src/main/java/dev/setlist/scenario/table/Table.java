package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A data table in any format, read row by row. It counts every row that is left out. */
public final class Table {
  public static final Field ENCODING =
      Field.optional("encoding", Schema.TEXT, "Such as windows-1251 or GBK. Default: detected.");

  private static final int MAX_COLUMNS = 50_000;
  private static final int MAX_PROFILED_ROWS = 10_000;
  private static final int MAX_PROFILED_CHARS = 4 << 20;
  private static final Pattern WHOLE_WITH_POINT = Pattern.compile("-?\\d+\\.0+");

  private final Input input;
  private final RowSource source;
  private final Node options;
  private final Dialect dialect;
  private final Header header;
  private final Layout layout;

  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final Set<ColumnRole> mayBeCut = new HashSet<>();
  private KnownExport export = KnownExport.NONE;
  private Map<String, Predicate<Row>> skips = Map.of();
  private long rows;

  /** The roles that the scenario does not state get their columns later, from the caller. */
  Table(Input input, RowSource source, Node options, List<ColumnRole> roles) {
    this.input = input;
    this.source = source;
    this.options = options;
    dialect = source.sample().dialect();
    if (source.sample().width() > MAX_COLUMNS && !input.isFirstRelease()) {
      throw input
          .error("a table may have 50,000 columns; give it a row for each user and item")
          .asTooLarge();
    }
    header = new Header(source.sample(), roles, options.get("header"), input);
    layout = new Layout(input, options, header, profile(), roles);
  }

  /** The scenario fields that say how to read a table, including those of every file format. */
  public static List<Field> fields() {
    Map<String, Field> fields = new LinkedHashMap<>();
    List<Field> all = new ArrayList<>(commonFields());
    Formats.REGISTRY.all().forEach(format -> all.addAll(format.fields()));
    all.forEach(field -> fields.putIfAbsent(field.name(), field));
    return List.copyOf(fields.values());
  }

  private static List<Field> commonFields() {
    return List.of(
        ENCODING,
        Field.optional(
            "format",
            Schema.choice(Formats.tableNames().toArray(String[]::new)),
            "The file's format. Default: detected."),
        Field.optional(
            "header", Schema.FLAG, "Whether the first row names the columns. Default: detected."),
        Field.optional(
            "knownExport",
            Schema.FLAG,
            "Whether a known export, such as Spotify's, is read as one. Default true."),
        Field.optional(
            "decimal", Schema.choice("point", "comma"), "The decimal mark. Default: detected."));
  }

  /**
   * Works out the shape of the table from its first rows.
   *
   * @param options the part of the scenario that may hold {@link #fields} and name the columns
   * @param roles the ids first, and all in the order that a file with no header has them
   */
  public static Table open(Input input, Node options, List<ColumnRole> roles) {
    Table table = new Table(input, RowSource.open(input, options), options, roles);
    table.layout.resolve(() -> ColumnsInOrder.choose(table.layout, input.isFirstRelease()));
    return table;
  }

  /** The id without the fraction that a data frame gives whole numbers, as in 501.0. */
  public static String withoutPoint(String id) {
    return id.endsWith("0") && WHOLE_WITH_POINT.matcher(id).matches()
        ? id.substring(0, id.indexOf('.'))
        : id;
  }

  /** The input in the encoding that the option states, or else in the one that it seems to have. */
  public static TextFile decode(Input input, Node encoding) {
    if (encoding.isNull()) {
      TextFile file = TextFile.of(input);
      Charset decided = Charset.forName(input.decide("encoding", file.charset()::name));
      return new TextFile(input, decided, file.guessed());
    }
    try {
      return new TextFile(input, Charset.forName(encoding.text()), false);
    } catch (IllegalArgumentException unknown) {
      throw encoding.error(
          Spelling.unknown("encoding", encoding.text(), Charset.availableCharsets().keySet()));
    }
  }

  /** Reads more rows than the sample has, because a file sorted by user starts with one user. */
  private List<Column> profile() {
    List<Row> first = new ArrayList<>();
    long[] chars = {0};
    try {
      source.read(
          LoadListener.SILENT,
          reason -> {},
          row -> {
            if (!row.isBlank() && !isHeader(row) && whyNotData(row) == null) {
              first.add(dialect.mend(row, header.width()));
              chars[0] += header.width() + row.cells().stream().mapToLong(String::length).sum();
            }
            return first.size() < MAX_PROFILED_ROWS && chars[0] < MAX_PROFILED_CHARS;
          });
    } catch (BadInputException broken) {
      // The full read reports it, unless the rows before it are too few to choose columns by.
      if (first.isEmpty() || broken.isTooLarge()) {
        throw broken;
      }
    }
    return IntStream.range(0, header.width())
        .mapToObj(c -> new Column(c, header.heading(c), first))
        .toList();
  }

  /** Lets a row end before the columns of these roles, as some programs leave out empty cells. */
  void allowRowsWithout(ColumnRole... roles) {
    mayBeCut.addAll(List.of(roles));
  }

  /** Finds out whether it is a known export, and from then on leaves out what that one says. */
  KnownExport recognise() {
    export = KnownExport.of(input, source.format(), layout);
    skips = export.skipTests(layout);
    if (export.get("quotes").equals("bare") && source instanceof DelimitedRows text) {
      text.allowBareQuotes();
    }
    return export;
  }

  KnownExport export() {
    return export;
  }

  public Input input() {
    return input;
  }

  Layout layout() {
    return layout;
  }

  RowSource source() {
    return source;
  }

  /** The role's column from 0, or -1 if the table has none. */
  public int column(ColumnRole role) {
    return layout.column(role);
  }

  public Decimals decimals(int column) {
    Node mark = options.get("decimal");
    return mark.isNull()
        ? Decimals.seenIn(header.filledCells(column), dialect)
        : Decimals.stated(mark.choice("decimal", List.of("point", "comma")).equals("comma"));
  }

  /** Gives each row of data to {@code reader}, and adds the line to any fault that it finds. */
  public void forEach(LoadListener listener, Consumer<Row> reader) {
    readWhile(
        listener,
        row -> {
          reader.accept(row);
          return true;
        });
  }

  /** Reads the rows until the reader returns false. The counts of rows start again from 0. */
  void readWhile(LoadListener listener, Predicate<Row> reader) {
    rows = 0;
    leftOut.clear();
    List<Column> ids = layout.idRoles().stream().map(layout::get).filter(Objects::nonNull).toList();
    List<Column> withPoint =
        input.isFirstRelease() ? List.of() : ids.stream().filter(Column::hasIdsWithPoint).toList();
    int lastNeeded =
        layout.roles().stream()
            .filter(role -> !mayBeCut.contains(role))
            .mapToInt(layout::column)
            .max()
            .orElse(0);
    source.read(
        listener,
        reason -> {
          rows++;
          leaveOut(reason, 1);
        },
        raw -> {
          try {
            Row row = dataRow(raw, lastNeeded + 1, ids);
            return row == null
                || reader.test(withPoint.isEmpty() ? row : withWholeIds(row, withPoint));
          } catch (BadInputException fault) {
            throw fault.at(input.name() + ":" + raw.line());
          }
        });
  }

  /** The row ready to be used, or null if it is left out. */
  private @Nullable Row dataRow(Row raw, int cellsNeeded, List<Column> ids) {
    if (raw.isBlank() || isHeader(raw)) {
      return null;
    }
    rows++;
    String reason = whyNotData(raw);
    if (reason == null) {
      Row row = dialect.mend(raw, header.width());
      requireWidth(row, cellsNeeded);
      reason = lacksId(row, ids) ? "with an empty id" : null;
      for (Map.Entry<String, Predicate<Row>> skip : skips.entrySet()) {
        reason = skip.getValue().test(row) ? skip.getKey() : reason;
      }
      if (reason == null) {
        return row.withAccentsComposed();
      }
    }
    leaveOut(reason, 1);
    return null;
  }

  private @Nullable String whyNotData(Row raw) {
    if (source.sample().hasStatedHeader()) {
      return null;
    }
    if (raw.line() < header.firstLine() || Cells.isMarkup(raw)) {
      return "titles and comments";
    }
    Row names = header.row();
    return names != null && dialect.mend(raw, header.width()).cells().equals(names.cells())
        ? "repeating the header"
        : null;
  }

  private void requireWidth(Row row, int cellsNeeded) {
    if (row.cells().size() < cellsNeeded) {
      String found = "the row has " + row.cells().size() + " of " + header.width() + " columns";
      throw new BadInputException(found + "; is the file truncated?");
    }
    if (row.width() > header.width()) {
      String hint =
          dialect.equals(Dialect.NONE) ? "" : "; put quotes around a cell that holds the separator";
      throw new BadInputException(
          "the row has " + row.width() + " columns, and the table " + header.width() + hint);
    }
  }

  /** A format may give several rows one line, so there the line alone does not tell. */
  private boolean isHeader(Row row) {
    Row names = header.row();
    return !source.sample().hasStatedHeader()
        && names != null
        && row.line() == names.line()
        && (!dialect.equals(Dialect.NONE) || row.equals(names));
  }

  /** NA among numbers is a missing id. Among words it may be a name. */
  private boolean lacksId(Row row, List<Column> ids) {
    for (Column column : ids) {
      String id = row.cell(column.index());
      if (id.isEmpty()
          || (!input.isFirstRelease()
              && (id.equals("\\N") || (column.isNumeric() && Cells.isMissing(id))))) {
        return true;
      }
    }
    return false;
  }

  private static Row withWholeIds(Row row, List<Column> columns) {
    List<String> cells = new ArrayList<>(row.cells());
    columns.forEach(column -> cells.set(column.index(), withoutPoint(row.cell(column.index()))));
    return new Row(row.line(), cells);
  }

  public void leaveOut(String reason, long count) {
    if (count > 0) {
      leftOut.merge(reason, count, Long::sum);
    }
  }

  /** How the table has been read so far. */
  public TableReport summary() {
    String name = export.name().isEmpty() ? null : export.name();
    return new TableReport(
        source.describe(),
        name,
        layout.uses(),
        layout.roleUses(),
        rows,
        new LinkedHashMap<>(leftOut));
  }

  /** Tells which columns were taken, how many rows were left out and why, and any guess made. */
  public void report(LoadListener listener) {
    report(listener, role -> false);
  }

  void report(LoadListener listener, Predicate<ColumnRole> quietIfAbsent) {
    listener.note(input.name() + ": " + describe(quietIfAbsent) + "; " + summary().describeRows());
    doubts().forEach(listener::note);
  }

  /** The columns that were taken, and what kind of file it is. */
  String describe(Predicate<ColumnRole> quietIfAbsent) {
    String name = export.name().isEmpty() ? "" : export.name() + ", ";
    return layout.describe(quietIfAbsent) + "; " + name + source.describe();
  }

  /** The guesses made so far, each starting with the file's name. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>(source.doubts());
    Stream.concat(header.doubt(options.get("header")).stream(), layout.doubts().stream())
        .forEach(doubt -> doubts.add(input.name() + ": " + doubt));
    return doubts;
  }
}
