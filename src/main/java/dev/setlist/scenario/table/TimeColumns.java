package dev.setlist.scenario.table;

import dev.setlist.scenario.table.Column.Kind;
import dev.setlist.scenario.table.Heading.Meaning;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the columns that say when a row starts and ends. */
final class TimeColumns {
  private static final Pattern NOT_PLAYED = Pattern.compile("(?i)last|creat|releas|modif|total");

  private TimeColumns() {}

  /**
   * Takes the columns whose headings say so.
   *
   * @param strict whether to refuse a table in which two fit equally well
   */
  static void chooseNamed(Layout layout, InteractionRoles roles, boolean strict) {
    choose(layout, roles.time(), Meaning.TIME, strict);
    choose(layout, roles.end(), Meaning.END, strict);
    if (strict || isLengthOfPlay(layout, roles)) {
      choose(layout, roles.duration(), Meaning.DURATION, strict);
    }
  }

  /** Beside times, ms_played is a duration, as in a log. It is a count only if one is asked for. */
  private static boolean isLengthOfPlay(Layout layout, InteractionRoles roles) {
    return layout.needsEvidence()
        && (layout.get(roles.time()) != null || layout.get(roles.end()) != null)
        && Stream.of("likeAbove", "utility").noneMatch(layout.options()::has);
  }

  private static void choose(Layout layout, ColumnRole role, Meaning meaning, boolean strict) {
    List<Column> named =
        layout.free(column -> column.is(meaning)).stream()
            .filter(
                column ->
                    column.kind() == Kind.TIME
                        || column.isNumeric()
                        || (strict && column.heading().exact() && column.kind() == Kind.TEXT))
            // A track's length does not say how long it was heard.
            .filter(column -> !column.heading().isWeak(Meaning.DURATION))
            .toList();
    List<Column> events =
        named.stream().filter(column -> !column.heading().timesTheRecord()).toList();
    named = events.isEmpty() || !layout.needsEvidence() ? named : events;
    List<Column> dated = named.stream().filter(TimeColumns::holdsTimes).toList();
    List<Column> best =
        NamedColumns.best(role, dated.isEmpty() || meaning == Meaning.DURATION ? named : dated);
    if (!layout.isOpen(role) || best.isEmpty()) {
      return;
    }
    if (strict
        && best.size() > 1
        && !(best.get(0).determines(best.get(1)) && best.get(0).kind() != best.get(1).kind())) {
      throw layout.ambiguous(role, best);
    }
    layout.take(role, best.get(0), "its heading");
  }

  /** Takes the columns whose values are times. Call it once the ids have their columns. */
  static void chooseUnnamed(Layout layout, InteractionRoles roles, boolean strict) {
    List<Column> times =
        layout.free(
            column -> column.is(Meaning.UNKNOWN) && !column.heading().isId() && holdsTimes(column));
    List<Column> dated = times.stream().filter(column -> !isClockOnly(column)).toList();
    if (layout.isOpen(roles.time()) && !times.isEmpty()) {
      if (strict && dated.size() > 1 && layout.isOpen(roles.end())) {
        throw layout.error(
            "several columns hold times; choose one reading:\n  "
                + layout.flag(roles.time(), dated.get(0))
                + " "
                + layout.flag(roles.end(), dated.get(1))
                + layout.flags(roles.time(), dated));
      }
      boolean split = times.size() == 2 && dated.size() == 1 && isDateOnly(dated.get(0));
      Column time =
          split || dated.isEmpty()
              ? times.stream().filter(TimeColumns::isClockOnly).findFirst().orElseThrow()
              : dated.get(0);
      layout.take(roles.time(), time, "its values are " + time.looks());
    }
    chooseDate(layout, roles);
  }

  /** For a playlist: takes a column whose heading and values say when each row was played. */
  static void chooseOfPlay(Layout layout, InteractionRoles roles) {
    List<Column> named =
        layout.free(
            column ->
                column.is(Meaning.TIME)
                    && holdsTimes(column)
                    && !NOT_PLAYED.matcher(column.heading().text()).find()
                    && !column.heading().timesTheRecord());
    if (layout.isOpen(roles.time()) && !named.isEmpty()) {
      layout.take(roles.time(), NamedColumns.best(roles.time(), named).get(0), "its heading");
    }
    chooseDate(layout, roles);
  }

  private static void chooseDate(Layout layout, InteractionRoles roles) {
    Column time = layout.get(roles.time());
    if (time != null && isClockOnly(time) && layout.isOpen(roles.date())) {
      String reason = "it holds the dates that the times lack";
      layout.free(TimeColumns::isDateOnly).stream()
          .findFirst()
          .ifPresent(date -> layout.take(roles.date(), date, reason));
    }
  }

  static boolean holdsTimes(Column column) {
    return column.kind() == Kind.TIME || column.isEpoch();
  }

  private static boolean isClockOnly(Column column) {
    return column.kind() == Kind.TIME && TimeText.split(column.values().get(0)).date().isEmpty();
  }

  private static boolean isDateOnly(Column column) {
    return column.kind() == Kind.TIME && TimeText.split(column.values().get(0)).micros() < 0;
  }
}
