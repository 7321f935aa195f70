package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.text.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a table under one dialect, from which its shape is worked out.
 *
 * @param rows without blank rows and comments
 * @param width the most common number of cells, of the rows that have two or more
 * @param agreeing how many rows have that width
 * @param hasStatedHeader whether the first row holds column names that the format stated
 * @param backslash whether a backslash escapes quotes
 * @param startsWithQuote whether the text's first character is a quote
 */
record Sample(
    Dialect dialect,
    List<Row> rows,
    int width,
    int agreeing,
    boolean hasStatedHeader,
    boolean backslash,
    boolean startsWithQuote) {
  static final int MAX_ROWS = 200;
  private static final int MAX_BLANKS = 5000;
  private static final int MAX_CHARS = 1 << 18;
  private static final Pattern EXCEL_HINT = Pattern.compile("\\A\"?sep=(.)\"?\\R");
  private static final Pattern SPACED_WITH_DECIMAL_COMMA =
      Pattern.compile("[^,]*(\\S +\\S+ +\\d+,\\d++[^,]*)?");

  /** Separators that are rare inside a cell come first, and win a tie. */
  private static final List<Dialect> USUAL =
      List.of(Dialect.TAB, Dialect.SEMICOLON, new Dialect("::"), new Dialect("|"), Dialect.COMMA);

  /** The start of a file, in whole lines. */
  static String head(TextFile file) {
    StringBuilder head = new StringBuilder();
    file.readLines(
        LoadListener.SILENT,
        (line, number) -> {
          boolean wanted = head.length() < MAX_CHARS;
          if (wanted) {
            head.append(line).append('\n');
          }
          return wanted;
        });
    return head.toString();
  }

  static Sample of(String head, Dialect dialect, boolean backslash) {
    List<Row> rows = new ArrayList<>();
    int blanks = 0;
    Dialect.Rows source = dialect.rows("", new Lines("", new StringReader(head)), backslash);
    for (Row row = nextOrNull(source);
        row != null && rows.size() < MAX_ROWS && blanks < MAX_BLANKS;
        row = nextOrNull(source)) {
      blanks += row.isBlank() && rows.size() > 1 ? 1 : 0;
      if (!row.isBlank() && !row.isComment() && !row.isRuler()) {
        rows.add(row);
      }
    }
    return measure(dialect, rows, backslash, head.startsWith("\""));
  }

  /** A sample of rows that a format has already split into cells. */
  static Sample ofCells(@Nullable List<String> header, List<Row> rows) {
    if (header == null) {
      List<Row> data = rows.stream().filter(row -> !row.isComment() && !row.isRuler()).toList();
      return measure(Dialect.NONE, data, false, false);
    }
    List<Row> all = Stream.concat(Stream.of(new Row(0, header)), rows.stream()).toList();
    return new Sample(Dialect.NONE, all, header.size(), all.size(), true, false, false);
  }

  private static Sample measure(Dialect dialect, List<Row> rows, boolean backslash, boolean quote) {
    Map<Integer, Integer> widths = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> widths.merge(row.cells().size(), 1, Integer::sum));
    widths.keySet().removeIf(size -> size < 2);
    Map.Entry<Integer, Integer> common =
        widths.entrySet().stream().max(Map.Entry.comparingByValue()).orElse(Map.entry(1, 0));
    return new Sample(dialect, rows, common.getKey(), common.getValue(), false, backslash, quote);
  }

  /**
   * The samples of the dialects that split the most rows alike, the likeliest first.
   *
   * @param mayBeRagged whether rows may be lists of different lengths
   */
  static List<Sample> detect(String head, boolean backslash, boolean mayBeRagged) {
    Matcher hint = EXCEL_HINT.matcher(head);
    if (hint.find()) {
      return List.of(of(head, new Dialect(hint.group(1)), backslash));
    }
    List<Sample> samples = USUAL.stream().map(dialect -> of(head, dialect, backslash)).toList();
    Sample best = Collections.max(samples, Comparator.comparingInt(Sample::agreeing));
    Sample spaced = of(head, Dialect.SPACE, backslash);
    // Names hold spaces, so spaces separate only where nothing else does.
    boolean onlyDecimalCommas =
        best.dialect().equals(Dialect.COMMA)
            && spaced.agreeing() >= best.agreeing()
            && head.lines()
                .limit(MAX_ROWS)
                .allMatch(line -> SPACED_WITH_DECIMAL_COMMA.matcher(line).matches());
    boolean ragged =
        mayBeRagged
            && 2 * spaced.agreeing() < spaced.rows().size()
            && 2 * best.rows().stream().filter(row -> row.width() > 1).count() > best.rows().size();
    if ((spaced.agreeing() > 2 * best.agreeing() && !ragged)
        || (onlyDecimalCommas && spaced.width() > 2)) {
      return List.of(spaced);
    }
    return samples.stream().filter(sample -> sample.agreeing() == best.agreeing()).toList();
  }

  /** A broken quote may be this dialect's fault or the cut's; the full read reports a real one. */
  private static @Nullable Row nextOrNull(Dialect.Rows source) {
    try {
      return source.next();
    } catch (BadInputException | IOException broken) {
      return null;
    }
  }
}
