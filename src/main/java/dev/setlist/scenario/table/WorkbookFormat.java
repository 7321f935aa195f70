package dev.setlist.scenario.table;

import dev.setlist.model.Spelling;
import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Flags;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.scenario.workbook.Workbook;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One sheet of an Excel workbook. A formula gives the value that was saved with it. */
public final class WorkbookFormat extends AbstractExtension implements FileFormat {
  private static final int ROWS_TO_LOOK_AT = 30;

  /** With more visible sheets than this, none is looked at, and the user chooses. */
  private static final int MAX_SHEETS = 100;

  public WorkbookFormat() {
    super(
        "xlsx",
        "a sheet of an Excel workbook",
        /* example= */ "",
        Field.optional(
            "sheet",
            Schema.ID,
            "The name of a workbook's sheet. Default: the one that holds a table."));
  }

  @Override
  public List<String> endings() {
    return List.of("xlsx", "xlsm");
  }

  @Override
  public boolean accepts(Input input) {
    return input.isZipDocument();
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    Workbook book = Workbook.of(input);
    Node stated = options.get("sheet");
    String sheet = sheetOf(input, options);
    if (book.sheets().size() > 1 && stated.isNull()) {
      String read = input.name() + ": read the sheet " + Spelling.quote(sheet);
      listener.note(read + "; for another, set " + stated.path());
    }
    if (book.mergedCells(sheet) > 0) {
      listener.note(input.name() + ": a merged cell's value was given to each of its rows");
    }
    book.read(sheet, sink::row);
  }

  /** The name of the sheet that is read. */
  public static String sheetOf(Input input, Node options) {
    Workbook book = Workbook.of(input);
    return options.has("sheet")
        ? options.get("sheet").choice("sheet", book.sheets())
        : input.decide("sheet", () -> choose(input, book, options));
  }

  /** The one visible sheet that holds a table, or else the first that holds anything. */
  private static String choose(Input input, Workbook book, Node options) {
    List<String> visible = book.visibleSheets();
    List<String> filled = new ArrayList<>();
    List<String> tables = new ArrayList<>(visible.size() > MAX_SHEETS ? visible : List.of());
    List<String> audiences = new ArrayList<>();
    for (String sheet : visible.size() > MAX_SHEETS ? List.<String>of() : visible) {
      List<Row> top = book.firstRows(sheet, ROWS_TO_LOOK_AT);
      if (!top.stream().allMatch(Row::isBlank)) {
        filled.add(sheet);
      }
      if (top.stream().filter(row -> row.width() > 1).count() > 1) {
        tables.add(sheet);
      }
      if (top.stream().anyMatch(Heading::namesUserAndItem)) {
        audiences.add(sheet);
      }
    }
    if (audiences.size() == 1 && options.path().equals("audience")) {
      return audiences.get(0);
    }
    if (tables.size() > 1) {
      String flags = Flags.choices(options.get("sheet"), tables);
      throw input.error(tables.size() + " sheets hold a table; choose one:" + flags);
    }
    return Stream.of(
            tables, input.predatesLayouts() ? book.sheets() : filled, visible, book.sheets())
        .flatMap(List::stream)
        .findFirst()
        .orElseThrow();
  }
}
