package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.io.IOException;
import java.util.List;

/** One sheet of an Excel workbook. A formula gives the value that was saved with it. */
public final class WorkbookFormat extends AbstractExtension implements FileFormat {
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
    Workbook.read(input, options, listener, sink);
  }
}
