package dev.setlist.scenario.format;

import java.util.List;

/** Receives the rows that a {@link FileFormat} reads. */
public interface RowSink {
  /**
   * Names the columns, before the first row. All rows are then data. If the format does not call
   * it, Setlist looks for a header, titles and comments among the rows, as it does in CSV.
   */
  void header(List<String> names);

  /**
   * Takes one row. Several rows may have the same line.
   *
   * @return false if the format should stop reading
   */
  boolean row(Row row);

  /** Counts a line of the file that gives no row, under a reason such as "failed requests". */
  void leaveOut(String reason);
}
