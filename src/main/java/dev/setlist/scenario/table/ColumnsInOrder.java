package dev.setlist.scenario.table;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Gives each role the column that has one of its usual headings, and the other roles the remaining
 * columns in order. Edge lists, judgements and details are read in this way.
 */
record ColumnsInOrder(Layout layout, boolean firstRelease) {
  private static final Pattern NEVER_WANTED =
      Pattern.compile("id|index|row|year|ts|.*(time|timestamp|date)(ms|utc)?");

  static void choose(Layout layout, boolean firstRelease) {
    ColumnsInOrder chooser = new ColumnsInOrder(layout, firstRelease);
    layout.roles().stream().filter(layout::isOpen).forEach(chooser::takeNamed);
    boolean guessed = false;
    for (ColumnRole role : layout.roles()) {
      guessed |= layout.isOpen(role) && chooser.takeNext(role);
    }
    if (guessed) {
      layout.doubtOrder(layout.roles());
    }
    layout.requireDistinctIds();
  }

  private void takeNamed(ColumnRole role) {
    int best = layout.header().names().stream().mapToInt(role::fit).max().orElse(0);
    List<Column> fitting =
        layout.columns().stream()
            .filter(column -> best > 0 && role.fit(column.heading().text()) == best)
            .toList();
    if (fitting.size() > 1) {
      throw layout.ambiguous(role, fitting);
    }
    fitting.forEach(column -> layout.take(role, column, "its heading"));
  }

  private boolean takeNext(ColumnRole role) {
    Optional<Column> next = layout.free().stream().filter(this::isUsable).findFirst();
    if (role.kind() == ColumnRole.Kind.OPTIONAL_NUMBER) {
      next =
          next.filter(column -> Decimals.areNumeric(layout.header().filledCells(column.index())));
    }
    if (next.isEmpty() && role.kind() == ColumnRole.Kind.ID) {
      throw layout.error(
          "no column is left for the " + role.name() + "; set " + role.option().path());
    }
    next.ifPresent(column -> layout.take(role, column, "its position"));
    return next.isPresent();
  }

  private boolean isUsable(Column column) {
    String heading = ColumnRole.normalise(column.heading().text());
    if (!firstRelease && (column.kind() == Column.Kind.TIME || heading.equals("unnamed0"))) {
      return false;
    }
    return layout.header().row() == null
        ? !layout.header().filledCells(column.index()).isEmpty()
        : !heading.isEmpty() && !NEVER_WANTED.matcher(heading).matches();
  }
}
