package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.Node;
import dev.setlist.scenario.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** A delimited file, read row by row. It accounts for every row that is left out. */
public final class Table {
  /** The scenario's fields that settle how a table is read. */
  public static final List<String> OPTIONS = List.of("encoding", "separator", "header", "decimal");

  private final TextFile file;
  private final Node options;
  private final Dialect dialect;
  private final Layout layout;
  private final List<String> doubts = new ArrayList<>();
  private final Map<String, Long> leftOut = new LinkedHashMap<>();
  private final int[] idColumns;
  private final int cellsNeeded;
  private long rows;

  private Table(TextFile file, Node options, List<ColumnRole> roles) throws IOException {
    this.file = file;
    this.options = options;
    Node separator = options.get("separator");
    if (!separator.isNull() && !separator.text().matches("[^\"\\r\\n]{1,8}")) {
      throw separator.error("must be tab, comma, semicolon, space or up to 8 characters");
    }
    String head = Sample.head(file);
    List<Sample> samples =
        separator.isNull()
            ? Sample.detect(head)
            : List.of(Sample.of(head, Dialect.named(separator.text())));
    Sample sample = samples.get(0);
    if (sample.agreeing() == 0) {
      throw new BadInputException(
          file.name()
              + (head.isBlank()
                  ? ": there is nothing in it"
                  : ": found no row of two or more columns; if it is a table, set "
                      + separator.path()));
    }
    dialect = sample.dialect();
    layout = new Layout(file.name(), sample, roles, options.get("header"));
    idColumns =
        roles.stream()
            .filter(role -> role.kind() == ColumnRole.Kind.ID)
            .mapToInt(layout::column)
            .toArray();
    cellsNeeded = roles.stream().mapToInt(layout::column).max().orElse(0) + 1;
    doubts.addAll(layout.doubts(options.get("header")));
    if (samples.size() > 1 && samples.get(1).width() >= sample.width()) {
      doubts.add(
          "the separator may be "
              + samples.get(1).dialect().name()
              + " instead; if so, set "
              + separator.path());
    }
  }

  /**
   * Works out the shape of the table from its first rows.
   *
   * @param options the part of the scenario that may hold {@link #OPTIONS} and name the columns
   * @param roles the ids first, and all in the order that a file with no header has them
   */
  public static Table open(Input input, Node options, List<ColumnRole> roles) {
    try {
      return new Table(decode(input, options.get("encoding")), options, roles);
    } catch (IOException failure) {
      throw Input.unreadable(input.name(), failure);
    }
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
    try (Reader text = file.open(listener)) {
      Dialect.Rows source = dialect.rows(file.name(), new Lines(file.name(), text));
      for (Row row = source.next(); row != null; row = source.next()) {
        try {
          accept(row, reader);
        } catch (BadInputException fault) {
          throw fault.at(file.name() + ":" + row.line());
        }
      }
    } catch (IOException failure) {
      throw Input.unreadable(file.name(), failure);
    }
  }

  private void accept(Row raw, Consumer<Row> reader) {
    Row header = layout.header();
    if (raw.isBlank() || (header != null && raw.line() == header.line())) {
      return;
    }
    rows++;
    Row row = dialect.mend(raw, layout.width());
    if (raw.line() < layout.firstLine() || raw.isComment() || raw.isRuler()) {
      leaveOut("titles and comments", 1);
    } else if (header != null && row.cells().equals(header.cells())) {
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
            "%s: %s; separator %s; %,d rows, %,d left out%s",
            file.name(),
            layout.describe(),
            dialect.name(),
            rows,
            total,
            total == 0 ? "" : reasons));
    file.doubt("set " + options.get("encoding").path()).ifPresent(listener::note);
    doubts.forEach(doubt -> listener.note(file.name() + ": " + doubt));
  }
}
