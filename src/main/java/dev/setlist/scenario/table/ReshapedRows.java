package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.LoadListener;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Rows of user, item and perhaps count, made from a table that has another shape. */
final class ReshapedRows implements RowSource {
  /** Passes on the new rows that one row gives, and returns false once the reader does. */
  interface Splitter extends BiPredicate<Row, Predicate<Row>> {}

  private final RowSource inner;
  private final String shape;
  private final Splitter splitter;
  private final Sample sample;

  ReshapedRows(RowSource inner, String shape, List<String> header, Splitter splitter) {
    this.inner = inner;
    this.shape = shape;
    this.splitter = splitter;
    List<Row> rows = new ArrayList<>();
    read(LoadListener.SILENT, reason -> {}, row -> rows.add(row) && rows.size() < Sample.MAX_ROWS);
    sample = Sample.ofCells(header, rows);
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public void read(LoadListener listener, Consumer<String> leftOut, Predicate<Row> reader) {
    inner.read(
        listener,
        leftOut,
        row -> {
          if (row.isBlank()) {
            return true;
          }
          if (!inner.sample().hasStatedHeader() && Cells.isMarkup(row)) {
            leftOut.accept("titles and comments");
            return true;
          }
          if (Cells.isTotal(row.cell(0))) {
            leftOut.accept("totals");
            return true;
          }
          return splitter.test(row, reader);
        });
  }

  @Override
  public String describe() {
    return inner.describe() + ", " + shape;
  }

  @Override
  public List<String> doubts() {
    return inner.doubts();
  }
}
