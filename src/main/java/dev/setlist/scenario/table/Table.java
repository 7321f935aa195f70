package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.Field;
import dev.setlist.spi.Schema;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A data table in any format, read row by row. It counts every row that is left out. */
public final class Table {
  public static final Field ENCODING =
      Field.optional("encoding", Schema.TEXT, "Such as windows-1251 or GBK. Default: detected.");

  private final String name;
  private final RowSource source;
  private final Node options;
  private final Dialect dialect;
  private final Layout layout;

  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final int[] idColumns;
  private final int cellsNeeded;
  private long rows;

  private Table(String name, RowSource source, Node options, List<ColumnRole> roles) {
    this.name = name;
    this.source = source;
    this.options = options;
    Sample sample = source.sample();
    dialect = sample.dialect();
    layout = new Layout(name, sample, roles, options.get("header"));
    idColumns =
        roles.stream()
            .filter(role -> role.kind() == ColumnRole.Kind.ID)
            .mapToInt(layout::column)
            .toArray();
    cellsNeeded = roles.stream().mapToInt(layout::column).max().orElse(0) + 1;
  }

  /** The scenario fields that say how to read a table, including those of every file format. */
  public static List<Field> fields() {
    Map<String, Field> fields = new LinkedHashMap<>();
    Stream.concat(
            commonFields().stream(),
            Formats.REGISTRY.all().stream().flatMap(format -> format.fields().stream()))
        .forEach(field -> fields.putIfAbsent(field.name(), field));
    return List.copyOf(fields.values());
  }

  private static List<Field> commonFields() {
    return List.of(
        ENCODING,
        Field.optional(
            "header", Schema.FLAG, "Whether the first row names the columns. Default: detected."),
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
    FileFormat format = Formats.ofTable(input);
    // Delimited text is sampled under several separators, which the other formats do not need.
    RowSource source =
        format instanceof DelimitedFormat
            ? new DelimitedRows(input, options)
            : new FormatRows(format, input, options);
    return new Table(input.name(), source, options, roles);
  }

  /** The input in the encoding that the option states, or else in the one that it seems to have. */
  public static TextFile decode(Input input, Node encoding) {
    if (encoding.isNull()) {
      return TextFile.of(input);
    }
    try {
      return new TextFile(input, Charset.forName(encoding.text()), false);
    } catch (IllegalArgumentException unknown) {
      throw encoding.error(
          Spelling.unknown("encoding", encoding.text(), Charset.availableCharsets().keySet()));
    }
  }

  /** The role's column from 0, or -1 if the table has none. */
  public int column(ColumnRole role) {
    return layout.column(role);
  }

  public Decimals decimals(int column) {
    return options.has("decimal")
        ? Decimals.stated(
            options.get("decimal").choice("decimal", List.of("point", "comma")).equals("comma"))
        : Decimals.seenIn(layout.cells(column), dialect);
  }

  /** Gives each row of data to {@code reader}, and adds the line to any fault that it finds. */
  public void forEach(LoadListener listener, Consumer<Row> reader) {
    source.read(
        listener,
        row -> {
          try {
            accept(row, reader);
            return true;
          } catch (BadInputException fault) {
            throw fault.at(name + ":" + row.line());
          }
        });
  }

  private void accept(Row raw, Consumer<Row> reader) {
    if (raw.isBlank() || isHeader(raw)) {
      return;
    }
    Row header = layout.header();
    boolean allAreData = source.sample().hasStatedHeader();
    rows++;
    Row row = dialect.mend(raw, layout.width());
    if (!allAreData && (raw.line() < layout.firstLine() || raw.isComment() || raw.isRuler())) {
      leaveOut("titles and comments", 1);
    } else if (!allAreData && header != null && row.cells().equals(header.cells())) {
      leaveOut("repeating the header", 1);
    } else if (row.cells().size() < cellsNeeded) {
      throw new BadInputException(
          "the row has "
              + row.cells().size()
              + " of "
              + layout.width()
              + " columns; is the file truncated?");
    } else if (row.width() > layout.width()) {
      throw new BadInputException(
          "the row has "
              + row.width()
              + " columns, and the table "
              + layout.width()
              + "; put quotes around a cell that holds the separator");
    } else if (lacksId(row)) {
      leaveOut("with an empty id", 1);
    } else {
      reader.accept(row.withAccentsComposed());
    }
  }

  /** A format may give several rows one line, so there the line alone does not tell. */
  private boolean isHeader(Row row) {
    Row header = layout.header();
    return !source.sample().hasStatedHeader()
        && header != null
        && row.line() == header.line()
        && (!dialect.equals(Dialect.NONE) || row.equals(header));
  }

  private boolean lacksId(Row row) {
    for (int column : idColumns) {
      if (row.cell(column).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  public void leaveOut(String reason, long count) {
    if (count > 0) {
      leftOut.merge(reason, count, Long::sum);
    }
  }

  /** Tells which columns were taken, how many rows were left out and why, and any guess made. */
  public void report(LoadListener listener) {
    long total = leftOut.values().stream().mapToLong(Long::longValue).sum();
    String reasons =
        leftOut.entrySet().stream()
            .map(reason -> String.format(Locale.ROOT, "%,d %s", reason.getValue(), reason.getKey()))
            .collect(Collectors.joining(", ", " (", ")"));
    listener.note(
        String.format(
            Locale.ROOT,
            "%s: %s; %s; %,d rows, %,d left out%s",
            name,
            layout.describe(),
            source.describe(),
            rows,
            total,
            total == 0 ? "" : reasons));
    source.doubts().forEach(listener::note);
    layout.doubts(options.get("header")).forEach(doubt -> listener.note(name + ": " + doubt));
  }
}
