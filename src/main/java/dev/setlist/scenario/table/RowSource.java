package dev.setlist.scenario.table;

import dev.setlist.scenario.format.FileFormat;
import dev.setlist.scenario.format.Formats;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.LoadListener;
import dev.setlist.spi.Node;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The rows of one file, which can be read more than once. */
interface RowSource {
  static RowSource open(Input input, Node options) {
    FileFormat format = Formats.named(input.decide("format", () -> formatOf(input, options)));
    // Delimited text is sampled under several separators, which the other formats do not need.
    return format instanceof DelimitedFormat
        ? new DelimitedRows(input, options)
        : new FormatRows(format, input, options);
  }

  private static String formatOf(Input input, Node options) {
    if (input.isFirstRelease()) {
      return Formats.DELIMITED;
    }
    return options.has("format")
        ? options.get("format").choice("format", Formats.tableNames())
        : Formats.ofTable(input).name();
  }

  /** The name of the file's format. */
  default String format() {
    return Formats.DELIMITED;
  }

  /** The first rows, from which the columns are detected. */
  Sample sample();

  /**
   * Passes each row to the reader until the reader returns false.
   *
   * @param leftOut takes the reason for each line that gives no row
   */
  void read(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader);

  /** How the file was split into cells, for the report. */
  String describe();

  /** Guesses that the user should know of, each starting with the file's name. */
  List<String> doubts();
}
