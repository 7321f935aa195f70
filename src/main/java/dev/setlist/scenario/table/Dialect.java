package dev.setlist.scenario.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Lines;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits text into rows by one separator.
 *
 * <p>Commas, semicolons and bars follow the rules of CSV. With tabs and the rest, quotes count only
 * around a whole cell, because such files hold bare ones, as in {@code "Weird Al" Yankovic}.
 */
record Dialect(String separator) {
  static final Dialect TAB = new Dialect("\t");
  static final Dialect SEMICOLON = new Dialect(";");
  static final Dialect COMMA = new Dialect(",");
  static final Dialect SPACE = new Dialect(" ");

  /** For rows that another format has already split. */
  static final Dialect NONE = new Dialect("");

  private static final Map<String, Dialect> NAMED =
      Map.of("tab", TAB, "semicolon", SEMICOLON, "comma", COMMA, "space", SPACE);
  private static final Pattern SPACED_CELL = Pattern.compile("\"(?:[^\"]++|\"\")*+\"(?!\\S)|\\S+");

  private static final Pattern ESCAPE = Pattern.compile("\\\\([\"\\\\])");
  private static final Pattern QUOTED_CELL =
      Pattern.compile("(?<![^,;|\\s])\"(?:[^\"]++|\"\")*+\"(?![^,;|\\s])");

  private static final Pattern BARE_CELL = Pattern.compile("(?<![^,])\"(.{0,2000}?)\"(?![^,])");

  /** Gives rows until it gives null. */
  interface Rows {
    @Nullable Row next() throws IOException;
  }

  static Dialect named(String name) {
    return NAMED.getOrDefault(name.equals("\\t") ? "tab" : name, new Dialect(name));
  }

  String name() {
    return NAMED.entrySet().stream()
        .filter(entry -> entry.getValue().equals(this))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(Spelling.quote(separator));
  }

  /**
   * @param backslash whether a quote inside quotes follows a backslash, and is not doubled
   */
  Rows rows(String file, Lines lines, boolean backslash) {
    UnaryOperator<String> standard =
        backslash ? Dialect::doubleEscapedQuotes : UnaryOperator.identity();
    if (separator.length() == 1 && ",;|".contains(separator)) {
      return csvRows(file, lines, standard);
    }
    return () -> {
      String line = lines.next();
      while (line != null && line.isEmpty()) {
        line = lines.next();
      }
      return line == null ? null : new Row(lines.number(), split(standard.apply(line)));
    };
  }

  private static String doubleEscapedQuotes(String line) {
    return line.indexOf('\\') < 0
        ? line
        : ESCAPE.matcher(line).replaceAll(escape -> escape.group(1).equals("\"") ? "\"\"" : "\\\\");
  }

  /** Whether some line has well-formed quotes only if backslashes escape, and none the reverse. */
  static boolean escapesWithBackslash(String head) {
    boolean evidence = false;
    for (String line : head.lines().filter(text -> text.contains("\\\"")).toList()) {
      boolean escaped = hasWellFormedQuotes(doubleEscapedQuotes(line));
      boolean standard = hasWellFormedQuotes(line);
      if (standard && !escaped) {
        return false;
      }
      evidence |= escaped && !standard;
    }
    return evidence;
  }

  private static boolean hasWellFormedQuotes(String line) {
    return !QUOTED_CELL.matcher(line).replaceAll("").contains("\"");
  }

  /** For a line that is no CSV as it is: a cell then ends at the first quote before a comma. */
  static String doubleBareQuotes(String line) {
    return hasWellFormedQuotes(line)
        ? line
        : BARE_CELL
            .matcher(line)
            .replaceAll(
                cell -> Matcher.quoteReplacement('"' + cell.group(1).replace("\"", "\"\"") + '"'));
  }

  Rows csvRows(String file, Lines lines, UnaryOperator<String> standard) {
    long linesBefore = lines.number();
    Iterator<CsvRecord> records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(false)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(true)
            .allowUnclosedQuote(false)
            .ofCsvRecord(lines.rest(standard))
            .iterator();
    return new Rows() {
      private long lastLine = linesBefore;

      @Override
      public @Nullable Row next() throws IOException {
        try {
          if (!records.hasNext()) {
            return null;
          }
        } catch (UncheckedIOException failure) {
          throw failure.getCause();
        } catch (CsvParseException broken) {
          // The library also wraps what its source throws, such as the news of a full heap.
          if (broken.getCause() instanceof Error error) {
            throw error;
          }
          if (broken.getCause() instanceof RuntimeException own
              && !(own instanceof CsvParseException)) {
            throw own;
          }
          throw new BadInputException(
              file
                  + ":"
                  + (lastLine + 1)
                  + ": a quote is not closed, has text after it, or the row is too long; is the"
                  + " file truncated? If a backslash escapes quotes in it, set escape to backslash",
              broken);
        }
        CsvRecord record = records.next();
        lastLine = linesBefore + record.getStartingLineNumber();
        String[] cells = new String[record.getFieldCount()];
        Arrays.setAll(cells, column -> Lines.trim(record.getField(column)));
        return new Row(lastLine, Arrays.asList(cells));
      }
    };
  }

  private List<String> split(String line) {
    List<String> cells = new ArrayList<>(4);
    if (equals(SPACE)) {
      for (Matcher cell = SPACED_CELL.matcher(line); cell.find(); ) {
        cells.add(unquote(cell.group()));
      }
      return cells;
    }
    int start = 0;
    for (int end = line.indexOf(separator); end >= 0; end = line.indexOf(separator, start)) {
      cells.add(unquote(Lines.trim(line.substring(start, end))));
      start = end + separator.length();
    }
    cells.add(unquote(Lines.trim(line.substring(start))));
    return cells;
  }

  /** A row whose tabs an editor turned into spaces, split again; otherwise the row itself. */
  Row mend(Row row, int width) {
    if (!equals(TAB) || row.cells().size() >= width) {
      return row;
    }
    List<String> cells = SPACE.split(String.join(" ", row.cells()));
    boolean allNumbers = cells.stream().allMatch(Decimals::looksNumeric);
    return cells.size() == width && (allNumbers || row.cells().size() == 1)
        ? new Row(row.line(), cells)
        : row;
  }

  private static String unquote(String cell) {
    if (cell.length() < 2 || cell.charAt(0) != '"' || !cell.endsWith("\"")) {
      return cell;
    }
    String inner = cell.substring(1, cell.length() - 1);
    return inner.replace("\"\"", "").contains("\"")
        ? cell
        : Lines.trim(inner.replace("\"\"", "\""));
  }
}
