package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.LoadListener;
import java.util.List;
import java.util.function.Predicate;

/** The rows of one file, which can be read more than once. */
interface RowSource {
  /** The first rows, from which the columns are detected. */
  Sample sample();

  /** Passes each row to the reader until the reader returns false. */
  void read(LoadListener listener, Predicate<Row> reader);

  /** How the file was split into cells, for the report. */
  String describe();

  /** Guesses that the user should know of, each starting with the file's name. */
  default List<String> doubts() {
    return List.of();
  }
}
