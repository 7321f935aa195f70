package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.table.InteractionTable.Lack;
import java.util.List;

/** Recognises a table that has no users, such as a catalog or one listener's history. */
final class MissingUsers {
  private static final int MIN_COLUMNS = 5;

  private MissingUsers() {}

  /** Refuses a wide table with a row for each item, before any doubt about its other columns. */
  static void refuseCatalog(Layout layout, InteractionRoles roles) {
    List<Column> columns = layout.columns();
    boolean mayHaveUsers =
        layout.hasColumn(column -> column.is(Meaning.USER) && !column.heading().plural());
    long describing =
        columns.stream()
            .filter(column -> column.is(Meaning.ITEM) || column.heading().describesItem())
            .count();
    boolean eachOnce =
        layout.hasColumn(
            column ->
                (column.heading().namesItem() || column.heading().text().equalsIgnoreCase("name"))
                    && column.values().size() >= Column.ENOUGH_ROWS
                    && column.uniqueShare() > 0.9);
    if (layout.isOpen(roles.user())
        && !mayHaveUsers
        && columns.size() >= MIN_COLUMNS
        && describing > 2
        && eachOnce) {
      throw catalog(layout, roles);
    }
  }

  /**
   * Whether a column with an unknown heading is unlikely to hold users: the table counts them, or
   * it has few values.
   */
  static boolean isDetail(Layout layout, Column column) {
    if (layout.hasColumn(
        other -> other.heading().namesUser() && NamedColumns.countsUsers(layout, other))) {
      return !column.heading().isId();
    }
    return layout.columns().size() >= MIN_COLUMNS
        && column.index() > 0
        && column.hasEnoughRows()
        && column.is(Meaning.UNKNOWN)
        && !column.heading().isId()
        && (column.distinct() <= 10 || (column.min() < 0 && column.max() < 1000));
  }

  static BadInputException catalog(Layout layout, InteractionRoles roles) {
    return refusal(
        layout,
        roles,
        Lack.CATALOG,
        "it has a row for each item, so it looks like a catalog (setlist inspect prints a scenario"
            + " for it)");
  }

  static BadInputException refusal(Layout layout, InteractionRoles roles, Lack lack, String guess) {
    Column item = layout.get(roles.item());
    List<Column> others = layout.columns().stream().filter(column -> !column.equals(item)).toList();
    String need = "An audience needs a user and an item in each row";
    String remedy = "If a column does hold users, name it:" + layout.flags(roles.user(), others);
    return layout.lacking(lack, "no column holds users; " + guess + ". " + need + ". " + remedy);
  }
}
