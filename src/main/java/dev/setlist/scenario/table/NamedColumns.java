package dev.setlist.scenario.table;

import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.table.Heading.Meaning;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Finds the user, the item and the artist among the columns whose headings are known. */
final class NamedColumns {
  private NamedColumns() {}

  static void chooseIds(Layout layout, InteractionRoles roles) {
    choose(
        layout,
        roles.user(),
        column -> column.heading().namesUser() && !countsUsers(layout, column));
    choose(layout, roles.item(), column -> column.heading().namesItem());
  }

  /** Numbers under "Listeners" say how many there were, unless the items are "tracks" too. */
  static boolean countsUsers(Layout layout, Column column) {
    return column.isNumeric()
        && column.heading().plural()
        && !column.heading().isId()
        && layout.columns().stream()
            .map(Column::heading)
            .filter(Heading::namesItem)
            .noneMatch(Heading::plural)
        && layout.columns().size() > 3;
  }

  private static void choose(Layout layout, ColumnRole role, Predicate<Column> fits) {
    List<Column> named = layout.free(fits);
    List<Column> likely = named.stream().filter(NamedColumns::mayHoldIds).toList();
    boolean anyExact = named.stream().anyMatch(column -> column.heading().exact());
    if (!layout.isOpen(role) || (likely.isEmpty() && !anyExact)) {
      return;
    }
    List<Column> candidates = likely.isEmpty() ? named : likely;
    List<Column> best = best(role, candidates);
    Column chosen = preferId(best.get(0), candidates);
    for (Column other : best) {
      if (!other.equals(best.get(0)) && !areSame(other, best.get(0))) {
        throw layout.ambiguous(role, best);
      }
    }

    for (Column other : candidates) {
      if (other.is(chosen.heading().meaning()) && fillsGapsOf(chosen, other)) {
        layout.skip(chosen, "it is often empty");
        layout.take(role, other, "its heading");
        return;
      }
    }
    layout.take(role, chosen, "its heading");
  }

  /** "Is a member" and "page views" have the right word and the wrong values. */
  private static boolean mayHoldIds(Column column) {
    return column.kind() != Kind.EMPTY
        && (column.heading().exact() || column.kind() == Kind.TEXT || column.kind() == Kind.WHOLE);
  }

  /** A column of ids wins over one that names the same things under a vaguer heading. */
  private static Column preferId(Column best, List<Column> candidates) {
    return best.heading().isId() || best.heading().rank() >= 4
        ? best
        : candidates.stream()
            .filter(other -> other.heading().isId() && areSame(other, best))
            .findFirst()
            .orElse(best);
  }

  /** The columns whose headings fit the role best. */
  static List<Column> best(ColumnRole role, List<Column> columns) {
    int top =
        columns.stream().mapToInt(column -> column.heading().score(role.name())).max().orElse(0);
    return columns.stream().filter(column -> column.heading().score(role.name()) == top).toList();
  }

  /** Whether two columns name the same things, as an id and a name do. */
  private static boolean areSame(Column one, Column other) {
    return one.uniqueShare() < 1 && one.determines(other) && other.determines(one);
  }

  /** Whether the name is there in the rows, one in a hundred or more, that lack the id. */
  static boolean fillsGapsOf(Column id, Column name) {
    return id.missingShare() >= 0.01
        && name.kind() == Kind.TEXT
        && name.missingShare() < id.missingShare() / 4
        && id.determines(name);
  }

  /** Two songs may share a title, so a title needs its artist. An id does not. */
  static void chooseArtist(Layout layout, InteractionRoles roles) {
    Column item = layout.get(roles.item());
    if (!layout.isOpen(roles.artist())
        || item == null
        || item.kind() != Kind.TEXT
        || item.heading().isId()
        || item.is(Meaning.ARTIST, Meaning.AUTHOR)
        || item.heading().text().matches("(?i).*(url|path|isbn|asin|sku|isrc)")) {
      return;
    }
    String reason = "its heading; it tells items with one title apart";
    layout.free().stream()
        .filter(column -> column.is(Meaning.ARTIST, Meaning.AUTHOR) && column.missingShare() < 0.5)
        .max(
            Comparator.comparing((Column column) -> column.heading().rank())
                .thenComparing(column -> !column.heading().isId())
                .thenComparing(column -> column.heading().exact()))
        .ifPresent(column -> layout.take(roles.artist(), column, reason));
  }
}
