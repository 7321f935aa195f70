package dev.setlist.scenario.table;

import static java.util.Objects.requireNonNull;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.text.Flags;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a table's column of counts or ratings, and reads its cells. */
record Counts(Layout layout, ColumnRole role, Column column, Decimals decimals, boolean confirmed) {
  /** The counts in the role's column, or null if it has none. */
  static @Nullable Counts in(Table table, ColumnRole role, boolean confirmed) {
    Column column = table.layout().get(role);
    return column == null
        ? null
        : new Counts(table.layout(), role, column, table.decimals(column.index()), confirmed);
  }

  /** Takes the column whose heading says that it holds counts. It comes before unnamed ids. */
  static void chooseNamed(Layout layout, InteractionRoles roles) {
    Column item = layout.get(roles.item());
    List<Column> named = new ArrayList<>();
    for (Column column : layout.isOpen(roles.count()) ? layout.free() : List.<Column>of()) {
      Heading heading = column.heading();
      boolean sure = heading.exact() && heading.rank() == 3;
      if (!heading.is(Meaning.COUNT)
          || (!sure && !column.isNumeric() && column.kind() != Kind.BOOLEAN)) {
        continue;
      }
      if (!sure && isTotalOf(column, item)) {
        layout.skip(column, "it is the same for each item");
      } else if (heading.rank() > 1
          || column.isSmallScale()
          || (item != null && layout.get(roles.user()) != null)) {
        named.add(column);
      }
    }
    List<Column> best = NamedColumns.best(roles.count(), named);
    if (best.size() > 1) {
      throw layout.ambiguous(roles.count(), best);
    }
    best.forEach(column -> layout.take(roles.count(), column, "its heading"));
  }

  /** Whether the column gives each item's total over all users, as "downloads" may. */
  private static boolean isTotalOf(Column column, @Nullable Column item) {
    return item != null && !column.isSmallScale() && column.describes(item);
  }

  /** The table's counts, or null if it has none. Call it once the ids have their columns. */
  static @Nullable Counts of(Table table, InteractionRoles roles) {
    Layout layout = table.layout();
    boolean confirmed = !layout.isOpen(roles.count()) || chooseUnnamed(layout, roles);
    return in(table, roles.count(), confirmed);
  }

  /** Returns false if the column that it takes might as well be something else. */
  private static boolean chooseUnnamed(Layout layout, InteractionRoles roles) {
    Column user = layout.get(roles.user());
    Column item = requireNonNull(layout.get(roles.item()));
    if (user == null) {
      return true;
    }
    List<Column> candidates = candidates(layout, user, item);
    if (candidates.isEmpty()) {
      return true;
    }
    Column first = candidates.get(0);
    boolean unnamed =
        layout.header().row() == null || layout.header().isNumbered() || item.is(Meaning.UNKNOWN);
    // After a time, a number is as likely to describe the event.
    boolean followsTime =
        layout.columns().subList(0, first.index()).stream()
            .filter(TimeColumns::holdsTimes)
            .anyMatch(column -> !column.equals(user) && !column.equals(item));
    boolean adjacent =
        first.index() <= Math.max(user.index(), item.index()) + 1
            && first.index() > Math.min(user.index(), item.index())
            && !(unnamed && followsTime);
    boolean likesAreSet = layout.options().has("likeAbove") && candidates.size() == 1;
    layout.take(roles.count(), first, "its position, and its values are " + first.looks());
    if (layout.header().row() != null) {
      String remedy = "if it is not, set " + roles.count().option().path() + " to none";
      layout.doubt(first.name() + " was taken as the count; " + remedy);
    }
    return likesAreSet || (adjacent && (unnamed || candidates.size() == 1));
  }

  private static List<Column> candidates(Layout layout, Column user, Column item) {
    List<Column> candidates = new ArrayList<>();
    for (Column column : layout.free(Counts::mayHoldCounts)) {
      if (column.distinct() == 1
          && column.max() == 0
          && column.hasEnoughRows()
          && layout.columns().size() > 3) {
        layout.skip(column, "it is always 0");
      } else if (column.describes(item) || column.describes(user)) {
        layout.skip(
            column, "it is the same for each " + (column.describes(item) ? "item" : "user"));
      } else {
        candidates.add(column);
      }
    }
    return candidates;
  }

  static boolean mayHoldCounts(Column column) {
    Heading heading = column.heading();
    boolean allowed =
        heading.is(Meaning.UNKNOWN)
            || (heading.is(Meaning.DURATION) && !heading.text().matches("(?i).*time.*"));
    boolean rowNumbers = column.index() == 0 && column.risingShare(1) >= 0.95;
    return allowed
        && !heading.isId()
        && !rowNumbers
        && !column.isEpoch()
        && (column.isNumeric() || column.kind() == Kind.BOOLEAN);
  }

  /**
   * The row's count, or NaN if it has none. Yes is 1 and no is 0.
   *
   * @param exact whether the value itself matters, and not only its side of the threshold
   */
  double read(Row row, double threshold, boolean exact) {
    String cell = row.cell(column.index());
    double count =
        Decimals.isDigits(cell) || !Cells.isMissing(cell)
            ? number(cell, threshold, exact)
            : Double.NaN;
    if (!confirmed && (exact || threshold != 0 || !(count > 0))) {
      String doubt = " may be a count or something else, and the likes depend on it";
      String flags = "\n  " + layout.flag(role, column) + "\n  " + Flags.set(role.option(), "none");
      throw new BadInputException(column.name() + doubt + "; choose one reading:" + flags);
    }
    return count;
  }

  private double number(String cell, double threshold, boolean exact) {
    Optional<Boolean> truth =
        Character.isLetter(cell.charAt(0)) ? Cells.truth(cell) : Optional.empty();
    if (truth.isPresent()) {
      return truth.get() ? 1 : 0;
    }
    try {
      return decimals.value(cell, threshold, exact);
    } catch (BadInputException fault) {
      if (column.isNumeric()) {
        throw fault.at("count");
      }
      String remedy =
          "if " + column.name() + " is no count, use " + Flags.set(role.option(), "none");
      throw new BadInputException("count: " + fault.getMessage() + "; " + remedy, fault);
    }
  }
}
