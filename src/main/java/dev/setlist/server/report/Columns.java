package dev.setlist.server.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Builds a table column by column, so that each heading stands beside its cells. */
public final class Columns<T> {
  private final List<T> sources;
  private final List<String> headings = new ArrayList<>();
  private final List<Function<T, ?>> cells = new ArrayList<>();

  private Columns(List<T> sources) {
    this.sources = sources;
  }

  /** Starts a table with a row for each of these. */
  public static <T> Columns<T> of(List<T> sources) {
    return new Columns<>(sources);
  }

  public Columns<T> add(String heading, Function<T, ?> cell) {
    headings.add(heading);
    cells.add(cell);
    return this;
  }

  /** Adds a column that is aligned to the right. */
  public Columns<T> number(String heading, Function<T, String> cell) {
    return add("#" + heading, cell);
  }

  public List<String> headings() {
    return headings;
  }

  public List<Object> row(T source) {
    return cells.stream().<Object>map(cell -> cell.apply(source)).toList();
  }

  public Report.Table table(String title) {
    Function<T, List<String>> texts = source -> row(source).stream().map(Object::toString).toList();
    return new Report.Table(title, headings, sources.stream().map(texts).toList());
  }
}
