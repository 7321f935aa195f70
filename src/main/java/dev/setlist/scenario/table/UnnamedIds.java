package dev.setlist.scenario.table;

import dev.setlist.model.BadInputException;
import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.table.Heading.Meaning;
import dev.setlist.scenario.table.InteractionTable.Lack;
import dev.setlist.scenario.text.Flags;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the user and the item from the columns' values, where no heading names them. They are the
 * first columns that look like ids, unless the values show another reading.
 */
final class UnnamedIds {
  static final Pattern USER_VALUE =
      Pattern.compile(
          "(?i)(user|u|usr|customer|cust|listener|member|visitor)[-_"
              + " ]?\\d+|[^@\\s]+@[^@\\s]+\\.\\w+|(\\d{1,3}\\.){3}\\d{1,3}");
  private static final String POSITION = "its position, and its values look like ids";

  private final Layout layout;
  private final List<ColumnRole> open;
  private final InteractionRoles roles;
  private final List<Column> pool = new ArrayList<>();
  private boolean skippedRowNumbers;

  private UnnamedIds(Layout layout, InteractionRoles roles) {
    this.layout = layout;
    this.roles = roles;
    open = Stream.of(roles.user(), roles.item()).filter(layout::isOpen).toList();
  }

  static void choose(Layout layout, InteractionRoles roles) {
    UnnamedIds ids = new UnnamedIds(layout, roles);
    if (!ids.open.isEmpty()) {
      ids.fillPool();
      ids.addDetails();
      ids.dropUnlikely();
      ids.assign();
    }
    layout.requireDistinctIds();
  }

  private void fillPool() {
    for (Column column : layout.free()) {
      if (hasRowNumbers(column)) {
        layout.skip(column, "row numbers");
        skippedRowNumbers = true;
      } else if (column.kind() != Kind.EMPTY
          && column.kind() != Kind.TIME
          && headingAllowsId(column)
          && !isRuledOut(column)) {
        pool.add(column);
      }
    }
  }

  /** A table of users and genres has an item too, if nothing else could be one. */
  private void addDetails() {
    List<Column> details =
        layout.free(
            column ->
                (column.is(Meaning.ITEM_DETAIL, Meaning.DETAIL) || isRuledOut(column))
                    && (column.kind() == Kind.TEXT || column.heading().isId()));
    if (pool.size() == open.size() - 1
        && wantsItemForUsers()
        && details.size() == 1
        && layout.columns().size() <= 4
        && layout.get(roles.end()) == null
        && layout.get(roles.duration()) == null) {
      pool.add(details.get(0));
    } else if (pool.size() < 2 && open.size() == 2 && layout.free().size() == 2) {
      // Edge lists have such headings: source and target.
      pool.clear();
      pool.addAll(layout.free(column -> column.kind() == Kind.TEXT || column.kind() == Kind.WHOLE));
      pool.removeIf(column -> column.kind() == Kind.WHOLE && hasRowNumbers(column));
    }
  }

  /** Whether the heading is blank or a word such as "index", above values that count the rows. */
  static boolean hasRowNumbers(Column column) {
    Heading heading = column.heading();
    return heading.is(Meaning.ROW_NUMBER)
        && (column.kind() == Kind.WHOLE || heading.text().matches("(?i)_?id"))
        && (column.uniqueShare() >= 0.9 || column.risingShare(Double.MAX_VALUE) >= 0.75);
  }

  private boolean wantsItemForUsers() {
    return open.contains(roles.item()) && (open.size() == 2 || layout.get(roles.user()) != null);
  }

  private boolean isRuledOut(Column column) {
    return layout.needsEvidence()
        && column.is(Meaning.UNKNOWN, Meaning.COUNT)
        && column.heading().namesOtherThing();
  }

  private boolean headingAllowsId(Column column) {
    Heading heading = column.heading();
    return heading.is(Meaning.UNKNOWN, Meaning.ROW_NUMBER, Meaning.AUTHOR)
        || (heading.isWeak(Meaning.COUNT) && !column.isSmallScale())
        || (heading.is(Meaning.USER) && heading.rank() == 1)
        || (heading.isWeak(Meaning.ITEM) && open.contains(roles.item()));
  }

  private void dropUnlikely() {
    int needed = open.size();
    for (int i = pool.size() - 1; i >= needed; i--) {
      Column column = pool.get(i);
      if (column.isEpoch() || holdsNoIds(column)) {
        pool.remove(i);
      }
    }
    int place = 0;
    while (place < needed && pool.size() > needed) {
      Column column = pool.get(place);
      String reason = whyUnlikely(column, place);
      if (reason != null && canReplace(column, reason)) {
        layout.skip(pool.remove(place), reason);
      } else {
        place++;
      }
    }
  }

  private static boolean holdsNoIds(Column column) {
    return column.kind() == Kind.BOOLEAN || column.kind() == Kind.DECIMAL || column.isProse();
  }

  private @Nullable String whyUnlikely(Column column, int place) {
    Column next = pool.get(place + 1);
    int rows = column.cells().size();
    if (place == 0 && rows > 3 && column.risingShare(1) >= 0.95 && next.uniqueShare() < 0.9) {
      skippedRowNumbers = true;
      return "row numbers";
    }
    if (column.isEpoch() && (column.index() > 0 || column.uniqueShare() > 0.5)) {
      return "epoch times";
    }
    if (holdsNoIds(column)) {
      return "its values are not ids";
    }
    return column.index() == 0 ? null : whyNextIsLikelier(column, next);
  }

  private @Nullable String whyNextIsLikelier(Column column, Column next) {
    if (NamedColumns.fillsGapsOf(column, next)) {
      return "it is often empty";
    }
    boolean namesFollow = next.kind() == Kind.TEXT && !column.determines(next);
    boolean onlyNumber =
        layout.free(other -> other.isNumeric() && !other.isEpoch()).stream()
            .noneMatch(other -> other.index() > column.index());
    if (namesFollow && column.distinct() == 1) {
      return "it has one value only";
    }
    return namesFollow && column.isSmallScale() && onlyNumber ? "its values are not ids" : null;
  }

  /** Without the column, a later one becomes an id. That one might instead be the count. */
  private boolean canReplace(Column column, String reason) {
    Column last = pool.get(open.size());
    if (last.kind() == Kind.TEXT || last.min() > 10 || last.heading().isId()) {
      return true;
    }
    if (pool.size() > open.size() + 1 || layout.get(roles.count()) != null) {
      return !last.isSmallScale() || reason.equals("row numbers");
    }
    if (last.isSmallScale()) {
      return false;
    }
    throw twoReadings(column, column.name() + " may hold " + reason + " or ids");
  }

  private BadInputException twoReadings(Column doubtful, String cause) {
    List<Column> without = pool.stream().filter(column -> !column.equals(doubtful)).toList();
    return layout.error(cause + "; choose one reading:" + reading(pool) + reading(without));
  }

  private String reading(List<Column> columns) {
    return IntStream.range(0, open.size())
        .mapToObj(i -> layout.flag(open.get(i), columns.get(i)))
        .collect(Collectors.joining(" ", "\n  ", ""));
  }

  private void assign() {
    if (pool.size() < open.size()) {
      throw missing();
    }
    preferHinted();
    for (int i = 0; i < open.size(); i++) {
      layout.take(open.get(i), pool.get(i), POSITION);
    }
    Column user = layout.get(roles.user());
    Column item = layout.get(roles.item());
    List<Column> others = pool.subList(open.size(), pool.size());
    if (user == null && pool.size() > 1) {
      throw layout.ambiguous(roles.item(), pool);
    }
    if (user != null && item != null && open.contains(roles.user())) {
      requireUsers(user, item);
      requireOneUserColumn(user, item, others);
    }
    if (user != null && item != null && open.contains(roles.item())) {
      requireNoRival(user, item, others);
    }
    layout.doubtOrder(open);
  }

  /** A weak heading, or values such as "user17", outweigh the order of the columns. */
  private void preferHinted() {
    if (open.size() < 2) {
      return;
    }
    Column first = pool.get(0);
    Column second = pool.get(1);
    boolean firstIsUser = first.is(Meaning.USER) || first.mostlyMatches(USER_VALUE);
    boolean secondIsUser = second.is(Meaning.USER) || second.mostlyMatches(USER_VALUE);
    if (!firstIsUser
        && (first.is(Meaning.ITEM)
            ? !second.is(Meaning.ITEM)
            : secondIsUser && pool.size() - 2 == smallScales())) {
      Collections.swap(pool, 0, 1);
    }
  }

  private long smallScales() {
    boolean bare = layout.header().row() == null;
    return pool.stream()
        .skip(2)
        .filter(column -> column.isSmallScale() || (bare && column.isNumeric()))
        .count();
  }

  private BadInputException missing() {
    Column item = layout.get(roles.item());
    if (open.contains(roles.user()) && item != null) {
      boolean catalog = item.uniqueShare() > 0.98 && layout.get(roles.time()) == null;
      return catalog
          ? MissingUsers.catalog(layout, roles)
          : noUsers(Lack.USERS, "it may be one listener's history");
    }
    if (open.contains(roles.user()) && !open.contains(roles.item())) {
      return noUsers(Lack.USERS, "none has a usual heading or looks like ids");
    }
    return MissingUsers.noItems(layout, roles);
  }

  private BadInputException noUsers(Lack lack, String guess) {
    return MissingUsers.refusal(layout, roles, lack, guess);
  }

  private void requireUsers(Column user, Column item) {
    boolean named = !open.contains(roles.item());
    if (user.kind() == Kind.DECIMAL
        && user.uniqueShare() > 0.5
        && !user.mostlyMatches(USER_VALUE)) {
      throw noUsers(Lack.USERS, user.name() + " has numbers with fractions");
    }
    if (named && MissingUsers.isDetail(layout, user)) {
      throw noUsers(Lack.USERS, "it may be the history of one listener or station");
    }
    if (item.determines(user) && isCatalog(user, item)) {
      Lack lack = item.uniqueShare() > 0.95 ? Lack.CATALOG : Lack.USERS;
      String found = "no item has two values of " + user.name();
      throw noUsers(lack, found + ", so it looks like a catalog or one listener's history");
    }
  }

  private void requireOneUserColumn(Column user, Column item, List<Column> others) {
    boolean named = !open.contains(roles.item());
    List<Column> rivals =
        others.stream()
            .filter(
                other -> other.distinct() > 1 && !other.isSmallScale() && !item.determines(other))
            .toList();
    if (named
        && !rivals.isEmpty()
        && user.index() > item.index()
        && rivals.get(0).kind() == Kind.TEXT) {
      throw layout.ambiguous(roles.user(), List.of(user, rivals.get(0)));
    }
    if (user.hasEnoughRows()
        && user.uniqueShare() == 1
        && !others.isEmpty()
        && mayReplaceUser(item, others, rivals)) {
      throw twoReadings(
          user, "no value of " + user.name() + " repeats, so it may name users or rows");
    }
  }

  /** Whether the first of the other columns could be an id, if the user's holds ids of rows. */
  private boolean mayReplaceUser(Column item, List<Column> others, List<Column> rivals) {
    Column next = others.get(0);
    return open.contains(roles.item())
        ? item.uniqueShare() < 0.9
            && rivals.contains(next)
            && (others.size() > 1 || next.kind() == Kind.TEXT)
        : next.uniqueShare() < 0.9 && next.kind() == Kind.TEXT;
  }

  private boolean isCatalog(Column user, Column item) {
    boolean many = user.hasEnoughRows();
    boolean counted = layout.get(roles.count()) != null;
    if (open.contains(roles.item())) {
      return many
          && item.uniqueShare() > 0.95
          && (skippedRowNumbers || user.uniqueShare() > 0.95)
          && item.values().stream().anyMatch(value -> value.contains(" "));
    }
    boolean described =
        layout.hasColumn(
            column ->
                !column.equals(item)
                    && (column.heading().describesItem() || column.is(Meaning.DURATION)));
    return !user.is(Meaning.USER)
        && ((described && (!counted || user.uniqueShare() > 0.9))
            || (many && (!counted || user.uniqueShare() > 0.9 || item.uniqueShare() < 0.9)));
  }

  private void requireNoRival(Column user, Column item, List<Column> others) {
    if (item.kind() == Kind.DECIMAL && layout.columns().size() > 4) {
      throw layout.error(
          item.name()
              + " has numbers with fractions, which are not items; if it is a matrix, use "
              + Flags.set(layout.options().get("shape"), "wide")
              + ", or else name the item:"
              + layout.flags(roles.item(), List.of(item)));
    }
    List<Column> rivals = new ArrayList<>(List.of(item));
    others.stream().filter(other -> isRival(user, item, other)).forEach(rivals::add);
    if (rivals.size() > 1) {
      throw layout.ambiguous(roles.item(), rivals);
    }
  }

  /** A session or an event belongs to one user. Items are shared. */
  private static boolean looksLikeSession(Column user, Column item, Column other) {
    boolean couldBeCount =
        other.isNumeric() && other.index() == item.index() + 1 && !other.heading().isId();
    return other.distinct() > 10
        && !couldBeCount
        && item.determines(user)
        && !other.determines(user)
        && (other.kind() == Kind.TEXT || other.max() > 1000);
  }

  private boolean isRival(Column user, Column item, Column other) {
    boolean many = item.hasEnoughRows();
    if (user.determines(other) && user.distinct() > 1) {
      return false;
    }
    if (many && looksLikeSession(user, item, other)) {
      return !item.values().stream().anyMatch(value -> value.contains(" "));
    }
    if (item.determines(other) || other.distinct() <= item.distinct()) {
      return false;
    }
    return other.kind() == Kind.TEXT
        || other.heading().isId()
        || (many && item.max() <= 5 && other.distinct() > Column.ENOUGH_ROWS && other.min() > 0);
  }
}
