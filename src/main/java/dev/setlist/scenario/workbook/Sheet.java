package dev.setlist.scenario.workbook;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.Lines;
import dev.setlist.scenario.text.Xml;
import dev.setlist.spi.Phrases;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows of one sheet, which are read one at a time. */
record Sheet(Workbook book, Input input, String part, NumberStyles styles) {
  // Excel's own limits.
  private static final int MAX_ROWS = 1 << 20;
  private static final int MAX_COLUMNS = 16_384;

  private static final int MAX_ROW_CHARS = 1 << 20;

  /** The rows times the columns may be this, and 100 more for each cell that holds anything. */
  private static final long FREE_CELLS = 5_000_000;

  private static final Pattern RANGE = Pattern.compile("([A-Z]+)(\\d{1,7}):[A-Z]+(\\d{1,7})");

  /** A cell that is merged with those below it. Its value is stored in its first row. */
  record Merge(int column, long firstRow, long lastRow) {}

  private record Filling(String value, long lastRow) {}

  /** Checks the sheet's size and finds its merged cells, which are listed after its rows. */
  List<Merge> survey() throws IOException {
    List<Merge> merges = new ArrayList<>();
    try (Xml xml = book.open(part)) {
      xml.nextChildOf(0);
      while (xml.nextChildOf(1)) {
        String section = xml.name();
        if (section.equals("sheetData")) {
          requireFilled(xml);
        }
        while (section.equals("mergeCells") && xml.nextChildOf(2)) {
          Matcher range = RANGE.matcher(xml.attribute("ref"));
          if (range.matches() && !range.group(2).equals(range.group(3))) {
            merges.add(
                new Merge(
                    column(book.hold(range.group(1)), 0),
                    Long.parseLong(range.group(2)),
                    Long.parseLong(range.group(3))));
          }
        }
      }
    }
    merges.sort(Comparator.comparingLong(Merge::firstRow));
    return merges;
  }

  /** A few bytes can put a cell far to the right, and every row is then as wide. */
  private void requireFilled(Xml xml) throws IOException {
    long rows = 0;
    long filled = 0;
    int width = 0;
    String widest = "";
    while (xml.nextChildOf(2, "row")) {
      if (++rows > MAX_ROWS) {
        throw input.error("a sheet may have 1,048,576 rows; save it as CSV").asTooLarge();
      }
      for (int column = -1; xml.nextChildOf(3, "c"); ) {
        String address = xml.attribute("r");
        column = column(address, column + 1);
        if (xml.nextChildOf(4)) {
          filled++;
          widest = column < width ? widest : address;
          width = Math.max(width, column + 1);
        }
      }
    }
    if (rows * width > FREE_CELLS + 100 * filled) {
      String cause =
          "the cell %s makes the sheet %,d columns wide, and a sheet of this size must have a value"
              + " in 1 of 100 cells; move or delete the cells on the far right";
      throw input.error(Phrases.format(cause, widest, width)).asTooLarge();
    }
  }

  void read(List<Merge> merges, Predicate<Row> reader) throws IOException {
    Map<Integer, Filling> fillings = new TreeMap<>();
    int started = 0;
    try (Xml xml = book.open(part)) {
      boolean hasRows = xml.nextChildOf(0) && xml.nextChildOf(1, "sheetData");
      for (long last = 0; hasRows && xml.nextChildOf(2, "row"); ) {
        int stated = Workbook.wholeNumber(xml.attribute("r"));
        long number = stated < 0 ? last + 1 : stated;
        List<String> cells = cells(xml, number);
        Row row = new Row(number, cells);
        fillings.values().removeIf(filling -> filling.lastRow() < number);
        if (!cells.isEmpty()) {
          fillings.forEach((column, filling) -> put(cells, column, filling.value()));
        }
        for (; started < merges.size() && merges.get(started).firstRow() <= number; started++) {
          Merge merge = merges.get(started);
          if (merge.firstRow() == number && !row.cell(merge.column()).isEmpty()) {
            fillings.put(merge.column(), new Filling(row.cell(merge.column()), merge.lastRow()));
          }
        }
        requireLength(cells.stream().mapToLong(String::length).sum(), number);
        if (!reader.test(row)) {
          return;
        }
        last = number;
      }
    }
  }

  /** The row's cells, up to the last that holds anything. */
  private List<String> cells(Xml xml, long row) throws IOException {
    List<String> cells = new ArrayList<>();
    long chars = 0;
    for (int column = -1; xml.nextChildOf(3, "c"); ) {
      column = column(xml.attribute("r"), column + 1);
      String cell = Lines.trim(cell(xml));
      chars += cell.length();
      requireLength(chars, row);
      put(cells, column, cell);
    }
    return cells;
  }

  private void requireLength(long chars, long row) {
    if (chars > MAX_ROW_CHARS) {
      throw Lines.error(input.name(), row, "a row may have 1,048,576 characters").asTooLarge();
    }
  }

  private static void put(List<String> cells, int column, String value) {
    if (!value.isEmpty()) {
      while (cells.size() <= column) {
        cells.add("");
      }
      cells.set(column, value);
    }
  }

  private String cell(Xml xml) throws IOException {
    String address = xml.attribute("r");
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    boolean isFormula = false;
    while (xml.nextChildOf(4)) {
      switch (xml.name()) {
        case "v" -> value = type.equals("str") ? book.unescape(xml.text()) : xml.text();
        case "is" -> value = book.richText(xml);
        default -> isFormula |= xml.name().equals("f");
      }
    }
    if (value == null || value.isEmpty()) {
      if (isFormula && (value == null || type.matches("n?")) && !input.predatesLayouts()) {
        String cause = "the formula in " + address + " has no saved value";
        throw input.error(cause + "; open the workbook and save it again");
      }
      return "";
    }
    return switch (type) {
      case "s" -> book.sharedText(value.strip());
      case "b" -> Boolean.toString(value.matches("1|true"));
      case "e" -> "";
      case "d" -> value.replaceFirst("T00:00:00(\\.0+)?$", "");
      case "n", "" -> styles.text(value.strip(), style);
      default -> value;
    };
  }

  /** The column of an address such as B7, from 0. A cell with no address follows the last. */
  private int column(String address, int otherwise) {
    int number = 0;
    for (int i = 0;
        i < address.length() && address.charAt(i) >= 'A' && number <= MAX_COLUMNS;
        i++) {
      number = number * 26 + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
    }
    int column = number == 0 ? otherwise : number - 1;
    if (column >= MAX_COLUMNS) {
      throw book.notReadable("a cell is beyond the last column, XFD");
    }
    return column;
  }
}
