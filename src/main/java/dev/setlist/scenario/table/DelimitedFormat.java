package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.RowSink;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.AbstractExtension;
import dev.setlist.spi.Field;
import dev.setlist.spi.Node;
import dev.setlist.spi.Schema;
import java.util.List;

/** A table in text, with a separator between the cells. */
public final class DelimitedFormat extends AbstractExtension implements FileFormat {
  public DelimitedFormat() {
    super(
        Formats.DELIMITED,
        "a table in text, such as CSV or TSV; the separator is detected",
        "user,item,count\nann,a,3\nann,b,1\nbo,b,2\n",
        Field.optional(
            "separator",
            Schema.TEXT,
            "tab, comma, semicolon, space, or the characters themselves. Default: detected."),
        Field.optional(
            "escape",
            Schema.choice("double", "backslash"),
            "How a quote is written inside quotes. Default: detected."));
  }

  @Override
  public List<String> endings() {
    return List.of("csv", "tsv", "dat");
  }

  @Override
  public void readRows(Input input, Node options, LoadListener listener, RowSink sink) {
    new DelimitedRows(input, options).read(listener, sink::leaveOut, sink::row);
  }
}
