package dev.setlist.scenario.table;

import dev.setlist.scenario.format.Row;
import dev.setlist.scenario.text.Input;
import dev.setlist.scenario.text.TextFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An export that Setlist knows, as an entry of {@code exports.txt} describes it.
 *
 * @param fields the entry's lines, by their first word
 */
record KnownExport(String id, String name, Map<String, String> fields, List<List<String>> skips) {
  private static final int MAX_COLUMNS = 500;
  private static final List<KnownExport> ALL = load();

  /** What a file is when it is no known export. */
  static final KnownExport NONE = new KnownExport("none", "", Map.of(), List.of());

  private static List<KnownExport> load() {
    List<KnownExport> all = new ArrayList<>();
    for (String entry : TextFile.resource("/dev/setlist/exports.txt").split("\\R\\R", -1)) {
      Map<String, String> fields = new HashMap<>();
      List<List<String>> skips = new ArrayList<>();
      for (String line : entry.lines().filter(text -> !text.startsWith("#")).toList()) {
        String[] parts = line.split(": ", 2);
        fields.put(parts[0], parts[1]);
        if (parts[0].equals("skip")) {
          skips.add(List.of(parts[1].split(", ", 3)));
        }
      }
      if (!fields.isEmpty()) {
        String[] names = fields.getOrDefault("source", "").split(", ", 2);
        all.add(new KnownExport(names[0], names[1], fields, skips));
      }
    }
    return all;
  }

  /** The first export that fits, unless the scenario says that the file is none. */
  static KnownExport of(Input input, String format, Layout layout) {
    if (layout.options().get("knownExport").or(false, node -> !node.flag())
        || input.predatesLayouts()
        || layout.columns().size() > MAX_COLUMNS) {
      return NONE;
    }
    Stream<KnownExport> fitting = ALL.stream().filter(export -> export.fits(format, layout));
    String id = input.decide("source", () -> fitting.findFirst().orElse(NONE).id);
    return ALL.stream().filter(export -> export.id.equals(id)).findAny().orElse(NONE);
  }

  /** Empty if the entry has no such line. */
  String get(String field) {
    return fields.getOrDefault(field, "");
  }

  boolean holds(String... kinds) {
    return List.of(kinds).contains(get("holds"));
  }

  private List<String> list(String field) {
    return get(field).isEmpty() ? List.of() : List.of(get(field).split(", ", -1));
  }

  private boolean fits(String format, Layout layout) {
    if (fields.containsKey("format")) {
      return format.equals(get("format"))
          && list("filled").stream().allMatch(heading -> filled(layout, heading) != null);
    }
    if (fields.containsKey("cells")) {
      return hasCells(layout);
    }
    List<String> needs = list(fields.containsKey("only") ? "only" : "needs");
    return (!fields.containsKey("only") || layout.columns().size() == needs.size())
        && needs.stream().allMatch(headings -> named(layout, headings).findAny().isPresent())
        && (holds("history") || !hasAddedUsers(layout));
  }

  /** Without headings, it is the albums that tell artists from users: few have two artists. */
  private boolean hasCells(Layout layout) {
    List<Column> columns = layout.columns();
    List<String> cells = list("cells");
    if (layout.header().row() != null || columns.size() != cells.size()) {
      return false;
    }
    Column artist = filled(layout, get("artist"));
    Column album = filled(layout, get("album"));
    return columns.stream()
            .allMatch(column -> column.mostlyMatches(Pattern.compile(cells.get(column.index()))))
        && artist != null
        && album != null
        && artist.distinct() > 1
        && !artist.mostlyMatches(UnnamedIds.USER_VALUE)
        && album.conflictShare(artist) < 0.2;
  }

  /** Whether someone has joined several exports, and added a column that says whose each row is. */
  private boolean hasAddedUsers(Layout layout) {
    List<Column> own = named(layout, get("user")).toList();
    return layout.hasColumn(
        column ->
            column.heading().namesPerson()
                && column.kind() != Column.Kind.EMPTY
                && !own.contains(column));
  }

  private static Stream<Column> named(Layout layout, String headings) {
    List<String> names = layout.header().plainNames();
    return Stream.of(headings.split(" \\| ", -1))
        .filter(heading -> !heading.isEmpty())
        .map(
            heading ->
                heading.matches("\\d")
                    ? Integer.parseInt(heading) - 1
                    : names.indexOf(ColumnRole.normalise(heading)))
        .filter(index -> index >= 0)
        .map(layout.columns()::get);
  }

  private static @Nullable Column filled(Layout layout, String headings) {
    return named(layout, headings)
        .filter(column -> column.kind() != Column.Kind.EMPTY)
        .findFirst()
        .orElse(null);
  }

  /** Gives an open role the column that this line of the entry names, or else no column. */
  void settle(Layout layout, ColumnRole role, String field) {
    if (!equals(NONE) && layout.isOpen(role)) {
      Column column = filled(layout, get(field));
      if (column != null
          && field.equals("user")
          && holds("history")
          && column.missingShare() > 0.5) {
        column = null;
      }
      // The first rows may all lack a value that later rows have.
      if (column == null && field.matches("title|artist|count")) {
        column = named(layout, get(field)).findFirst().orElse(null);
      }
      layout.take(role, layout.free().contains(column) ? column : null, "what it means in " + name);
    }
  }

  /** Settles the roles of an audience. With users that it never had, it settles the times only. */
  void settle(Layout layout, InteractionRoles roles) {
    if (!hasAddedUsers(layout)) {
      settle(layout, roles.user(), "user");
      if (layout.isOpen(roles.item())) {
        settle(layout, roles.item(), fields.containsKey("item") ? "item" : "title");
        settle(layout, roles.artist(), "artist");
      }
      settle(layout, roles.count(), "count");
    }
    settle(layout, roles.time(), "time");
    settle(layout, roles.date(), "date");
    settle(layout, roles.end(), "end");
    settle(layout, roles.duration(), "played");
  }

  /** The test for each reason to leave a row out. */
  Map<String, Predicate<Row>> skipTests(Layout layout) {
    Map<String, Predicate<Row>> tests = new LinkedHashMap<>();
    for (List<String> skip : skips) {
      Predicate<String> matches = Pattern.compile(skip.get(1)).asMatchPredicate();
      named(layout, skip.get(0))
          .forEach(column -> tests.put(skip.get(2), row -> matches.test(row.cell(column.index()))));
    }
    return tests;
  }
}
