package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.parquet.ParquetRows;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Node;
import java.io.IOException;
import java.util.List;

/** A Parquet file. The library is loaded only when one is read. */
public final class ParquetFormat extends AbstractExtension implements FileFormat {
  public ParquetFormat() {
    super("parquet", "a Parquet file", /* example= */ "");
  }

  @Override
  public List<String> endings() {
    return List.of("parquet", "parq", "pq");
  }

  @Override
  public boolean accepts(Input input) {
    return input.isParquet() || FileFormat.super.accepts(input);
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink)
      throws IOException {
    try (ParquetRows rows = ParquetRows.open(input, listener)) {
      sink.header(rows.header());
      Row row = rows.next();
      while (row != null && sink.row(row)) {
        row = rows.next();
      }
    }
  }
}
