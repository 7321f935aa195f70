package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import dev.setlist.spi.Phrases;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads a workbook. It is apart from its format so that other files do not load the library. */
final class Workbook {
  private static final int ROWS_TO_LOOK_AT = 30;
  private static final int MAX_EXPONENT = 400;
  private static final double MAX_DAYS = 3e6;

  /** Excel's own limit. */
  private static final int MAX_FORMAT_CHARS = 255;

  private static final MathContext EXCEL_DIGITS = new MathContext(15);
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\\\.|\\[(?![hms]+\\])[^\\]]*\\]|General");

  /** Built-in number formats for dates in East Asian locales, which have no pattern in the file. */
  private static final Pattern LOCAL_DATE_FORMATS = Pattern.compile("2[7-9]|3[016]|5[0-8]");

  private enum Style {
    NUMBER,
    PADDED,
    DATE,
    CLOCK
  }

  private final Map<String, Style> styles = new HashMap<>();
  private final boolean from1904;

  private Workbook(boolean from1904) {
    this.from1904 = from1904;
  }

  static void read(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    InputStream bytes = input.openZipDocument();
    try (bytes;
        ReadableWorkbook book = open(input, bytes)) {
      Workbook reader = new Workbook(book.isDate1904());
      Sheet sheet = reader.choose(input, book.getSheets().toList(), options);
      if (book.getSheets().count() > 1 && !options.has("sheet")) {
        String read = input.name() + ": read the sheet " + Spelling.quote(sheet.getName());
        listener.note(read + "; for another, set " + options.get("sheet").path());
      }
      try (Stream<Row> rows = reader.rows(sheet)) {
        for (Iterator<Row> next = rows.iterator(); next.hasNext(); ) {
          if (!sink.row(next.next())) {
            return;
          }
        }
      }
    } catch (BadInputException explained) {
      throw explained;
    } catch (IOException | RuntimeException broken) {
      // The library throws many kinds of exception for XML that it does not expect.
      throw notReadable(input, broken);
    }
  }

  private static ReadableWorkbook open(Input input, InputStream bytes) throws IOException {
    try {
      return new ReadableWorkbook(bytes, new ReadingOptions(true, true));
    } catch (RuntimeException noStyles) {
      try (InputStream again = input.openZipDocument()) {
        return new ReadableWorkbook(again, new ReadingOptions(false, true));
      }
    }
  }

  /** The library's messages name its own classes, and no place that a user could mend. */
  private static BadInputException notReadable(Input input, Exception cause) {
    String problem = "this is not a readable .xlsx workbook; unpack it, or save it as .xlsx or CSV";
    return new BadInputException(input.name() + ": " + problem, cause);
  }

  private Sheet choose(Input input, List<Sheet> sheets, Node options) throws IOException {
    Node stated = options.get("sheet");
    if (!stated.isNull()) {
      List<String> names = sheets.stream().map(Sheet::getName).toList();
      return sheets.get(names.indexOf(stated.choice("sheet", names)));
    }
    List<Sheet> tables = new ArrayList<>();
    List<Sheet> audiences = new ArrayList<>();
    for (Sheet sheet : sheets) {
      if (sheets.size() > 1 && sheet.getVisibility() == SheetVisibility.VISIBLE) {
        try (Stream<Row> rows = rows(sheet)) {
          List<Row> top = rows.limit(ROWS_TO_LOOK_AT).filter(row -> row.width() > 1).toList();
          if (top.size() > 1) {
            tables.add(sheet);
          }
          if (top.stream().anyMatch(Heading::namesUserAndItem)) {
            audiences.add(sheet);
          }
        }
      }
    }
    if (audiences.size() == 1 && options.path().equals("audience")) {
      return audiences.get(0);
    }
    if (tables.size() > 1) {
      String flags = Flags.choices(stated, tables.stream().map(Sheet::getName).toList());
      throw input.error(tables.size() + " sheets hold a table; choose one:" + flags);
    }
    return (tables.isEmpty() ? sheets : tables).get(0);
  }

  private Stream<Row> rows(Sheet sheet) throws IOException {
    return sheet
        .openStream()
        .map(
            row -> {
              List<String> cells = new ArrayList<>(row.getCellCount());
              row.forEach(cell -> cells.add(cell == null ? "" : text(cell)));
              while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
                cells.remove(cells.size() - 1);
              }
              return new Row(row.getRowNum(), cells);
            });
  }

  private String text(Cell cell) {
    Object value = cell.getValue();
    if (cell.getType() == CellType.FORMULA && cell.getRawValue() == null) {
      String cause = "the formula in " + cell.getAddress() + " has no saved value";
      throw new BadInputException(cause + "; open the workbook and save it again");
    }
    if (value == null || cell.getType() == CellType.ERROR) {
      return "";
    }
    if (!(value instanceof BigDecimal number) || Math.abs(number.scale()) > MAX_EXPONENT) {
      return Lines.trim(value.toString());
    }
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    boolean localDate =
        format.isEmpty()
            && LOCAL_DATE_FORMATS.matcher(String.valueOf(cell.getDataFormatId())).matches();
    Style style = localDate ? Style.DATE : styles.computeIfAbsent(format, Workbook::style);

    boolean isTime =
        (style == Style.DATE || style == Style.CLOCK)
            && number.signum() >= 0
            && number.doubleValue() < MAX_DAYS;
    if (isTime) {
      return time(number.doubleValue(), style);
    }
    BigDecimal shown = number.stripTrailingZeros();
    String digits =
        (shown.scale() > 0 ? shown.round(EXCEL_DIGITS).stripTrailingZeros() : shown)
            .toPlainString();
    return style == Style.PADDED && Decimals.isDigits(digits)
        ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
        : digits;
  }

  /** A cell that shows only a time of day may hold the date too. */
  private String time(double days, Style style) {
    long millis = Math.round(days * 86_400_000);
    if (style == Style.DATE || days > 1e4) {
      LocalDateTime origin =
          from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
      LocalDateTime time = origin.plus(millis, ChronoUnit.MILLIS);
      return millis % 86_400_000 == 0
          ? time.toLocalDate().toString()
          : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    long seconds = Math.round(millis / 1000.0);
    return Phrases.format("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  private static Style style(String format) {
    if (format.length() > MAX_FORMAT_CHARS) {
      return Style.NUMBER;
    }
    String codes = LITERALS.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
    if (codes.contains("y") || codes.contains("d")) {
      return Style.DATE;
    }
    if (codes.contains("h") || codes.contains("s")) {
      return Style.CLOCK;
    }
    return format.matches("00+") ? Style.PADDED : Style.NUMBER;
  }
}
