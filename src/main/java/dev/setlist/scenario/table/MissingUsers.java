package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.table.InteractionTable.Lack;
import dev.setlist.scenario.text.Flags;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises a table that has no users, such as a catalog, and asks where that is in doubt. */
final class MissingUsers {
  private static final int MIN_COLUMNS = 5;

  private static final Pattern DEVICE = Pattern.compile("(?i)(?<![a-z])ip|addr|client|player");

  private MissingUsers() {}

  /** Refuses a wide table with a row for each item, before any doubt about its other columns. */
  static void refuseCatalog(Layout layout, InteractionRoles roles) {
    List<Column> columns = layout.columns();
    boolean mayHaveUsers = layout.hasColumn(column -> mayHoldUsers(layout, column));
    boolean namesAreTitles =
        layout.needsEvidence() && layout.hasColumn(other -> other.is(Meaning.ARTIST));
    long describing =
        columns.stream()
            .filter(
                column ->
                    column.is(Meaning.ITEM)
                        || column.heading().describesItem()
                        || (namesAreTitles && isName(column)))
            .count();
    boolean eachOnce =
        layout.hasColumn(
            column ->
                (column.heading().namesItem() || isName(column))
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

  /** A weak heading, such as "Playlist", counts only near the front. */
  private static boolean mayHoldUsers(Layout layout, Column column) {
    Heading heading = column.heading();
    return column.is(Meaning.USER)
        && !heading.plural()
        && (heading.namesUser() || heading.isId() || column.index() < 2 || !layout.needsEvidence());
  }

  private static boolean isName(Column column) {
    return column.heading().text().equalsIgnoreCase("name");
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

  /**
   * Asks if little speaks for the column of users, beside columns that describe tracks. One
   * person's history has addresses and programs too, and any other column has a position.
   */
  static void requireEvidence(Layout layout, InteractionRoles roles) {
    Column user = layout.get(roles.user());
    Column item = layout.get(roles.item());
    if (user == null || item == null || layout.header().row() == null) {
      return;
    }
    Heading heading = user.heading();
    boolean unshared = !user.is(Meaning.USER) && user.hasEnoughRows() && item.uniqueShare() > 0.98;
    if (unshared && user.uniqueShare() > 0.8) {
      throw catalog(layout, roles);
    }
    boolean ofTracks =
        layout.hasColumn(
            column -> !column.equals(item) && column.is(Meaning.ARTIST, Meaning.ALBUM));
    boolean thin =
        heading.namesUser()
            ? ofTracks && isDevice(layout, user)
            : (ofTracks || unshared)
                && user.index() > item.index()
                && !heading.isId()
                && !user.mostlyMatches(UnnamedIds.USER_VALUE);
    if (thin) {
      throw layout.error(
          "little shows that "
              + user.name()
              + " holds users, so it may be one person's file; choose one reading:\n  "
              + Flags.set(roles.user().option(), "none")
              + "   (as in one person's history)"
              + layout.flags(roles.user(), List.of(user)));
    }
  }

  /** A server's log starts with the address. Among many columns, it is a detail of the play. */
  private static boolean isDevice(Layout layout, Column column) {
    return DEVICE.matcher(column.heading().text()).find()
        && column.heading().rank() < 4
        && column.index() > 1
        && layout.columns().size() > MIN_COLUMNS;
  }

  static BadInputException noItems(Layout layout, InteractionRoles roles) {
    boolean stays =
        Stream.of(roles.time(), roles.end(), roles.duration())
            .anyMatch(role -> layout.get(role) != null);
    String log =
        "; a log of listeners needs an audience of type log, with tastes from another source"
            + " (setlist inspect prints one)";
    String remedy =
        ". If a column does hold items, name it:" + layout.flags(roles.item(), layout.free());
    return layout.lacking(
        Lack.ITEMS, "no column is left for the item" + (stays ? log : "") + remedy);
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
    String remedy =
        "Say that it is one person's, or name a column that does hold users:\n  "
            + Flags.set(roles.user().option(), "none")
            + "   (as in one person's history)"
            + layout.flags(roles.user(), others);
    return layout.lacking(lack, "no column holds users; " + guess + ". " + need + ". " + remedy);
  }
}
