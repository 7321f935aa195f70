package dev.setlist.scenario.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.StreamedText;
import dev.setlist.scenario.text.TextFile;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Matrix Market file: each row of the matrix is a user, and each column an item. */
public final class MatrixMarketFormat extends AbstractExtension implements FileFormat {
  private static final Pattern BANNER =
      Pattern.compile(
          "(?i)%%MatrixMarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|pattern)\\s+(general|symmetric)\\s*");
  private static final Pattern SPACES = Pattern.compile("\\s+");

  public MatrixMarketFormat() {
    super(
        "matrix-market",
        "a Matrix Market file, with a row for each user and a column for each item",
        "%%MatrixMarket matrix coordinate integer general\n2 3 3\n1 1 4\n1 3 2\n2 3 5\n");
  }

  @Override
  public List<String> endings() {
    return List.of("mtx");
  }

  @Override
  public boolean accepts(Input input) {
    return input.headText().stripLeading().regionMatches(true, 0, "%%MatrixMarket", 0, 14);
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    try (Reader text = StreamedText.open(new TextFile(input, UTF_8, false), listener)) {
      new Parser(input.name(), new Lines(input.name(), text), sink).read();
    }
  }

  private record Parser(String name, Lines lines, RowSink sink) {
    void read() throws IOException {
      lines.peekPastBlanks();
      String first = lines.next();
      Matcher banner = BANNER.matcher(first == null ? "" : first.strip());
      if (!banner.matches()) {
        throw error(
            "Setlist reads general and symmetric matrices of real, integer or pattern values");
      }
      boolean dense = banner.group(1).equalsIgnoreCase("array");
      boolean pattern = banner.group(2).equalsIgnoreCase("pattern");
      boolean symmetric = banner.group(3).equalsIgnoreCase("symmetric");
      String[] sizes = next(dense ? 2 : 3, "the line of sizes");
      long rows = number(sizes[0], 0, Integer.MAX_VALUE);
      long columns = number(sizes[1], 0, Integer.MAX_VALUE);
      sink.header(pattern ? List.of("user", "item") : List.of("user", "item", "value"));
      boolean finished =
          dense
              ? readDense(rows, columns, symmetric)
              : readSparse(rows, columns, number(sizes[2], 0, Long.MAX_VALUE), pattern, symmetric);
      if (finished && nextLine() != null) {
        throw error("there are more entries than the line of sizes states");
      }
    }

    private boolean readSparse(
        long rows, long columns, long entries, boolean pattern, boolean symmetric)
        throws IOException {
      for (long entry = 0; entry < entries; entry++) {
        String[] cells = next(pattern ? 2 : 3, "an entry");
        long row = number(cells[0], 1, rows);
        long column = number(cells[1], 1, columns);
        if (!give(row, column, pattern ? null : cells[2], symmetric)) {
          return false;
        }
      }
      return true;
    }

    /** The values come column by column; a symmetric matrix gives its lower triangle only. */
    private boolean readDense(long rows, long columns, boolean symmetric) throws IOException {
      for (long column = 1; column <= columns && rows > 0; column++) {
        for (long row = symmetric ? column : 1; row <= rows; row++) {
          if (!give(row, column, next(1, "an entry")[0], symmetric)) {
            return false;
          }
        }
      }
      return true;
    }

    private boolean give(long row, long column, @Nullable String value, boolean mirrored) {
      String user = Long.toString(row);
      String item = Long.toString(column);
      List<String> cells = value == null ? List.of(user, item) : List.of(user, item, value);
      return sink.row(new Row(lines.number(), cells))
          && (!mirrored || row == column || give(column, row, value, false));
    }

    private String[] next(int width, String what) throws IOException {
      String line = nextLine();
      if (line == null) {
        throw error("the file ends where " + what + " should be; is it truncated?");
      }
      String[] cells = SPACES.split(line, -1);
      if (cells.length != width) {
        throw error(what + " must have " + width + " numbers, not " + cells.length);
      }
      return cells;
    }

    private @Nullable String nextLine() throws IOException {
      String line = lines.next();
      while (line != null && (line.trim().isEmpty() || line.startsWith("%"))) {
        line = lines.next();
      }
      return line == null ? null : line.trim();
    }

    private long number(String text, long min, long max) {
      long value = Decimals.isDigits(text) && text.length() < 19 ? Long.parseLong(text) : -1;
      if (value < min || value > max) {
        throw error(
            "expected a whole number from " + min + " to " + max + ", not " + Spelling.quote(text));
      }
      return value;
    }

    private BadInputException error(String cause) {
      return Lines.error(name, lines.number(), cause);
    }
  }
}
